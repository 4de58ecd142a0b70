using Syncmers.Evaluation;

namespace Syncmers;

/// <summary>The totals of a set of alignments. Every property is a plain value, and null where it is not known.</summary>
public sealed class MappingSummary
{
    internal MappingSummary(MappingTally tally, TimeSpan elapsed, string? path)
    {
        Tally = tally;
        Elapsed = elapsed;
        Path = path;
    }

    /// <summary>The file that holds the alignments, if there is just one.</summary>
    public string? Path { get; }

    public long ReadCount => Tally.Lengths.Count;

    public long MappedCount => Tally.Qualities.Count;

    public long UnmappedCount => Tally.Reasons.Count;

    public double MappedFraction => ReadCount == 0 ? 0 : (double)MappedCount / ReadCount;

    public long SupplementaryCount => Tally.SupplementaryCount;

    public long SecondaryCount => Tally.SecondaryCount;

    public long BaseCount => Tally.Lengths.Sum;

    /// <summary>Read bases inside a primary or supplementary alignment, each counted once.</summary>
    public long AlignedBaseCount => Tally.AlignedBaseCount;

    /// <summary>Matching bases as a share of the columns of all primary and supplementary alignments.</summary>
    public double? Identity => Tally.ColumnCount == 0 ? null : (double)Tally.MatchCount / Tally.ColumnCount;

    /// <summary>The median identity of the primary alignments, to four decimals.</summary>
    public double? MedianIdentity => Tally.Identities.Count == 0 ? null : (double)Tally.Identities.Median() / MappingTally.IdentitySteps;

    /// <summary>Reads of this length or more hold half of the bases.</summary>
    public int N50 => Tally.Lengths.N50();

    /// <summary>Reads with a mapping quality of 10 or more.</summary>
    public long Q10Count => Tally.Qualities.CountFrom(10);

    /// <summary>Reads with a mapping quality of 60 or more.</summary>
    public long Q60Count => Tally.Qualities.CountFrom(60);

    /// <summary>Reads placed at the origin that their name gives.</summary>
    public long? CorrectCount => Judged(Tally.Correct.Count);

    /// <summary>Reads placed elsewhere, though their origin is on a contig of the reference.</summary>
    public long? WrongCount => Judged(Tally.Wrong.Count);

    public long? WrongQ10Count => Judged(Tally.Wrong.CountFrom(10));

    public long? WrongQ60Count => Judged(Tally.Wrong.CountFrom(60));

    /// <summary>The time that the mapping took.</summary>
    public double? Seconds => Elapsed > TimeSpan.Zero ? Elapsed.TotalSeconds : null;

    public double? BasesPerSecond => BaseCount / Seconds;

    /// <summary>Like <see cref="Identity"/>, but a gap of any length counts as one difference.</summary>
    public double? GapCompressedIdentity => Tally.GapCompressedColumnSteps == 0 ? null : (double)Tally.MatchCount * MappingTally.IdentitySteps / Tally.GapCompressedColumnSteps;

    public double? MedianGapCompressedIdentity => Tally.Identities.Count == 0 ? null : (double)Tally.GapCompressedIdentities.Median() / MappingTally.IdentitySteps;

    /// <summary>Reads whose primary alignment crosses an intron.</summary>
    public long SplicedCount => Tally.SplicedCount;

    internal MappingTally Tally { get; }

    internal TimeSpan Elapsed { get; }

    /// <summary>The reads left unmapped for one reason.</summary>
    public long GetUnmappedCount(UnmappedReason reason) => Tally.Reasons[(int)reason];

    /// <summary>A row for each mapping quality that occurs, the highest first.</summary>
    public MappingQualityCount[] GetMappingQualityCounts()
    {
        List<MappingQualityCount> rows = [];
        for (int quality = Tally.Qualities.Next(0); quality >= 0; quality = Tally.Qualities.Next(quality + 1L))
        {
            rows.Add(new MappingQualityCount(this, quality));
        }

        rows.Reverse();
        return [.. rows];
    }

    public override string ToString() => $"{MappedCount} of {ReadCount} reads mapped";

    /// <summary>The totals of several runs. Their time is known only if each one's is.</summary>
    internal static MappingSummary Sum(IReadOnlyList<MappingSummary> runs)
    {
        var tally = new MappingTally();
        TimeSpan elapsed = TimeSpan.Zero;
        foreach (MappingSummary run in runs)
        {
            tally.Merge(run.Tally);
            elapsed += run.Elapsed;
        }

        return new MappingSummary(tally, runs.All(run => run.Seconds > 0) ? elapsed : TimeSpan.Zero, runs is [{ } only] ? only.Path : null);
    }

    internal long? Judged(long count) => Tally.Correct.Count + Tally.Wrong.Count == 0 ? null : count;
}
