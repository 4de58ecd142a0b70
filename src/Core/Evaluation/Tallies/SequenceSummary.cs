using Syncmers.Evaluation;

namespace Syncmers;

/// <summary>The totals of a set of reads or contigs. Qualities are null if no sequence has any.</summary>
public sealed class SequenceSummary
{
    internal SequenceSummary(SequenceTally tally, string? path)
    {
        Tally = tally;
        Path = path;
    }

    /// <summary>The file or folder that holds the sequences, if there is just one.</summary>
    public string? Path { get; }

    public long Count => Tally.Lengths.Count;

    public long BaseCount => Tally.Lengths.Sum;

    /// <summary>Sequences of this length or more hold half of the bases.</summary>
    public int N50 => Tally.Lengths.N50();

    public int MinLength => Math.Max(0, Tally.Lengths.Next(0));

    /// <summary>Of an even number of sequences, the lower of the two middle lengths.</summary>
    public int MedianLength => Tally.Lengths.Median();

    public double MeanLength => Count == 0 ? 0 : (double)BaseCount / Count;

    public int MaxLength => Tally.Longest.Count == 0 ? 0 : Tally.Longest[0].Length;

    /// <summary>The Phred quality of the mean error probability of all bases.</summary>
    public double? MeanQuality => Tally.MeanQuality;

    /// <summary>The median of the reads' mean qualities, rounded down to two decimals.</summary>
    public double? MedianQuality =>
        Tally.Qualities.Count == 0 ? null : (double)Tally.Qualities.Median() / SequenceTally.QualitySteps;

    internal SequenceTally Tally { get; }

    public override string ToString() => FormattableString.Invariant($"{Count} sequences, {BaseCount} bases");

    internal static SequenceSummary Sum(IReadOnlyList<SequenceSummary> parts)
    {
        var tally = new SequenceTally();
        foreach (SequenceSummary part in parts)
        {
            tally.Merge(part.Tally);
        }

        return new SequenceSummary(tally, parts is [{ } only] ? only.Path : null);
    }
}
