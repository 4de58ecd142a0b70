using System.Buffers.Binary;
using System.Globalization;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The header of a SAM or BAM file that is being read.</summary>
internal sealed class SamHeader
{
    private readonly Dictionary<string, int> contigIds = [];

    private SamHeader()
    {
    }

    public List<Contig> Contigs { get; } = [];

    /// <summary>Every line but those @SQ lines that <see cref="Contigs"/> says all of. Of @HD, only a vendor's fields such as PacBio's pb.</summary>
    public List<string> Lines { get; } = [];

    /// <summary>The lines that stay true when the reads are mapped again: all but @SQ.</summary>
    public List<string> ReadLines { get; } = [];

    /// <summary>The SO field of @HD, if there is one.</summary>
    public string? SortOrder { get; private set; }

    /// <summary>The lines of the file that the header took.</summary>
    public int LineCount { get; private set; }

    /// <summary>Consumes the header of a SAM or BAM file.</summary>
    public static SamHeader Read(RecognisedFile file)
    {
        var header = new SamHeader();
        try
        {
            if (file.Kind == ContentKind.Bam)
            {
                header.ReadBinary(file.Content);
            }
            else
            {
                header.ReadText(file.Content);
            }
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            throw SyncmersException.Malformed(file.Path, file.Kind == ContentKind.Bam ? "header" : $"line {file.SkippedLines + header.LineCount + 1}", cause);
        }

        return header;
    }

    public int IdOf(ReadOnlySpan<byte> name) => contigIds.TryGetValue(Fields.Name(name), out int id)
        ? id
        : throw new InvalidDataException($"the contig '{Fields.Show(name)}' has no @SQ line in the header.");

    private static ReadOnlySpan<byte> Take(LookaheadStream content, int length)
    {
        if (length < 0 || content.Consumed + length > InputLimits.RecordBytes)
        {
            throw InputLimits.Exceeded("the header", InputLimits.RecordBytes);
        }

        ReadOnlySpan<byte> bytes = content.Peek(length);
        content.Skip(bytes.Length);
        return bytes.Length == length ? bytes : throw new InvalidDataException("the header is cut off.");
    }

    private static int TakeNumber(LookaheadStream content) => BinaryPrimitives.ReadInt32LittleEndian(Take(content, sizeof(int)));

    private void ReadText(LookaheadStream content)
    {
        while (content.Peek(1) is [byte first] && (first == '@' || Fields.IsBlank(first)))
        {
            if (first == '@')
            {
                AddLine(Take(content, content.PeekLine(InputLimits.RecordBytes + 1).Length));
            }
            else
            {
                content.Skip(1);
            }

            LineCount += first is (byte)'@' or (byte)'\n' ? 1 : 0;
        }
    }

    private void ReadBinary(LookaheadStream content)
    {
        content.Skip(4);
        for (var lines = new Fields(Take(content, TakeNumber(content)).TrimEnd((byte)0), (byte)'\n'); lines.HasMore;)
        {
            AddLine(lines.Next());
        }

        // Records count along the binary list, which the text need not repeat.
        Dictionary<string, Contig> described = Contigs.ToDictionary(contig => contig.Name);
        Contigs.Clear();
        contigIds.Clear();
        int count = TakeNumber(content);
        for (uint i = 0; i < (uint)count; i++)
        {
            string name = Take(content, TakeNumber(content)) is [.. var letters, 0] ? Fields.Name(letters) : throw new InvalidDataException("a contig's name has no end.");
            int length = TakeNumber(content);
            Contig contig = described.GetValueOrDefault(name) ?? new Contig(name, length);
            AddContig(length >= 0 && length == contig.Length ? contig : throw new InvalidDataException($"the contig '{name}' has a negative length, or two different ones."));
        }
    }

    private void AddLine(ReadOnlySpan<byte> bytes)
    {
        bytes = Fields.TrimEnd(bytes);
        if (bytes.IsEmpty)
        {
            return;
        }

        if (bytes is not ([(byte)'@', >= (byte)'A', >= (byte)'A', (byte)'\t', ..] or [(byte)'@', (byte)'C', (byte)'O', ..]) || bytes.ContainsAny((byte)0, (byte)'\r'))
        {
            throw new InvalidDataException($"'{Fields.Show(bytes)}' is not a header line.");
        }

        string line = Fields.FreeText(bytes);
        if (HeaderLine.Is(line, "@HD"))
        {
            SortOrder = HeaderLine.Field(line, "SO");
            string[] vendors = Array.FindAll(line.Split('\t'), field => field is [_, _, ':', ..] && field[..2] is not ("VN" or "SO" or "GO" or "SS"));
            if (vendors.Length == 0)
            {
                return;
            }

            line = "@HD\t" + string.Join('\t', vendors);
        }

        bool isContig = HeaderLine.Is(line, "@SQ");
        if (isContig)
        {
            AddContig(HeaderLine.Field(line, "SN") is { Length: > 0 } name && int.TryParse(HeaderLine.Field(line, "LN"), NumberStyles.None, CultureInfo.InvariantCulture, out int length)
                ? new Contig(name, length, HeaderLine.Field(line, "TP") == "circular")
                : throw new InvalidDataException("an @SQ line needs a name (SN) and a length (LN) below 2^31."));
        }
        else
        {
            bool lacksId = (HeaderLine.Is(line, "@RG") || HeaderLine.Is(line, "@PG")) && HeaderLine.Field(line, "ID") is not { Length: > 0 };
            ReadLines.Add(lacksId ? throw new InvalidDataException($"an {line[..3]} line has no ID.") : line);
        }

        if (!isContig || bytes.Count((byte)'\t') > 2)
        {
            Lines.Add(line);
        }
    }

    private void AddContig(Contig contig) =>
        Contigs.Add(contigIds.TryAdd(contig.Name, Contigs.Count) ? contig : throw new InvalidDataException($"the contig name '{contig.Name}' is a duplicate."));
}
