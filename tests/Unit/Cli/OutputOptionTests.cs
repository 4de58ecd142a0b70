using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class OutputOptionTests : CommandScratch
{
    private const int Flag = 1, Cigar = 5, Bases = 9, Qualities = 10;

    [Theory]
    [InlineData("", "cg", null)]
    [InlineData("-c", "cg", "601M")]
    [InlineData("-c --eqx", "cg", "300=1X300=")]
    [InlineData("-c --MD", "MD", "300A300")]
    [InlineData("--cs", "cs", ":300*ac:300")]
    [InlineData("--cs=none", "cs", null)]
    [InlineData("--cs=none", "cg", "601M")]
    public void Tags_describe_the_alignment(string options, string tag, string? expected)
    {
        Reference(Genome.Insert(300, "A"));
        Reads(Genome[..600].Insert(300, "C"));

        Assert.Equal(expected, Assert.Single(Map(options)).Tag(tag));
    }

    [Theory]
    [InlineData("--cs=long")]
    [InlineData("-S")]
    public void The_long_cs_tag_spells_out_the_matches(string options) =>
        Assert.Equal("=" + Genome[1000..4000], Assert.Single(Map(options)).Tag("cs"));

    [Fact]
    public void Unmapped_reads_are_in_SAM_and_not_in_PAF_unless_asked_otherwise()
    {
        Reads("ACGT");

        Assert.Equal((1, 0), (Sam("").Length, Sam("--sam-hit-only").Length));
        Assert.Equal((0, 1), (Map("").Length, Map("--paf-no-hit").Length));
    }

    [Theory]
    [InlineData("", 1, 1000)]
    [InlineData("--secondary-seq", 2000, 1000)]
    [InlineData("-Y", 3000, 3000)]
    public void Further_records_hold_as_many_bases_as_asked(string options, int secondary, int supplementary)
    {
        Reference(Genome[..2000], Genome[..2000], Genome[5000..6000]);
        Reads(Genome[..2000] + Genome[5000..6000]);
        var lengths = Sam(options).ToDictionary(record => record[Flag], record => record[Bases].Length);

        Assert.Equal((secondary, supplementary), (lengths["256"], lengths["2048"]));
    }

    [Fact]
    public void Qualities_comments_and_the_read_group_go_into_SAM_as_asked()
    {
        File.WriteAllText(PathOf("reads.fa"), $"@r BC:Z:abc\n{Genome[..500]}\n+\n{new string('I', 500)}\n");
        string[] usual = Assert.Single(Sam("")), changed = Assert.Single(Sam(@"-Qy -R @RG\tID:run"));

        Assert.Equal((500, "*"), (usual[Qualities].Length, changed[Qualities]));
        Assert.Equal(["BC:Z:abc", "RG:Z:run"], changed[11..].Except(usual).Order());
    }

    [Fact]
    public void A_long_CIGAR_moves_to_a_tag()
    {
        string contig = RandomBases(Random, 1_200_000);
        Reference(contig);
        Reads(string.Concat(contig.Chunk(35).Select(piece => new string(piece[1..]))));

        Assert.DoesNotContain(Sam("")[0], field => field.StartsWith("CG:B:I", StringComparison.Ordinal));
        Assert.Matches(@"^\d+S\d+N$", Sam("-L")[0][Cigar]);
    }

    [Fact]
    public void The_header_names_Syncmers_and_the_command()
    {
        string program =
            Assert.Single(Lines(@"-a -R @RG\tID:it's"), line => line.StartsWith("@PG", StringComparison.Ordinal));

        Assert.Contains("\tPN:Syncmers\t", program);
        Assert.Contains("\tCL:syncmers ", program);
        Assert.EndsWith(@" -a -R '@RG\tID:it'\''s'", program);
    }

    [Fact]
    public void A_folder_stands_for_its_reads_but_not_for_the_reference_in_it() =>
        Assert.Equal(["r0"], Map("", $"ref.fa {Folder}").Select(record => record.Read));
}
