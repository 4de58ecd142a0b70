using Syncmers.Evaluation;

namespace Syncmers.Tests.Evaluation;

public class SequenceTallyTests
{
    [Fact]
    public void A_mean_quality_is_that_of_the_mean_error_probability()
    {
        var random = new Random(1);
        for (int length = 1; length < 40; length++)
        {
            int[] qualities = [.. Enumerable.Range(0, length).Select(_ => random.Next(94))];
            double expected = -10 * Math.Log10(qualities.Average(quality => Math.Pow(10, -quality / 10.0)));
            Assert.Equal(
                expected,
                Read(string.Concat(qualities.Select(quality => (char)('!' + quality)))).MeanQuality.Value,
                1e-5);
        }

        Assert.Equal(20, Read(new string('5', 12_345)).MeanQuality);
        Assert.Null(new SequenceRecord("r", "ACGT").MeanQuality);
    }

    [Fact]
    public void Sums_of_summaries_have_the_figures_of_all_their_reads()
    {
        SequenceSummary total = SequenceSummary.Sum(
            [Summarise(Read("+"), Read("55555555")), Summarise(
                Read("???"), new SequenceRecord("plain", "ACGT"), Read(""))]);
        Assert.Equal((5, 16, 0, 3, 3.2, 8, 8), (total.Count, total.BaseCount, total.MinLength, total.MedianLength,
            total.MeanLength, total.N50, total.MaxLength));
        Assert.Equal(-10 * Math.Log10((0.1 + 0.08 + 0.003) / 12), total.MeanQuality.Value, 1e-5);
        Assert.Equal(20, total.MedianQuality);
        Assert.Equal(11, total.Tally.BasesByQuality.CountFrom(20 * SequenceTally.QualitySteps));
    }

    [Fact]
    public void No_reads_have_no_quality()
    {
        SequenceSummary none = Summarise();
        Assert.Equal(
            (0, 0, 0, 0.0, null, null),
            (none.Count, none.MinLength, none.MaxLength, none.MeanLength, none.MeanQuality, none.MedianQuality));
    }

    [Fact]
    public void Start_times_come_from_the_comments_of_MinKNOW_and_Dorado()
    {
        SequenceSummary run = Summarise(
            Read("++", "ch=1 start_time=2024-03-01T10:00:05Z barcode=x"),
            Read("+++", "qs:f:9\tst:Z:2024-03-01T11:00:59.120+01:00\tch:i:3"),
            Read("+", "start_time=2024-03-01T10:01:00Z"),
            Read("++++", "start_time=never"));
        Assert.Equal([5L, 1L], run.Tally.BasesByMinute.OrderBy(minute => minute.Key).Select(minute => minute.Value));
    }

    private static SequenceRecord Read(string qualities, string comment = null) =>
        new("r", new string('A', qualities.Length), qualities, comment);

    private static SequenceSummary Summarise(params SequenceRecord[] reads)
    {
        var tally = new SequenceTally();
        Array.ForEach(reads, tally.Add);
        return new SequenceSummary(tally, null);
    }
}
