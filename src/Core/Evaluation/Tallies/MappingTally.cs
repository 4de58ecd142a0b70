using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// Running totals over alignments. All of them are integers, so the result is the same however the reads are
/// shared among tallies. One thread uses a tally at a time, and it keeps no reference to a record.
/// </summary>
internal sealed class MappingTally
{
    /// <summary>The steps in which <see cref="Identities"/> counts.</summary>
    public const int IdentitySteps = 10_000;

    /// <summary><see cref="Shapes"/> has cells for identities of 0 to this many steps.</summary>
    public const int IdentityCells = 500;

    private const int MostOrigins = 200;

    private readonly ReadCover cover = new();
    private readonly List<MappingOrigin> origins = [];

    // PAF names a contig only when a read maps to it, so whether these reads' origins are in the reference shows at the end.
    private Dictionary<(AlignmentHeader Header, string Origin, int Quality), long>? strays;

    /// <summary>How the alignments were made: the first few of the runs or files that they come from.</summary>
    public IReadOnlyList<MappingOrigin> Origins => origins;

    /// <summary>The lengths of all reads.</summary>
    public Histogram Lengths { get; } = new();

    /// <summary>The mapping qualities of primary alignments.</summary>
    public Histogram Qualities { get; } = new();

    /// <summary>The mapping qualities of reads that lie at their known origin.</summary>
    public Histogram Correct { get; } = new();

    /// <summary>The mapping qualities of reads that lie away from their known origin, which is in the reference.</summary>
    public Histogram Wrong { get; } = new();

    public Histogram Identities { get; } = new();

    public Histogram GapCompressedIdentities { get; } = new();

    /// <summary>Mapped reads by length cell * (<see cref="IdentityCells"/> + 1) + cell of gap-compressed identity.</summary>
    public Histogram Shapes { get; } = new();

    /// <summary>Unmapped reads by <see cref="UnmappedReason"/>.</summary>
    public Histogram Reasons { get; } = new();

    public long SupplementaryCount { get; private set; }

    public long SecondaryCount { get; private set; }

    public long AlignedBaseCount { get; private set; }

    public long MatchCount { get; private set; }

    public long ColumnCount { get; private set; }

    /// <summary>The columns with each gap counted once, in <see cref="IdentitySteps"/> to a column.</summary>
    public long GapCompressedColumnSteps { get; private set; }

