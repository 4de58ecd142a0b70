using System.Globalization;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The header of a SAM or BAM output: the union of the headers that its records came with.</summary>
internal sealed class OutputHeader(string? readGroup, string? sampleName = null)
{
    private readonly Lock gate = new();
    private readonly List<Contig> contigs = [];
    private readonly Dictionary<string, int> contigIds = [];
    private readonly Dictionary<string, string> contigLines = [];
    private readonly Dictionary<AlignmentHeader, List<int>> idsBySource = [];
    private readonly Dictionary<string, string> programs = [];
    private readonly List<string> lines = [];
    private readonly List<string> runs = [];
    private readonly HashSet<string> otherLines = [];
    private readonly OrderedDictionary<string, string> fileFields = [];
    private string? lastProgram;

    public ReadGroups Groups { get; } = new(readGroup, sampleName);

    public IReadOnlyList<Contig> Contigs => contigs;

    /// <summary>Grows with every line that records depend on: contigs and read groups.</summary>
    public int DefinitionCount => contigs.Count + Groups.DeclaredCount;

    /// <summary>Grows with every change.</summary>
    public int Revision => contigs.Count + lines.Count + runs.Count + fileFields.Count + Groups.Revision;

    public static SyncmersException Conflict(string cause) => new("HeaderConflict", $"These alignments cannot share a header: {cause}");

    /// <summary>The error for a contig or a read group that turns up when the header can no longer change.</summary>
    public static SyncmersException AlreadySent() =>
        Conflict("later records need contigs or read groups that the header lacks, and it has already gone down the pipe. Write to a file instead.");

    /// <summary>Takes in the source's contigs, and gives the position here of each.</summary>
    public List<int> AddContigs(AlignmentHeader source)
    {
        lock (gate)
        {
            if (!idsBySource.TryGetValue(source, out List<int>? ids))
            {
                idsBySource[source] = ids = [];
            }

            // PAF has no header, so its list of contigs grows as the file is read.
            while (ids.Count < source.Contigs.Count)
            {
                ids.Add(AddContig(source.Contigs[ids.Count]));
            }

            return ids;
        }
    }

    /// <summary>Takes in the lines of one file or one run. A line that an earlier source has brought is not repeated.</summary>
    public void AddLines(IReadOnlyList<string> source)
    {
        Dictionary<string, string> renamed = [];
        HashSet<string> brought = [];
        foreach (string line in source)
        {
            if (HeaderLine.Is(line, "@PG"))
            {
                AddProgram(line, renamed);
            }
            else if (HeaderLine.Is(line, "@RG"))
            {
                Groups.Declare(line);
            }
            else if (HeaderLine.Is(line, "@SQ"))
            {
                AddContigLine(line);
            }
            else if (HeaderLine.Is(line, "@HD"))
            {
                Array.ForEach(line.Split('\t')[1..], field => fileFields.TryAdd(field[..2], field));
            }
            else if (otherLines.Add(line) || brought.Contains(line))
            {
                brought.Add(line);
                lines.Add(line);
            }
        }
    }

    public void WriteSam(bool sorted, Buffer<byte> output)
    {
        PutLine(string.Join('\t', (string[])["@HD", "VN:1.6", sorted ? "SO:coordinate" : "SO:unsorted", .. fileFields.Values]));
        foreach (Contig contig in contigs)
        {
            string topology = contig.IsCircular ? "\tTP:circular" : "";
            PutLine(contigLines.GetValueOrDefault(contig.Name) ?? string.Create(CultureInfo.InvariantCulture, $"@SQ\tSN:{contig.Name}\tLN:{contig.Length}{topology}"));
        }

        // Grouped by type, so that the header does not depend on when each line turned up.
        foreach (string group in Groups.Lines)
        {
            PutLine(group);
        }

        lines.FindAll(line => HeaderLine.Is(line, "@PG")).ForEach(PutLine);
        int attempt = 0;
        foreach (string run in runs)
        {
            string id;
            do
            {
                id = Numbered(ProgramLine.Name, attempt++);
            }
            while (programs.ContainsKey(id));

            PutLine(HeaderLine.With(lastProgram is null ? run : HeaderLine.With(run, "PP", lastProgram), "ID", id));
        }

        lines.FindAll(line => !HeaderLine.Is(line, "@PG")).ForEach(PutLine);

        void PutLine(string line)
        {
            output.Put(line);
            output.Put('\n');
        }
    }

    public void WriteBam(bool sorted, Buffer<byte> output)
    {
        var text = new Buffer<byte>();
        WriteSam(sorted, text);
        output.Add("BAM\u0001"u8);
        output.PutBinary(text.Count);
        output.Add(text.Span);
        GC.KeepAlive(text);
        output.PutBinary(contigs.Count);
        foreach (Contig contig in contigs)
        {
            output.PutBinary(Encoding.UTF8.GetByteCount(contig.Name) + 1);
            output.Put(contig.Name);
            output.Put('\0');
            output.PutBinary(contig.Length);
        }
    }

    private static string Numbered(string id, int attempt) => attempt == 0 ? id : string.Create(CultureInfo.InvariantCulture, $"{id}.{attempt}");

    private int AddContig(Contig contig)
    {
        string name = contig.Name;
        if (contigIds.TryGetValue(name, out int id))
        {
            return contigs[id].Length == contig.Length
                ? id
                : throw Conflict(string.Create(CultureInfo.InvariantCulture, $"contig '{name}' has {contigs[id].Length} bases in one reference and {contig.Length} in another."));
        }

        if (name.Length == 0 || name[0] is '*' or '=' || name.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new SyncmersException("InvalidName", $"SAM and BAM cannot hold the contig name '{name}': it must be printable ASCII without blanks, and not start with * or =.");
        }

        contigs.Add(contig);
        return contigIds[name] = contigs.Count - 1;
    }

    private void AddContigLine(string line)
    {
        string name = HeaderLine.Field(line, "SN") ?? "";
        if (!contigLines.TryAdd(name, line)
            && HeaderLine.Field(line, "M5") is { } checksum && HeaderLine.Field(contigLines[name], "M5") is { } earlier
            && !checksum.Equals(earlier, StringComparison.OrdinalIgnoreCase))
        {
            throw Conflict($"contig '{name}' has different checksums (M5) in two references.");
        }
    }

    private void AddProgram(string line, Dictionary<string, string> renamed)
    {
        if (HeaderLine.Field(line, "ID") is not { } id)
        {
            if (otherLines.Add(line))
            {
                runs.Add(line);
            }

            return;
        }

        if (HeaderLine.Field(line, "PP") is { } previous && renamed.TryGetValue(previous, out string? newName))
        {
            line = HeaderLine.With(line, "PP", newName);
        }

        for (int attempt = 0; ; attempt++)
        {
            string candidate = Numbered(id, attempt);
            string numbered = HeaderLine.With(line, "ID", candidate);
            if (programs.TryAdd(candidate, numbered))
            {
                lines.Add(numbered);
                lastProgram = candidate;
            }

            if (programs[candidate] == numbered)
            {
                renamed[id] = candidate;
                return;
            }
        }
    }
}
