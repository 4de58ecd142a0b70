using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

public class ChainOptionTests : CommandScratch
{
    [Theory]
    [InlineData("-k 17", "minimizer k=17 w=10 order")]
    [InlineData("-w7 -x asm5", "minimizer k=19 w=7 order")]
    [InlineData("-H", "minimizer k=15 w=10 hpc")]
    [InlineData("-k17 -x map-pb", "minimizer k=17 w=10 hpc")]
    public void Seeds_are_the_minimizers_that_are_asked_for(string options, string expected) =>
        Assert.Contains(Lines($"-a {options}"), line => line.Contains($"scheme {expected}"));

    /// <summary>The counts are those of minimap2.</summary>
    [Theory]
    [InlineData("", 1, 1, 1)]
    [InlineData("-g 500", 1, 1, 1)]
    [InlineData("-r 200", 1, 1, 1)]
    [InlineData("-r 200,200", 1, 2, 2)]
    [InlineData("-r 100,1k -g 500", 2, 2, 1)]
    [InlineData("--no-long-join", 1, 2, 1)]
    [InlineData("--no-long-join -r 100", 1, 2, 2)]
    [InlineData("--no-long-join -g 1000", 2, 2, 1)]
    public void Gaps_over_the_limits_divide_a_read(string options, int foreign, int longDeletion, int shortDeletion)
    {
        Reads(
            Genome[..3000] + RandomBases(Random, 2000) + Genome[5000..8000],
            Genome[10_000..13_000] + Genome[16_000..19_000],
            Genome[10_000..13_000] + Genome[13_300..16_000]);

        Assert.Equal(
            [foreign, longDeletion, shortDeletion],
            Map(options).CountBy(record => record.Read).Select(read => read.Value));
    }

    [Theory]
    [InlineData("", 6)]
    [InlineData("-N 2", 3)]
    [InlineData("-N 0", 1)]
    [InlineData("--secondary=no -N 4", 1)]
    [InlineData("-x asm5", 9)]
    [InlineData("-N 2 -p 0", 9)]
    [InlineData("-N 2 -p 0 --secondary=no", 1)]
    public void Secondary_records_are_limited_by_count(string options, int expected)
    {
        Reference([.. Enumerable.Repeat(Genome[..2000], 9)]);
        Reads(Genome[..2000]);

        Assert.Equal(expected, Map($"-c {options}").Length);
    }
}
