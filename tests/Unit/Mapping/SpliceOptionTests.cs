using Syncmers.Alignment;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class SpliceOptionTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(1, 2, false)]
    [InlineData(1, 9, true)]
    [InlineData(4, 9, false)]
    [InlineData(4, 36, true)]
    [InlineData(1, int.MaxValue, true)]
    public void The_cost_of_other_sites_is_counted_in_points_of_the_alignment(int match, int cost, bool isMoved)
    {
        // The read leaves its exon two bases before the donor.
        var gene = new Gene(random, [200, 700, 200]);
        using var mapper = new Mapper("splice", [gene.Contig.Insert(1200, "TT")]);
        With(mapper, match, new SpliceOptions(0.05) { NonCanonicalCost = cost });

        Assert.Equal([(isMoved ? 1202 : 1200, 1902)], Gene.IntronsOf(Assert.Single(mapper.Map(Noisy(gene)))));
    }

    [Fact]
    public void Without_splice_sites_the_bases_alone_place_an_intron_and_no_strand_is_told()
    {
        var gene = new Gene(random, [200, 700, 200]);
        using var mapper = new Mapper("splice", [gene.Contig.Insert(1200, "TT")]);
        string read = Noisy(gene) + new string('A', 30);
        ReadAlignment usual = Assert.Single(mapper.Map(read));
        With(mapper, 2, new SpliceOptions(0.05) { IgnoreSpliceSites = true });
        ReadAlignment plain = Assert.Single(mapper.Map(read));

        Assert.Equal(((1202, 1902), "+"), (Assert.Single(Gene.IntronsOf(usual)), usual.TranscriptStrand));
        Assert.Equal(((1200, 1902), null), (Assert.Single(Gene.IntronsOf(plain)), plain.TranscriptStrand));
    }

    [Fact]
    public void Without_splice_sites_a_gene_still_wins_a_draw_with_its_pseudogene()
    {
        var gene = new Gene(random, [200, 7000, 200, 3000, 200]);
        using var mapper = new Mapper("splice", [RandomBases(random, 300) + gene.Transcript, gene.Contig]);
        With(mapper, 2, new SpliceOptions(0.05) { IgnoreSpliceSites = true });

        Assert.Equal("c1", mapper.Map(gene.Transcript)[0].TargetName);
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(1, 4, false)]
    [InlineData(1, 30, true)]
    [InlineData(8, 30, false)]
    [InlineData(1, int.MaxValue, true)]
    public void The_bonus_of_a_known_intron_is_counted_in_points_of_the_alignment(int match, int bonus, bool isMoved)
    {
        // The annotation has an acceptor six bases before the one that the read uses.
        var gene = new Gene(random, [200, 700, 200], acceptor: "TTTCTTTTCCAGTTTCAG");
        using var mapper = new Mapper("splice", [gene.Contig]);
        With(mapper, match, new SpliceOptions(0.05) { Known = new([new(0, 1200, 1894, 1)]), JunctionBonus = bonus });

        Assert.Equal([(1200, isMoved ? 1894 : 1900)], Gene.IntronsOf(Assert.Single(mapper.Map(Noisy(gene)))));
    }

    [Fact]
    public void The_introns_do_not_depend_on_the_scale_of_the_scores()
    {
        var gene = new Gene(random, [150, 900, 40, 3000, 90, 200, 25, 600, 200]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        string[] reads = [.. Enumerable.Range(0, 40).Select(_ => Mutate(random, gene.Transcript, 0.08))];
        List<ReadAlignment> usual = mapper.Map(reads);
        var halved = mapper.Options.Preset with { Scoring = new(1, 2, 2, 1, 32, 1), MinScore = 40 };
        mapper.Options = mapper.Options with { Preset = halved };

        Assert.Equal(usual.Select(Gene.IntronsOf), mapper.Map(reads).Select(Gene.IntronsOf));
    }

    private static void With(Mapper mapper, int match, SpliceOptions splicing)
    {
        var scoring = new Scoring(match, 2 * match, 2 * match, match, 24 * match, 1);
        var preset = mapper.Options.Preset with { Splicing = splicing, Scoring = scoring };
        mapper.Options = mapper.Options with { Preset = preset };
    }

    /// <summary>The transcript with errors in its first half exon, far from any intron.</summary>
    private string Noisy(Gene gene) => Substitute(random, gene.Transcript[..100], 0.06) + gene.Transcript[100..];
}
