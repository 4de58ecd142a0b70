using Syncmers.Evaluation;
using Syncmers.Records;

namespace Syncmers.Tests.Evaluation;

public class MappingTallyTests
{
    private static readonly AlignmentHeader Header = new([new Contig("a", 100_000), new Contig("b!c", 100_000)], []);

    [Theory]
    [InlineData("r!a!1000!2000!+", 0, 1000, 2000, true)]
    [InlineData("r!a!1000!2000!+", 0, 1900, 2000, true)]
    [InlineData("r!a!1000!2000!+", 0, 1901, 2000, false)]
    [InlineData("r!a!1000!2000!+", 0, 1900, 2001, false)]
    [InlineData("r!a!1000!2000!-", 0, 1000, 2000, false)]
    [InlineData("r!a!1000!2000!+", 1, 1000, 2000, false)]
    [InlineData("r!b!c!1000!2000!+", 1, 1000, 2000, true)]
    [InlineData("r!a!x!2000!+", 0, 1000, 2000, null)]
    [InlineData("a!1000!2000!+", 0, 1000, 2000, null)]
    [InlineData("!+", 0, 1000, 2000, null)]
    [InlineData("plain", 0, 1000, 2000, null)]
    public void A_read_is_correct_when_a_tenth_of_the_union_overlaps(string name, int contig, int start, int end, bool? expected)
    {
        ReadAlignment alignment = Placed(name, 1000, 0, 1000);
        (alignment.TargetId, alignment.TargetStart, alignment.TargetEnd) = (contig, start, end);
        Assert.Equal(expected, ReadOrigin.IsCorrect(alignment, out _));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Overlapping_parts_count_each_base_once(bool partsAreLinked)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            ReadAlignment[] parts = [.. Enumerable.Range(0, random.Next(1, 14)).Select(i =>
            {
                int start = random.Next(60);
                ReadAlignment part = Placed("r", 70, start, start + random.Next(1, 10), i == 0 ? AlignmentKind.Primary : AlignmentKind.Supplementary);
                part.TargetStart = i;
                return part;
            })];
            if (partsAreLinked)
            {
                Array.ForEach(parts, part => part.Parts = parts);
                random.Shuffle(parts);
            }

            int expected = parts.SelectMany(part => Enumerable.Range(part.ReadStart, part.ReadEnd - part.ReadStart)).Distinct().Count();
            Assert.Equal(expected, Summarise(parts).AlignedBaseCount);
        }
    }

    [Fact]
    public void A_summary_counts_reads_and_not_records()
    {
        MappingSummary summary = Summarise([
            Placed("1!a!0!400!+", 500, 0, 400, quality: 60, identity: 0.9),
            Placed("1!a!0!400!+", 500, 0, 400, AlignmentKind.Secondary, identity: 0.1),
            Placed("2!a!9000!9100!+", 300, 0, 100, quality: 10, identity: 0.8),
            new ReadAlignment(TestData.Record("3", new string('A', 200)), Header) { UnmappedReason = UnmappedReason.NoChain },
        ]);
        Assert.Equal((3, 2, 1, 1), (summary.ReadCount, summary.MappedCount, summary.UnmappedCount, summary.SecondaryCount));
        Assert.Equal((1000, 500, 500), (summary.BaseCount, summary.AlignedBaseCount, summary.N50));
        Assert.Equal((0.88, 0.8), (summary.Identity, summary.MedianIdentity));
        Assert.Equal((1, 1, 1, 0), (summary.CorrectCount, summary.WrongCount, summary.WrongQ10Count, summary.WrongQ60Count));
        Assert.Equal(1, summary.GetUnmappedCount(UnmappedReason.NoChain));
        Assert.Equal([(60, 0.0), (10, 0.5)], summary.GetMappingQualityCounts().Select(row => (row.MappingQuality, row.CumulativeErrorRate.Value)));
    }

    [Fact]
    public void A_sum_of_summaries_equals_the_summary_of_all_reads()
    {
        var random = new Random(2);
        ReadAlignment[] reads = [.. Enumerable.Range(0, 300).Select(i => Placed($"{i}!a!0!{random.Next(2000)}!+", random.Next(100, 3_000_000), 0, 100, quality: random.Next(61), identity: random.NextDouble()))];
        MappingSummary whole = Summarise(reads), sum = MappingSummary.Sum([.. reads.Chunk(37).Select(Summarise)]);
        Assert.All(typeof(MappingSummary).GetProperties(), property => Assert.Equal(property.GetValue(whole), property.GetValue(sum)));

        long[] lengths = [.. reads.Select(read => (long)read.ReadLength)];
        Assert.Equal(lengths.Where(least => 2 * lengths.Where(length => length >= least).Sum() >= lengths.Sum()).Max(), whole.N50);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_read_from_another_genome_is_not_wrongly_placed(bool isPaf)
    {
        // PAF names the second contig only after the read that belongs there has passed.
        List<Contig> contigs = [.. Header.Contigs.Take(isPaf ? 1 : 2)];
        var header = new AlignmentHeader(contigs, []);
        var tally = new MappingTally();
        foreach (string name in (string[])["1!a!0!100!+", "2!b!c!0!100!+", "3!elsewhere!0!100!+"])
        {
            tally.Add(new ReadAlignment(TestData.Record(name, ""), header)
            {
                Kind = AlignmentKind.Primary,
                TargetId = 0,
                TargetEnd = 100,
                Imported = isPaf ? new ImportedRecord(default, isPaf) : null,
            });
        }

        contigs.AddRange(Header.Contigs.Skip(contigs.Count));
        MappingSummary summary = tally.ToSummary(TimeSpan.Zero);
        Assert.Equal((3, 1, 1), (summary.MappedCount, summary.CorrectCount, summary.WrongCount));
    }

    [Fact]
    public void A_long_deletion_is_one_difference_and_an_intron_makes_a_read_spliced()
    {
        ReadAlignment deleted = Placed("1", 999, 0, 999, identity: 0.111), spliced = Placed("2", 1000, 0, 1000, identity: 0.9);
        (deleted.BlockLength, deleted.Divergence) = (9000, 0.001f);
        (spliced.BlockLength, spliced.Divergence, spliced.TargetEnd) = (1000, 0.1f, 1080);
        spliced.Operations = new[] { Cigar.Pack(Cigar.Match, 500), Cigar.Pack(Cigar.Skip, 80), Cigar.Pack(Cigar.Match, 500) };
        MappingSummary summary = Summarise([deleted, spliced]);
        Assert.Equal((0.1899, 0.9495, 0.9, 1), (summary.Identity, summary.GapCompressedIdentity, summary.MedianGapCompressedIdentity, summary.SplicedCount));
    }

    private static MappingSummary Summarise(ReadAlignment[] alignments)
    {
        var tally = new MappingTally();
        Array.ForEach(alignments, tally.Add);
        return tally.ToSummary(TimeSpan.Zero);
    }

    private static ReadAlignment Placed(string name, int length, int start, int end, AlignmentKind kind = AlignmentKind.Primary, int quality = 60, double identity = 1) =>
        new(TestData.Record(name, ""), Header)
        {
            ReadLength = length,
            ReadStart = start,
            ReadEnd = end,
            TargetId = 0,
            TargetEnd = end - start,
            Kind = kind,
            MappingQuality = quality,
            Identity = identity,
        };
}
