using Syncmers.Evaluation;

namespace Syncmers;

/// <summary>The reads of one mapping quality. Cumulative figures cover that quality and all higher ones.</summary>
public sealed class MappingQualityCount
{
    internal MappingQualityCount(MappingSummary summary, int quality)
    {
        MappingTally tally = summary.Tally;
        long wrong = tally.Wrong.CountFrom(quality);
        long judged = wrong + tally.Correct.CountFrom(quality);
        MappingQuality = quality;
        ReadCount = tally.Qualities[quality];
        CorrectCount = summary.Judged(tally.Correct[quality]);
        WrongCount = summary.Judged(tally.Wrong[quality]);
        CumulativeReadCount = tally.Qualities.CountFrom(quality);
        CumulativeWrongCount = summary.Judged(wrong);
        CumulativeErrorRate = judged == 0 ? null : (double)wrong / judged;
    }

    public int MappingQuality { get; }

    public long ReadCount { get; }

    public long? CorrectCount { get; }

    public long? WrongCount { get; }

    public long CumulativeReadCount { get; }

    public long? CumulativeWrongCount { get; }

    public double? CumulativeErrorRate { get; }

    /// <summary>SAM's name for <see cref="MappingQuality"/>.</summary>
    public int MAPQ => MappingQuality;
}
