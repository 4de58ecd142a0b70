using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Gathers the parts of an annotation's transcripts, in any order, and checks them against the reference.
/// </summary>
internal sealed class TranscriptSet(string path, IReadOnlyList<Contig> contigs)
{
    private readonly ContigNames names = new(path, contigs);
    private readonly Dictionary<ulong, int> byKey = [];
    private readonly List<Draft> drafts = [];
    private readonly HashSet<string> proteins = [];
    private readonly HashSet<int?> circles = [];

    /// <summary>The number of the line that is being read.</summary>
    public long Line { get; set; }

    /// <inheritdoc cref="ContigNames.NumberOf"/>
    public int ContigOf(ReadOnlySpan<byte> name) => names.NumberOf(name);

    public void NoteProtein(ReadOnlySpan<byte> name) => proteins.Add(Fields.FreeText(name));

    public void NoteCircle(ReadOnlySpan<byte> contig) => circles.Add(names.Find(Fields.FreeText(contig)));

    /// <summary>Starts a transcript and gives its number.</summary>
    public int Add(ReadOnlySpan<byte> name, int contig, sbyte strand)
    {
        drafts.Add(new Draft(new Transcript(Fields.FreeText(name), contig, strand, [])));
        return drafts.Count - 1;
    }

    /// <summary>The number of the transcript with this key, which is started if it is new.</summary>
    [MethodImpl(Jit.Hot)]
    public int Find(ulong key, ReadOnlySpan<byte> name, int contig, sbyte strand) =>
        byKey.TryGetValue(key, out int known) ? known : byKey[key] = Add(name, contig, strand);

    /// <summary>Adds a 0-based, half-open part. What is wrong with it counts only if it is used in the end.</summary>
    /// <param name="isExon">False for a coding or untranslated part. Those stand in for missing exons.</param>
    /// <param name="isShared">Whether the part has other parents too.</param>
    [MethodImpl(Jit.Hot)]
    public void AddPart(int transcript, long start, long end, bool isExon, bool isShared = false)
    {
        Draft draft = drafts[transcript];
        if (isExon && !draft.HasExons)
        {
            draft.Parts.Clear();
            draft.HasExons = true;
        }

        draft.HasOwnPart |= !isShared;
        if (isExon == draft.HasExons && draft.Transcript.Contig >= 0)
        {
            draft.Parts.Add(new Part(start, end, Line));
        }
    }

    /// <param name="warn">Told of what is left out.</param>
    public List<Transcript> Finish(Action<string>? warn)
    {
        drafts.RemoveAll(IsProtein);
        if (drafts.Count == 0)
        {
            throw new SyncmersException("NoTranscripts", $"'{path}' holds no exons.", path);
        }

        names.Check(drafts.ConvertAll(draft => draft.Transcript.Contig), warn);
        List<Transcript> transcripts = [], shortened = [];
        foreach (Draft draft in drafts.Where(draft => draft.Transcript.Contig >= 0))
        {
            Contig contig = contigs[draft.Transcript.Contig];
            bool isCircular = contig.IsCircular || circles.Contains(draft.Transcript.Contig);
            Span<Part> parts = Join(CollectionsMarshal.AsSpan(draft.Parts), contig, isCircular);
            AddTurn(draft.Transcript, parts, 0, contig.Length, transcripts);

            // GFF3 counts on past the origin of a circle. What lies there becomes a second transcript of the same name.
            if (parts[^1].End > contig.Length)
            {
                AddTurn(draft.Transcript, parts, contig.Length, contig.Length, isCircular ? transcripts : shortened);
            }
        }

        if (shortened is [Transcript first, ..])
        {
            warn?.Invoke(
                $"{shortened.Count} of the transcripts in '{path}' run past the end of a contig that is not known to "
                + $"be circular, and were cut there. The first is '{first.Name}', on '{contigs[first.Contig].Name}'.");
        }

        return transcripts;
    }

    /// <summary>Adds what lies within a contig's length from an origin, if anything does.</summary>
    private static void AddTurn(
        Transcript whole, Span<Part> parts, long origin, int length, List<Transcript> transcripts)
    {
        List<(int, int)> exons = new(parts.Length);
        foreach (Part part in parts)
        {
            long start = Math.Max(part.Start - origin, 0), end = Math.Min(part.End - origin, length);
            if (start < end)
            {
                exons.Add(((int)start, (int)end));
            }
        }

        if (exons.Count > 0)
        {
            transcripts.Add(whole with { Exons = [.. exons] });
        }
    }

    /// <summary>TAIR gives each coding part two parents: the transcript and its protein.</summary>
    private bool IsProtein(Draft draft) =>
        !draft.HasOwnPart && draft.Transcript.Name is var name
        && (proteins.Contains(name) || name.EndsWith("-Protein", StringComparison.Ordinal));

    /// <summary>Checks and sorts a transcript's parts, and joins those that touch.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<Part> Join(Span<Part> parts, Contig contig, bool isCircular)
    {
        parts.Sort(static (one, other) => one.Start.CompareTo(other.Start));
        long limit = isCircular || parts[0].Start < contig.Length ? 2L * contig.Length : contig.Length;
        int count = 0;
        foreach (Part part in parts)
        {
            if (part.Start < 0 || part.End <= part.Start || part.Start >= limit)
            {
                throw Fault(part, contig);
            }

            if (count > 0 && part.Start <= parts[count - 1].End)
            {
                parts[count - 1].End = Math.Max(part.End, parts[count - 1].End);
            }
            else
            {
                parts[count++] = part;
            }
        }

        return parts[..count];
    }

    private SyncmersException Fault(Part part, Contig contig)
    {
        string cause = part.Start < 0 || part.End <= part.Start
            ? FormattableString.Invariant($"the feature runs from {part.Start + 1} to {part.End}, ")
                + "but positions count from 1, and the start comes first."
            : $"position {part.Start + 1} lies beyond the {contig.Length} bases of '{contig.Name}'. "
                + "Is the annotation for another assembly?";
        return SyncmersException.Malformed(path, $"line {part.Line}", cause);
    }

    private record struct Part(long Start, long End, long Line);

    /// <param name="Transcript">All but its exons.</param>
    private sealed record Draft(Transcript Transcript)
    {
        public List<Part> Parts { get; } = [];

        public bool HasExons { get; set; }

        public bool HasOwnPart { get; set; }
    }
}
