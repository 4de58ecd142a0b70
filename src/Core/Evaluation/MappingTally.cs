using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>
/// Running totals over alignments. All of them are integers, so the result is the same however the reads are
/// shared among tallies. One thread uses a tally at a time, and it keeps no reference to a record.
/// </summary>
internal sealed class MappingTally
{
    /// <summary>The steps in which <see cref="Identities"/> counts.</summary>
    public const int IdentitySteps = 10_000;

    /// <summary><see cref="Shapes"/> has this many cells for each tenfold increase in length.</summary>
    public const int CellsPerDecade = 24;

    /// <summary><see cref="Shapes"/> has cells for identities of 0 to this many steps.</summary>
    public const int IdentityCells = 500;

    private readonly ReadCover cover = new();

    /// <summary>The lengths of all reads.</summary>
    public Histogram Lengths { get; } = new();

    /// <summary>The mapping qualities of primary alignments.</summary>
    public Histogram Qualities { get; } = new();

    /// <summary>The mapping qualities of reads that lie at their known origin.</summary>
    public Histogram Correct { get; } = new();

    /// <summary>The mapping qualities of reads that lie away from their known origin.</summary>
    public Histogram Wrong { get; } = new();

    public Histogram Identities { get; } = new();

    /// <summary>Mapped reads by length cell * (<see cref="IdentityCells"/> + 1) + identity cell.</summary>
    public Histogram Shapes { get; } = new();

    /// <summary>Unmapped reads by <see cref="UnmappedReason"/>.</summary>
    public Histogram Reasons { get; } = new();

    public long SupplementaryCount { get; private set; }

    public long SecondaryCount { get; private set; }

    public long AlignedBaseCount { get; private set; }

    public long MatchCount { get; private set; }

    public long ColumnCount { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Add(ReadAlignment alignment)
    {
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
            MatchCount += (long)((alignment.Identity * columns) + 0.5);
            ColumnCount += columns;
        }
    }

    public void AddUnmapped(int length, UnmappedReason reason)
    {
        Lengths.Add(length);
        Reasons.Add((int)reason);
    }

    public void Merge(MappingTally other)
    {
        Lengths.Merge(other.Lengths);
        Qualities.Merge(other.Qualities);
        Correct.Merge(other.Correct);
        Wrong.Merge(other.Wrong);
        Identities.Merge(other.Identities);
        Shapes.Merge(other.Shapes);
        Reasons.Merge(other.Reasons);
        SupplementaryCount += other.SupplementaryCount;
        SecondaryCount += other.SecondaryCount;
        AlignedBaseCount += other.AlignedBaseCount;
        MatchCount += other.MatchCount;
        ColumnCount += other.ColumnCount;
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

    [MethodImpl(Jit.Hot)]
    private void AddPrimary(ReadAlignment alignment)
    {
        Lengths.Add(alignment.ReadLength);
        Qualities.Add(alignment.MappingQuality);
        if (ReadOrigin.IsCorrect(alignment) is bool isCorrect)
        {
            (isCorrect ? Correct : Wrong).Add(alignment.MappingQuality);
        }

        // A file may give no identity at all, which is not the same as a poor one.
        if (alignment.Identity > 0)
        {
            double identity = Math.Min(alignment.Identity, 1);
            int lengthCell = (int)(CellsPerDecade * Math.Log10(Math.Max(alignment.ReadLength, 1)));
            Identities.Add((int)((identity * IdentitySteps) + 0.5));
            Shapes.Add((lengthCell * (IdentityCells + 1)) + (int)(identity * IdentityCells));
        }
    }
}
