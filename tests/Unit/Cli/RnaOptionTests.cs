using Syncmers.Tests.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class RnaOptionTests : CommandScratch
{
    /// <summary>The read has 399 matches and a mismatch.</summary>
    [Theory]
    [InlineData("-x splice", 399 - 2)]
    [InlineData("-x splice -B3", 399 - 3)]
    [InlineData("-x splice -A1 -B2 -O2,32 -E1,0", 399 - 2)]
    [InlineData("-x splice:hq", 399 - 4)]
    public void A_match_scores_one_as_in_minimap2(string options, int expected)
    {
        Reads(Genome[..200] + Substitute(Random, Genome[200..201], 1) + Genome[201..400]);

        Assert.Equal(expected, Assert.Single(Map($"-c {options}")).Score);
        Assert.Empty(Map($"-c {options} -s 450"));
    }

    [Theory]
    [InlineData("-x splice", true)]
    [InlineData("-x splice -G 500", false)]
    [InlineData("", false)]
    [InlineData("-un", false)]
    [InlineData("-uf", true)]
    [InlineData("-x map-hifi -ub", true)]
    [InlineData("--splice", true)]
    public void Introns_are_sought_when_an_option_asks_for_them(string options, bool isSpliced)
    {
        var gene = new Gene(Random, [400, 700, 400]);
        Reference(gene.Contig);
        Reads(gene.Transcript);

        Assert.Equal(isSpliced, Map($"-c {options}")[0].Cigar == "400M700N400M");
    }

    [Theory]
    [InlineData("-uf", false, true)]
    [InlineData("-uf", true, false)]
    [InlineData("-ur", false, false)]
    [InlineData("-ur", true, true)]
    [InlineData("-ub", false, true)]
    [InlineData("-ub", true, true)]
    [InlineData("-un", false, false)]
    public void Only_the_given_strand_of_the_transcript_is_tried(string options, bool isReversed, bool isTold)
    {
        var gene = new Gene(Random, [400, 700, 400]);
        Reference(gene.Contig);
        Reads(isReversed ? ReverseComplement(gene.Transcript) : gene.Transcript);

        Assert.Equal(isTold, Map($"-cx splice {options}")[0].Tag("ts") == (isReversed ? "-" : "+"));
    }

    /// <summary>The read leaves its exon two bases before the donor.</summary>
    [Theory]
    [InlineData("-C9", "200M2D700N200M")]
    [InlineData("-C0", "200M702N200M")]
    [InlineData("-un", "200M702N200M")]
    public void Splice_sites_weigh_as_much_as_asked(string options, string expected)
    {
        var gene = new Gene(Random, [200, 700, 200]);
        Reference(gene.Contig.Insert(1200, "TT"));
        Reads(Noisy(gene));

        Assert.Equal(expected, Assert.Single(Map($"-cx splice {options}")).Cigar);
    }

    /// <summary>The annotation has an acceptor six bases before the one that the read uses.</summary>
    [Theory]
    [InlineData("", "700N")]
    [InlineData("--junc-bed introns.bed --junc-bonus 0", "700N")]
    [InlineData("--junc-bed introns.bed --junc-bonus 30", "694N")]
    public void A_known_intron_gains_its_bonus(string options, string expected)
    {
        var gene = new Gene(Random, [200, 700, 200], acceptor: "TTTCTTTTCCAGTTTCAG");
        Reference(gene.Contig);
        Reads(Noisy(gene));
        File.WriteAllText(PathOf("introns.bed"), "c0\t1200\t1894\ti\t0\t+\n");

        Assert.Contains(expected, Assert.Single(Map($"-cx splice {options}")).Cigar);
    }

    /// <summary>The transcript with errors far from any intron.</summary>
    private string Noisy(Gene gene) =>
        gene.Transcript[..20] + Substitute(Random, gene.Transcript[20..100], 0.08) + gene.Transcript[100..];
}