    /// <summary>Primary alignments with an intron.</summary>
    public long SplicedCount { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Add(ReadAlignment alignment)
    {
        if (origins.Count == 0 || (origins.Count < MostOrigins && !origins[^1].IsOf(alignment.Header)))
        {
            Note(new MappingOrigin(alignment.Header));
        }

        switch (alignment.Kind)
        {
            case AlignmentKind.Unmapped:
                AddUnmapped(alignment.ReadLength, alignment.UnmappedReason ?? UnmappedReason.Unknown);
                return;
            case AlignmentKind.Secondary:
                SecondaryCount++;
                return;
            case AlignmentKind.Supplementary:
                SupplementaryCount++;
                break;
            default:
                AddPrimary(alignment);
                break;
        }

        AlignedBaseCount += cover.Add(alignment);
        if (alignment.Identity > 0)
        {
            int columns = alignment.BlockLength > 0 ? alignment.BlockLength : alignment.ReadEnd - alignment.ReadStart;
            long matches = (long)((alignment.Identity * columns) + 0.5);
            MatchCount += matches;
            ColumnCount += columns;

            // A contig's few differences are lost in the rounding of its divergence, but its columns set bounds on
            // them.
            long estimate = matches * IdentitySteps * IdentitySteps / Math.Max(1, GapCompressedSteps(alignment));
            GapCompressedColumnSteps += Math.Min(estimate, (long)columns * IdentitySteps);
        }
    }

    public void AddUnmapped(int length, UnmappedReason reason)
    {
        Lengths.Add(length);
        Reasons.Add((int)reason);
    }

    public void Merge(MappingTally other)
    {
        other.origins.ForEach(Note);
        Lengths.Merge(other.Lengths);
        Qualities.Merge(other.Qualities);
        Correct.Merge(other.Correct);
        Wrong.Merge(other.Wrong);
        Identities.Merge(other.Identities);
        GapCompressedIdentities.Merge(other.GapCompressedIdentities);
        Shapes.Merge(other.Shapes);
        Reasons.Merge(other.Reasons);
        SupplementaryCount += other.SupplementaryCount;
        SecondaryCount += other.SecondaryCount;
        AlignedBaseCount += other.AlignedBaseCount;
        MatchCount += other.MatchCount;
        ColumnCount += other.ColumnCount;
        GapCompressedColumnSteps += other.GapCompressedColumnSteps;
        SplicedCount += other.SplicedCount;
        if (other.strays is not null)
        {
            foreach (((AlignmentHeader header, string origin, int quality), long count) in other.strays)
            {
                Wrong.Add(quality, header.HasContig(origin) ? count : 0);
            }
        }
    }

    /// <summary>A snapshot, which later additions leave alone.</summary>
    /// <param name="elapsed">The time that the mapping took, or zero if that is not known.</param>
    /// <param name="path">The file that holds the alignments, if there is one.</param>
    public MappingSummary ToSummary(TimeSpan elapsed, string? path = null)
    {
        var snapshot = new MappingTally();
        snapshot.Merge(this);
        return new MappingSummary(snapshot, elapsed, path);
    }

    /// <summary>Rounded as the de tag is, so that a run and its file give the same totals.</summary>
    [MethodImpl(Jit.Inline)]
    private static int GapCompressedSteps(ReadAlignment alignment) => Math.Min(
        IdentitySteps - (int)Math.Round(Math.Clamp((double)alignment.Divergence, 0, 1) * IdentitySteps),
        MostSteps(alignment));

    /// <summary>An alignment with any difference is never rounded up to a perfect one.</summary>
    [MethodImpl(Jit.Inline)]
    private static int MostSteps(ReadAlignment alignment) => alignment.Identity < 1 ? IdentitySteps - 1 : IdentitySteps;

    [MethodImpl(Jit.Hot)]
    private static bool HasIntron(ReadAlignment alignment)
    {
        // The mapper's records of DNA have no sense, and no more reference bases than columns. They are spared the walk.
        bool mayHave = alignment.Imported is not null || alignment.TranscriptSense != 0 || alignment.TargetEnd - alignment.TargetStart > alignment.BlockLength;
        foreach (uint operation in mayHave ? alignment.Operations.Span : default)
        {
            if (Cigar.Kind(operation) == Cigar.Skip)
            {
                return true;
            }
        }

        return false;
    }

    private void Note(MappingOrigin origin)
    {
        if (origins.Count < MostOrigins && !origins.Exists(origin.IsSameAs))
        {
            origins.Add(origin);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddPrimary(ReadAlignment alignment)
    {
        Lengths.Add(alignment.ReadLength);
        Qualities.Add(alignment.MappingQuality);
        SplicedCount += HasIntron(alignment) ? 1 : 0;
        if (ReadOrigin.IsCorrect(alignment, out ReadOnlySpan<char> otherContig) is bool isCorrect)
        {
            if (otherContig.IsEmpty || alignment.Header.HasContig(otherContig))
            {
                (isCorrect ? Correct : Wrong).Add(alignment.MappingQuality);
            }
            else if (alignment.Imported is { IsPaf: true })
            {
                CollectionsMarshal.GetValueRefOrAddDefault(strays ??= [], (alignment.Header, otherContig.ToString(), alignment.MappingQuality), out _)++;
            }
        }

        // A file may give no identity at all, which is not the same as a poor one.
        if (alignment.Identity > 0)
        {
            int steps = GapCompressedSteps(alignment);
            int lengthCell = LengthCells.Of(alignment.ReadLength);
            Identities.Add(Math.Min((int)((alignment.Identity * IdentitySteps) + 0.5), MostSteps(alignment)));
            GapCompressedIdentities.Add(steps);
            Shapes.Add((lengthCell * (IdentityCells + 1)) + (steps * IdentityCells / IdentitySteps));
        }
    }
}
