using Syncmers.Alignment;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>Where a read leaves its gene, or goes on in an exon that has no seed.</summary>
public class TranscriptEndTests
{
    private const string Acceptor = "TTTCTTTTCCAG";
    private readonly Random random = new(1);

    [Theory]
    [InlineData(0, true)]
    [InlineData(60, false)]
    public void Ten_bases_after_a_donor_are_an_exon_only_if_the_read_ends_with_them(int foreign, bool isExon)
    {
        var gene = new Gene(random, [200, 600, 200]);
        string intron = "GTAAGT" + RandomBases(random, 1500) + "GAGAAGAGAAAG";
        using var mapper = new Mapper("splice", [gene.Contig[..2000] + intron + "CTCGTCCTGC" + new string('C', 99)]);
        string read = gene.Transcript + "CTCGTCCTGC" + (foreign > 0 ? "GGTGGTTGGT" : "") + RandomBases(random, foreign);

        Assert.All(BothWays(mapper, read), introns => Assert.Equal(isExon ? 2 : 1, introns.Length));
    }

    [Fact]
    public void The_first_bases_of_a_fusions_partner_make_no_exon_in_the_other_gene()
    {
        Gene[] genes = [new(random, [200, 600, 200]), new(random, [150, 900, 150])];
        string decoy = "GTAAGT" + RandomBases(random, 500) + Acceptor + genes[1].Transcript[..10];
        string contig = genes[0].Contig[..2000] + decoy + RandomBases(random, 99);
        using var mapper = new Mapper("splice", [contig, genes[1].Contig]);
        ReadAlignment[] parts = mapper.Parts(genes[0].Transcript + genes[1].Transcript);

        Assert.Equal(genes.Select(gene => gene.Introns), parts.Select(Gene.IntronsOf));
    }

    [Fact]
    public void A_fusions_short_partner_gets_a_record_though_its_seeds_are_few()
    {
        int found = 0;
        for (int n = 0; n < 30; n++)
        {
            Gene[] genes = [new(random, [200, 600, 200]), new(random, [60, 900, 60])];
            using var mapper = new Mapper("splice", [genes[0].Contig, genes[1].Contig]);
            string partner = WithoutSeeds(WithoutSeeds(genes[1].Transcript, 0, 24), 50, 120);
            found += mapper.Parts(genes[0].Transcript + partner).Length == 2 ? 1 : 0;
        }

        Assert.InRange(found, 22, 30);
    }

    [Fact]
    public void Each_round_of_a_circular_RNA_gets_a_record()
    {
        var gene = new Gene(random, [180, 2000, 140]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        for (int n = 0; n < 20; n++)
        {
            string rounds = string.Concat(Enumerable.Repeat(gene.Transcript, 6));
            ReadAlignment[] parts = mapper.Parts(Mutate(random, rounds, 0.05));

            Assert.All(parts, part => Assert.DoesNotMatch(@"\d\d\dI", part.Cigar));
            Assert.InRange(parts.Sum(part => part.MatchCount), 0.9 * 6 * 320, 1.1 * 6 * 320);
        }
    }

    [Fact]
    public void A_leader_without_a_seed_is_joined_at_no_splice_site()
    {
        for (int n = 0; n < 5; n++)
        {
            var gene = new Gene(random, [55, 26_000, 900], donor: "TT", acceptor: "CC");
            using var mapper = new Mapper("splice", [gene.Contig]);

            Assert.All(BothWays(mapper, WithoutSeeds(gene.Transcript, 0, 45)), introns =>
                Assert.InRange(Assert.Single(introns).End - introns[0].Start, 25_990, 26_010));
        }
    }

    [Fact]
    public void An_end_exon_is_found_though_its_start_is_too_noisy_to_tell_its_place()
    {
        var gene = new Gene(random, [400, 20_000, 130]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        string read = WithoutSeeds(WithoutSeeds(gene.Transcript, 400, 530), 0, 300, 30);
        read = WithoutSeeds(read, 400, 442, 3);

        (int start, int end) = Assert.Single(Gene.IntronsOf(Assert.Single(mapper.Map(read))));
        Assert.InRange(end - start, 19_980, 20_020);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(400)]
    public void A_known_intron_may_be_longer_than_the_limit(int exon)
    {
        var gene = new Gene(random, [exon, 250_000, 300]);
        using var mapper = new Mapper("splice:hq", [gene.Contig]);
        var splicing = new SpliceOptions(0.005) { Known = new([new(0, 1000 + exon, 251_000 + exon, 1)]) };
        Assert.All(BothWays(mapper, gene.Transcript), Assert.Empty);

        mapper.Options = mapper.Options with { Preset = mapper.Options.Preset with { Splicing = splicing } };
        Assert.All(BothWays(mapper, gene.Transcript), introns => Assert.Equal(gene.Introns, introns));
    }

    [Fact]
    public void Eight_bases_after_a_known_intron_are_an_exon_though_an_adapter_follows()
    {
        var gene = new Gene(random, [300, 9000, 200]);
        using var mapper = new Mapper("splice", [gene.Contig[..10_308] + new string('C', 200)]);
        var splicing = new SpliceOptions(0.05) { Known = new([new(0, 1300, 10_300, 1)]) };
        mapper.Options = mapper.Options with { Preset = mapper.Options.Preset with { Splicing = splicing } };
        string read = gene.Transcript[..308] + "GGTGGTTGGTGTGGTTGTGG";

        Assert.All(BothWays(mapper, read), introns => Assert.Equal(gene.Introns, introns));
    }

    [Fact]
    public void Of_two_like_exons_the_nearer_is_taken()
    {
        var gene = new Gene(random, [300, 700, 16]);
        string contig = gene.Contig + RandomBases(random, 5000) + Acceptor + gene.Transcript[300..] + "CCCC";
        using var mapper = new Mapper("splice:hq", [contig]);

        Assert.All(BothWays(mapper, gene.Transcript), introns => Assert.Equal(gene.Introns, introns));
    }

    [Fact]
    public void Seeds_in_a_tail_make_no_exon()
    {
        // After an acceptor the genome has the very tail of the read, flaws and all.
        var gene = new Gene(random, [200, 500, 200]);
        const string Tail = "AAAAAAAAAAAACAAAAAGAAAAAAATAAAACAAAAAAGAAAAAATAAAAACAAAAAAAAGAAAATAAAAAAA";
        string contig = gene.Contig[..1900] + "GTAAGT" + RandomBases(random, 700) + Acceptor + Tail + "CC";
        using var mapper = new Mapper("splice", [contig]);

        Assert.All(BothWays(mapper, gene.Transcript + Tail), introns => Assert.Equal(gene.Introns, introns));
    }

    /// <summary>With a mismatch at every twelfth base of a stretch.</summary>
    internal static string WithoutSeeds(string bases, int start, int end, int spacing = 12) =>
        string.Concat(bases.Select((letter, n) =>
            n >= start && n < end && (n - start) % spacing == spacing / 2 ? (letter == 'C' ? 'G' : 'C') : letter));

    private static IEnumerable<(int Start, int End)[]> BothWays(Mapper mapper, string read) =>
        mapper.Map(read, ReverseComplement(read)).Where(record => record.Kind != AlignmentKind.Secondary)
            .Select(Gene.IntronsOf);
}
