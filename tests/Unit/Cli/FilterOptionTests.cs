using Syncmers.Cli;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Cli;

/// <summary>The options that leave out chains, or keep those that are otherwise left out.</summary>
public class FilterOptionTests : CommandScratch
{
    [Theory]
    [InlineData("", "r0 r1")]
    [InlineData("-m 500", "r0")]
    [InlineData("-c -m 500", "r0")]
    [InlineData("-n 80", "r0")]
    [InlineData("-c -n 80", "r0")]
    [InlineData("--for-only", "r0")]
    [InlineData("-c --rev-only", "r1")]
    public void Chains_are_kept_by_score_seeds_and_strand(string options, string expected)
    {
        Reads(Genome[..6000], ReverseComplement(Genome[9000..9300]));

        Assert.Equal(expected, string.Join(' ', Map(options).Select(record => record.Read)));
    }

    [Theory]
    [InlineData("-M 0.5", "S")]
    [InlineData("--mask-level 1", "P")]
    public void The_mask_level_tells_a_secondary_record_from_a_further_piece(string options, string expected)
    {
        Reference(Genome[..2200], Genome[200..2200]);
        Reads(Genome[..2800]);

        Assert.Equal(expected, Assert.Single(Map($"-c {options}"), record => record.Target == "c1").Tag("tp"));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("-f 5", false)]
    [InlineData("-f 50", true)]
    [InlineData("-U 2,5", false)]
    [InlineData("-U 50,5", true)]
    public void Seeds_over_a_count_are_not_used(string options, bool isMapped)
    {
        Reference([Genome[5000..], .. Enumerable.Repeat(Genome[..1000], 20)]);
        Reads(Genome[..1000]);

        Assert.Equal(isMapped, Map(options).Length > 0);
    }

    [Theory]
    [InlineData("--min-occ-floor 200", 200, null)]
    [InlineData("-U 200", 200, null)]
    [InlineData("-U 50,500", 50, 500)]
    [InlineData("-U 50,500 -f 1000,5000", 1000, 5000)]
    public void The_bounds_on_that_count_reach_the_mapper(string options, int? least, int? most)
    {
        var choices = new MappingChoices(Arguments.Read(options.Split(' ')), CommandPreset.Named("map-ont"));

        Assert.Equal(least, choices.OptionsWith(null).MinOccurrences);
        Assert.Equal(most, choices.OptionsWith(null).MaxOccurrences);
    }

    [Fact]
    public void All_chains_are_reported_however_weak()
    {
        Reference(Genome[..5000], Genome[..1000]);
        Reads(Genome[..5000]);

        Assert.Equal((1, 2), (Map("").Length, Map("-P").Length));
    }

    [Theory]
    [InlineData("", "c0-c0 c1-c1")]
    [InlineData("-P", "c0-c0 c0-c1 c1-c0 c1-c1")]
    [InlineData("-DP", "c0-c1 c1-c0")]
    [InlineData("-c -DP", "c0-c1 c1-c0")]
    [InlineData("-P --dual=no", "c0-c0 c0-c1 c1-c1")]
    [InlineData("-X", "c0-c1")]
    [InlineData("-X --dual=yes", "c0-c1 c1-c0")]
    public void A_set_is_compared_with_itself(string options, string expected)
    {
        Reference(Genome[..10_000], Genome[8000..20_000]);
        IEnumerable<string> pairs = Map(options, "ref.fa ref.fa").Select(record => $"{record.Read}-{record.Target}");

        Assert.Equal(expected, string.Join(' ', pairs.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void A_contig_that_skips_itself_still_finds_its_own_repeat()
    {
        Reference(Genome[..10_000] + Genome[2000..5000]);

        Assert.Equal(
            [2, 10], Map("-DP -x asm5", "ref.fa ref.fa").Select(record => (record.TargetStart + 500) / 1000).Order());
    }

    [Fact]
    public void Overlaps_with_an_option_of_the_mapper_are_found_by_the_mapper()
    {
        Reads(Genome[..6000], Genome[3000..9000]);
        string[] record = Assert.Single(Sam("-x ava-ont --sam-hit-only", "reads.fa reads.fa"));

        Assert.Equal(("r0", "r1"), (record[0], record[2]));
        Assert.Contains("3000M", record[5]);
    }

    [Fact]
    public void The_end_bonus_takes_an_alignment_over_a_mismatch_to_the_end()
    {
        Reads(Genome[1000..1998] + Substitute(Random, Genome[1998..1999], 1) + Genome[1999..2000]);

        Assert.Equal((998, 1000), (Map("-c")[0].ReadEnd, Map("-c --end-bonus 10")[0].ReadEnd));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData("-p 0.4", 2)]
    [InlineData("-p 0", 2)]
    public void A_secondary_record_needs_its_share_of_the_best_score(string options, int expected)
    {
        Reference(Genome[..2000], Genome[..1200]);
        Reads(Genome[..2000]);

        Assert.Equal(expected, Map($"-c {options}").Length);
    }
}
