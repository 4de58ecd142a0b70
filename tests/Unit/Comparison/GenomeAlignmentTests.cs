using Syncmers.Comparison;
using Syncmers.Theory;

namespace Syncmers.Tests.Comparison;

public class GenomeAlignmentTests
{
    private readonly Random random = new(11);

    [Theory]
    [InlineData("syncmer k=15 s=5 at=3,9")]
    [InlineData("minimizer k=15 w=10")]
    [InlineData("open k=15 s=9 at=1 strand=forward")]
    [InlineData("words k=17 set=W4")]
    [InlineData("closed k=40 s=31 hpc")]
    public void Finds_shared_stretches_on_both_strands(string scheme)
    {
        (string one, string two) = (Bases(700), Bases(500));
        GenomeAlignment alignment = Align([Bases(300) + one, two + Bases(100)], [one + Bases(50), Bases(20) + TestData.ReverseComplement(two)], scheme);
        Assert.Equal(
            [("c0", 300, 1000, '+', "c0", 0, 700), ("c1", 0, 500, '-', "c1", 20, 520)],
            alignment.Segments().Select(s => (s.ReferenceName, s.ReferenceStart, s.ReferenceEnd, s.Strand, s.DifferenceName, s.DifferenceStart, s.DifferenceEnd)));
        Assert.Equal(((1200 / 1600.0) + (1200 / 1270.0)) / 2, alignment.Summarize().AlignedFraction, 1e-12);
    }

    [Theory]
    [InlineData(5, new[] { 385 })]
    [InlineData(6, new[] { 200, 200 })]
    public void Stops_at_a_drop_of_more_than_16_and_never_matches_ambiguous_bases(int mismatches, int[] scores)
    {
        string genome = Bases(200) + new string('N', mismatches) + Bases(200);
        Assert.Equal(scores, Align([genome], [genome]).Segments().Select(segment => segment.Score));
    }

    [Theory]
    [InlineData(99, null)]
    [InlineData(100, 1.0)]
    public void Needs_a_score_of_100_within_one_sequence(int length, double? identity)
    {
        string[] contigs = [Bases(length), Bases(length)];
        Assert.Equal(identity, Align(contigs, contigs).Summarize().Identity);
    }

    [Fact]
    public void Counts_each_base_once_however_many_copies_it_has()
    {
        string repeat = Bases(2000);
        string genome = repeat + Bases(3000) + Substitute(repeat, 0.05);
        GenomeComparison result = Align([genome], [genome]).Summarize();
        Assert.Equal((1.0, 1.0), (result.AlignedFraction, result.Identity!.Value));
        Assert.True(result.SegmentCount >= 3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(171)]
    public void Covers_a_long_tandem_repeat_with_few_segments(int period)
    {
        string repeat = string.Concat(Enumerable.Repeat(Bases(period), 300_000 / period));
        GenomeComparison result = Align([repeat], [repeat[..200_000]], "closed k=15 s=5").Summarize();
        Assert.InRange(result.AlignedFraction, 0.99, 1);
        Assert.InRange(result.SegmentCount, 1, 50);
    }

    [Fact]
    public void Reports_the_identity_of_a_mutated_copy()
    {
        string genome = Bases(100_000);
        string mutated = Substitute(genome, 0.03);
        Assert.Equal(genome.Zip(mutated).Count(pair => pair.First == pair.Second) / 1e5, Align([genome], [mutated]).Summarize().Identity!.Value, 0.0005);
    }

    [Fact]
    public void Syncmers_align_more_of_a_distant_genome_than_minimizers()
    {
        string genome = Bases(1_000_000);
        string mutated = Substitute(genome, 0.17);
        double Aligned(string scheme) => Align([genome], [mutated], scheme).Summarize().AlignedFraction;
        Assert.True(Aligned("syncmer k=21 s=11 at=3,9") > Aligned("minimizer k=21 w=10"));
    }

    private static GenomeAlignment Align(string[] reference, string[] query, string scheme = "syncmer k=15 s=5 at=3,9") =>
        new(Join(reference), Join(query), new SelectionScheme(scheme), _ => { });

    private static JoinedGenome Join(string[] contigs)
    {
        var genome = new JoinedGenome("genome.fa");
        foreach ((int index, string bases) in contigs.Index())
        {
            genome.Begin($"c{index}", "");
            genome.Append(TestData.Bytes(bases));
            genome.End();
        }

        return genome;
    }

    private static string Substitute(string bases, double rate)
    {
        byte[] mutated = new byte[bases.Length];
        new SubstitutedBases(TestData.Bytes(bases), rate, 5).CopyTo(0, mutated);
        return System.Text.Encoding.ASCII.GetString(mutated);
    }

    private string Bases(int length) => TestData.RandomBases(random, length);
}
