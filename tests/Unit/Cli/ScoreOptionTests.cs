using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class ScoreOptionTests : CommandScratch
{
    /// <summary>The read has 1,998 matches, a mismatch, an N, and deletions of 1 and 100 bases.</summary>
    [Theory]
    [InlineData("", (2 * 1998) - 4 - 1 - 6 - 124)]
    [InlineData("-A3", (3 * 1998) - 4 - 1 - 6 - 124)]
    [InlineData("-B5", (2 * 1998) - 5 - 1 - 6 - 124)]
    [InlineData("--score-N 0", (2 * 1998) - 4 - 0 - 6 - 124)]
    [InlineData("--score-N=3", (2 * 1998) - 4 - 3 - 6 - 124)]
    [InlineData("-O5,56", (2 * 1998) - 4 - 1 - 7 - 156)]
    [InlineData("-O7", (2 * 1998) - 4 - 1 - 8 - 107)]
    [InlineData("-E3,2", (2 * 1998) - 4 - 1 - 7 - 224)]
    [InlineData("-x map-hifi", 1998 - 4 - 1 - 8 - 126)]
    public void The_score_follows_the_options(string options, int expected)
    {
        string changed = Substitute(Random, Genome[300..301], 1);
        string start = Genome[..300] + changed + Genome[301..600] + "N" + Genome[601..900];
        Reads(start + Genome[901..1400] + Genome[1500..2101]);

        Assert.Equal(expected, Assert.Single(Map($"-c {options}")).Score);
    }

    [Fact]
    public void An_alignment_under_the_least_score_is_dropped() =>
        Assert.Equal((1, 0), (Map("-c -s 5900").Length, Map("-c -s 6100").Length));

    [Fact]
    public void The_z_drop_decides_whether_a_foreign_stretch_is_crossed()
    {
        Reads(Genome[..3000] + RandomBases(Random, 600) + Genome[3600..6000]);

        Assert.Equal((2, 1), (Map("-c -z 100").Length, Map("-c -z 5000").Length));
    }
}
