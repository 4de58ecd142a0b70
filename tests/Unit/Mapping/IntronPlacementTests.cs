using Syncmers.Alignment;
using Syncmers.Records;
using static Syncmers.Tests.Mapping.TranscriptEndTests;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>The rules by which an intron's ends, the exons between introns and the strand are chosen.</summary>
public class IntronPlacementTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(1600, 1200)]
    [InlineData(26, 1206)]
    public void The_noisier_the_read_the_more_a_splice_site_counts_against_its_bases(int spacing, int start)
    {
        // The read leaves its exon six bases before the donor. Its errors lie far from there.
        var gene = new Gene(random, [200, 700, 1500], donor: "GTACCC");
        using var mapper = new Mapper("splice:hq", [gene.Contig.Insert(1200, "TTTCTC")]);
        string read = WithoutSeeds(gene.Transcript, 300, 1700, spacing);

        Assert.Equal([(start, 1906)], Gene.IntronsOf(Assert.Single(mapper.Map(read))));
    }

    [Fact]
    public void A_gene_that_never_has_the_usual_sites_is_believed_in_a_read_with_errors()
    {
        // The last intron would end with a fair acceptor if the read had lost three bases.
        var gene = new Gene(random, [150, 900, 150, 800, 150, 700, 150, 900, 150, 600, 400], "GTGCG", "GAGAACAGACCAC");
        using var mapper = new Mapper("splice:hq", [gene.Contig[..5635] + "ATCTGTATTCAGCTT" + gene.Contig[5650..]]);
        string read = WithoutSeeds(gene.Transcript, 900, 1000, 100);

        Assert.Equal(gene.Introns, Gene.IntronsOf(Assert.Single(mapper.Map(read))));
    }

    [Fact]
    public void An_intron_that_starts_as_the_next_exon_does_is_placed_at_its_sites()
    {
        for (int n = 0; n < 20; n++)
        {
            // Seeds run into the intron, and the read fits as well if the intron starts twelve bases later.
            string left = RandomBases(random, 200), right = "GTAAGT" + RandomBases(random, 200);
            string intron = right[..12] + RandomBases(random, 476) + "TTTCTTTTCCAG";
            using var mapper = new Mapper("splice", [left + intron + right]);

            Assert.Equal([(200, 700)], Gene.IntronsOf(Assert.Single(mapper.Map(left + right))));
        }
    }

    [Theory]
    [InlineData(12)]
    [InlineData(7)]
    public void Several_exons_in_a_row_are_found_without_seeds(int spacing)
    {
        var gene = new Gene(random, [300, 3000, 70, 9000, 70, 5000, 70, 800, 300]);
        using var mapper = new Mapper("splice:hq", [gene.Contig]);
        string read = Substitute(random, gene.Transcript[..250], 0.03) + gene.Transcript[250..];
        read = WithoutSeeds(read, 300, 510, spacing);

        Assert.Equal(gene.Introns, Gene.IntronsOf(Assert.Single(mapper.Map(read))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_exon_of_three_bases_needs_an_annotation(bool isKnown)
    {
        var gene = new Gene(random, [200, 900, 3, 700, 200]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        With(mapper, isKnown ? gene.Introns : []);
        string read = Substitute(random, gene.Transcript[..150], 0.05) + gene.Transcript[150..];

        Assert.Equal(isKnown ? gene.Introns : [(1200, 2803)], Gene.IntronsOf(Assert.Single(mapper.Map(read))));
    }

    [Fact]
    public void Known_sites_pair_as_the_annotation_has_them()
    {
        // The read fits two introns alike, three bases apart. All four sites are known, but only one of the pairs.
        string left = RandomBases(random, 200), right = RandomBases(random, 200);
        using var mapper = new Mapper("splice", [left + "GTAGTA" + RandomBases(random, 494) + "GTA" + right]);
        foreach (int shift in (int[])[0, 3])
        {
            With(mapper, [(200 + shift, 700 + shift), (203 - shift, 500), (400, 703 - shift)]);
            ReadAlignment record = Assert.Single(mapper.Map(left + "GTA" + right));

            Assert.Equal([(200 + shift, 700 + shift)], Gene.IntronsOf(record));
        }
    }

    [Fact]
    public void An_accurate_read_shows_a_new_site_beside_a_known_one()
    {
        var gene = new Gene(random, [200, 700, 200], acceptor: "TTTCTTTTCCAGTTCAG");
        using var mapper = new Mapper("splice:hq", [gene.Contig]);
        With(mapper, [(1200, 1895)]);
        string read = WithoutSeeds(gene.Transcript, 50, 90, 40);

        Assert.Equal(gene.Introns, Gene.IntronsOf(Assert.Single(mapper.Map(read))));
    }

    [Fact]
    public void Bases_that_fit_nowhere_are_an_insertion_beside_the_intron()
    {
        var gene = new Gene(random, [300, 2000, 300]);
        using var mapper = new Mapper("splice:hq", [gene.Contig]);
        ReadAlignment record = Assert.Single(mapper.Map(gene.Transcript.Insert(300, RandomBases(random, 150))));

        Assert.Equal(gene.Introns, Gene.IntronsOf(record));
        Assert.Contains("150I", record.Cigar);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("AAAAAAAAAAAAAAAAAAAAAAAAA", "+")]
    public void Where_the_intron_fits_both_strands_only_a_tail_tells(string tail, string? strand)
    {
        // The intron and the bases around it are their own reverse complement.
        string half = "CAG" + "GTAAGT" + RandomBases(random, 300);
        string left = RandomBases(random, 200), right = RandomBases(random, 200) + "CC";
        using var mapper = new Mapper("splice", [left + half + ReverseComplement(half) + right]);

        Assert.Equal(strand, Assert.Single(mapper.Map(left + "CAGCTG" + right + tail)).TranscriptStrand);
    }

    [Fact]
    public void The_strand_is_told_by_an_intron_that_only_the_search_finds()
    {
        var gene = new Gene(random, [300, 700, 16]);
        using var mapper = new Mapper("splice:hq", [ReverseComplement(gene.Contig)]);
        ReadAlignment record = Assert.Single(mapper.Map(gene.Transcript));

        Assert.Equal(gene.MirroredIntrons, Gene.IntronsOf(record));
        Assert.Equal("+", record.TranscriptStrand);
    }

    [Fact]
    public void Introns_of_the_usual_lengths_cost_least_for_each_doubling()
    {
        int[] lengths = [20, 64, 128, 8192, 16_384];

        Assert.Equal([53, 31, 33, 45, 49], lengths.Select(Intron.CostOf));
    }

    private static void With(Mapper mapper, (int Start, int End)[] known)
    {
        var introns = new KnownIntrons(known.Select(intron => new KnownIntron(0, intron.Start, intron.End, 1)));
        var preset = mapper.Options.Preset with { Splicing = mapper.Options.Preset.Splicing with { Known = introns } };
        mapper.Options = mapper.Options with { Preset = preset };
    }
}
