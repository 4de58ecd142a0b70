using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Gathers the parts of an annotation's transcripts, which may come in any order, and checks them against the reference.</summary>
internal sealed class TranscriptSet(string path, IReadOnlyList<Contig> contigs)
{
    private readonly Dictionary<string, int> contigIds = contigs.Index().ToDictionary(contig => contig.Item.Name, contig => contig.Index);
    private readonly Dictionary<ulong, int> byKey = [];
    private readonly List<Draft> drafts = [];
    private byte[] latestName = [];
    private int latestContig;
    private string? stranger;

    /// <summary>The contig's position in the reference, or -1 if the reference lacks it.</summary>
    [MethodImpl(Jit.Hot)]
    public int ContigOf(ReadOnlySpan<byte> name)
    {
        if (!name.SequenceEqual(latestName))
        {
            (latestContig, latestName) = (LookUp(Fields.FreeText(name)), name.ToArray());
        }

        return latestContig;
    }

    /// <summary>Starts a transcript and gives its number.</summary>
    public int Add(ReadOnlySpan<byte> name, int contig, sbyte strand)
    {
        drafts.Add(new Draft(Fields.FreeText(name), contig, strand));
        return drafts.Count - 1;
    }

    /// <summary>The number of the transcript with this key, which is started if it is new.</summary>
    [MethodImpl(Jit.Hot)]
    public int Find(ulong key, ReadOnlySpan<byte> name, int contig, sbyte strand) =>
        byKey.TryGetValue(key, out int known) ? known : byKey[key] = Add(name, contig, strand);

    /// <param name="isExon">False for a coding or untranslated part. Those stand in for the exons of a transcript that lists none.</param>
    [MethodImpl(Jit.Hot)]
    public void AddPart(int transcript, int start, int end, bool isExon)
    {
        Draft draft = drafts[transcript];
        Contig contig = contigs[draft.Contig];
        if (start >= contig.Length)
        {
            throw new InvalidDataException($"position {start + 1} lies beyond the {contig.Length} bases of '{contig.Name}'. Is the annotation for another assembly?");
        }

        if (isExon && !draft.HasExons)
        {
            draft.Parts.Clear();
            draft.HasExons = true;
        }

        // GFF3 lets a feature run on across the origin of a circle.
        if (isExon == draft.HasExons)
        {
            draft.Parts.Add(((long)start << 32) | (uint)Math.Min(end, contig.Length));
        }
    }

    public List<Transcript> Finish() =>
        drafts.Count > 0 ? drafts.ConvertAll(Join)
        : stranger is null ? throw new SyncmersException("NoTranscripts", $"'{path}' holds no exons.", path)
        : throw Mismatch("None of the annotation's contig names is in the reference", stranger, contigs.Count > 0 ? contigs[0].Name : "");

    [MethodImpl(Jit.Hot)]
    private static Transcript Join(Draft draft)
    {
        Span<long> parts = CollectionsMarshal.AsSpan(draft.Parts);
        parts.Sort();
        var exons = new (int Start, int End)[parts.Length];
        int count = 0;
        foreach (long part in parts)
        {
            (int start, int end) = ((int)(part >> 32), (int)part);
            if (count > 0 && start <= exons[count - 1].End)
            {
                exons[count - 1].End = Math.Max(end, exons[count - 1].End);
            }
            else
            {
                exons[count++] = (start, end);
            }
        }

        return new Transcript(draft.Name, draft.Contig, draft.Strand, count == exons.Length ? exons : exons[..count]);
    }

    private int LookUp(string name)
    {
        // GFF3 spells unusual characters as %XX.
        if (contigIds.TryGetValue(name, out int id) || contigIds.TryGetValue(Uri.UnescapeDataString(name), out id))
        {
            return id;
        }

        // Ensembl and GENCODE name scaffolds alike, so a few matches do not prove that the chromosomes match.
        string other = name.StartsWith("chr", StringComparison.Ordinal) ? name[3..] : "chr" + name;
        stranger ??= name;
        return contigIds.ContainsKey(other) ? throw Mismatch("The annotation names its contigs in another way than the reference", name, other) : -1;
    }

    private SyncmersException Mismatch(string cause, string own, string references) => new(
        "WrongAnnotation",
        $"{cause}: '{path}' has '{Fields.Show(System.Text.Encoding.UTF8.GetBytes(own))}', and the reference has '{references}'. Take both from one source.",
        path);

    private sealed record Draft(string Name, int Contig, sbyte Strand)
    {
        /// <summary>Each one's start in the high half, and its end in the low.</summary>
        public List<long> Parts { get; } = [];

        public bool HasExons { get; set; }
    }
}
