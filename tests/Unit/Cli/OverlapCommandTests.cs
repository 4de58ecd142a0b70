using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class OverlapCommandTests : CommandScratch
{
    [Theory]
    [InlineData("", 1)]
    [InlineData("--dual=yes", 2)]
    [InlineData("--dual=no -X -e0", 1)]
    [InlineData("-m 2000", 1)]
    [InlineData("-m 3100", 0)]
    [InlineData("-n 3000", 0)]
    [InlineData("-c -s 6100", 0)]
    public void A_pair_is_listed_as_the_options_say(string options, int expected)
    {
        Reads(Genome[..6000], Genome[3000..9000]);

        Assert.Equal(expected, Overlaps(options).Length);
    }

    [Theory]
    [InlineData("", "cg", null)]
    [InlineData("-c", "cg", "3000M")]
    [InlineData("-c --eqx", "cg", "3000=")]
    [InlineData("--cs", "cs", ":3000")]
    [InlineData("-c -A3", "AS", "9000")]
    public void An_overlap_is_aligned_if_asked(string options, string tag, string? expected)
    {
        Reads(Genome[..6000], Genome[3000..9000]);

        Assert.Equal(expected, Assert.Single(Overlaps(options)).Tag(tag));
    }

    [Theory]
    [InlineData(1000, 1000, "-g 500")]
    [InlineData(0, 400, "-r 150")]
    public void A_gap_over_a_limit_ends_an_overlap(int inserted, int deleted, string options)
    {
        Reads(Genome[..8000], Genome[..3000] + RandomBases(Random, inserted) + Genome[(3000 + deleted)..8000]);

        Assert.True(Overlaps("").Max(overlap => overlap.ReadEnd - overlap.ReadStart) > 7000);
        Assert.True(Overlaps(options).Max(overlap => overlap.ReadEnd - overlap.ReadStart) < 5000);
    }

    [Fact]
    public void The_first_file_holds_the_targets()
    {
        Paf overlap = Assert.Single(Map("-x ava-pb"));

        Assert.Equal(("r0", "c0"), (overlap.Read, overlap.Target));
    }

    private Paf[] Overlaps(string options) => Map($"-x ava-ont {options}", "reads.fa reads.fa");
}
