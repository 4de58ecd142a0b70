using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Overlapping;
using Syncmers.Tests.Alignment;
using static Syncmers.Tests.Overlapping.OverlapSamples;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Overlapping;

/// <summary>What each of the <see cref="OverlapOptions"/> changes.</summary>
public class OverlapOptionTests
{
    private readonly Random random = new(23);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Both_ways_lists_each_pair_under_both_reads_and_no_read_against_itself(bool areTargets)
    {
        SequenceRecord[] reads = [.. Draw(random, RandomBases(random, 30_000), 8, 0.02).Select(read => read.Record)];
        var search = new Search { Targets = areTargets ? reads : null };
        List<ReadAlignment> once = search.Run(reads).Overlaps;
        List<ReadAlignment> twice = (search with { Change = o => o with { BothWays = true } }).Run(reads).Overlaps;

        Assert.InRange(once.Count, 200, 2000);
        Assert.Equal(
            once.SelectMany(o => new[] { (o.ReadName, o.TargetName), (o.TargetName, o.ReadName) }).Order(),
            twice.Select(o => (o.ReadName, o.TargetName)).Order());
    }

    [Fact]
    public void The_least_score_and_seed_count_can_be_raised_and_lowered()
    {
        string shared = RandomBases(random, 26);
        string[] reads = [RandomBases(random, 900) + shared + "A", "C" + shared + RandomBases(random, 900)];
        ReadAlignment faint = Assert.Single(Find(reads, o => o with { MinChainScore = 0, MinSeedCount = 1 }));
        (int score, int seeds) = (faint.Score, faint.Evidence.Value.SeedCount);

        Assert.Empty(Find(reads, o => o));
        Assert.Single(Find(reads, o => o with { MinChainScore = score, MinSeedCount = seeds }));
        Assert.Empty(Find(reads, o => o with { MinChainScore = score + 1, MinSeedCount = seeds }));
        Assert.Empty(Find(reads, o => o with { MinChainScore = score, MinSeedCount = seeds + 1 }));
    }

    [Theory]
    [InlineData(800, 800, 5000, 2000, 1)]
    [InlineData(800, 800, 500, 2000, 2)]
    [InlineData(0, 800, 500, 2000, 2)]
    [InlineData(7000, 7000, 5000, 2000, 2)]
    [InlineData(7000, 7000, 10_000, 2000, 1)]
    [InlineData(0, 200, 5000, 150, 2)]
    [InlineData(0, 3000, 5000, 2000, 2)]
    [InlineData(0, 3000, 5000, 4000, 1)]
    public void A_gap_or_an_indel_over_its_limit_ends_an_overlap(
        int own, int other, int maxGap, int maxIndel, int count)
    {
        string left = RandomBases(random, 3000), right = RandomBases(random, 3000);
        string[] reads = [left + RandomBases(random, own) + right, left + RandomBases(random, other) + right];

        Assert.Equal(count, Find(reads, o => o with { MaxGap = maxGap, MaxIndel = maxIndel }).Count);
    }

    [Theory]
    [InlineData("ava-ont", 0.08, false)]
    [InlineData("ava-pb", 0.10, true)]
    [InlineData("ava-hifi", 0.01, false)]
    public void Aligned_overlaps_fit_the_bases_and_reach_the_ends_of_the_reads(string preset, double errors, bool eqx)
    {
        DrawnRead[] reads = Draw(random, RandomBases(random, 20_000), 8, errors);
        Dictionary<string, string> bases = reads.ToDictionary(read => read.Record.Name, read => read.Record.Sequence);
        var search = new Search(preset) { Change = o => o with { Align = true, Eqx = eqx } };
        List<ReadAlignment> overlaps = search.Find(reads);

        Assert.InRange(Recall(reads, overlaps), 0.97, 1);
        Assert.Distinct(Pairs(overlaps));
        Assert.All(overlaps, overlap =>
        {
            string query = bases[overlap.ReadName][overlap.ReadStart..overlap.ReadEnd];
            string target = bases[overlap.TargetName][overlap.TargetStart..overlap.TargetEnd];
            var scoring = Preset.Named(OverlapPreset.Named(preset).MappingName).Scoring;
            Assert.Equal(
                (overlap.Score, overlap.EditDistance.Value),
                Oracle.Rescore(overlap.Cigar, target, overlap.IsReverse ? ReverseComplement(query) : query, scoring));
            Assert.Equal(eqx, overlap.Cigar.Contains('='));
            Assert.InRange(Math.Min(overlap.Clips.Before, overlap.TargetStart), 0, 60);
            Assert.InRange(Math.Min(overlap.Clips.After, overlap.TargetLength - overlap.TargetEnd), 0, 60);
        });

        Search piecemeal = search with { Memory = 100_000, Threads = 3, BatchBases = 5000 };
        var shards = Enumerable.Range(1, 2).SelectMany(n => (piecemeal with { Shard = new Shard(n, 2) }).Find(reads));
        Assert.Equal(Lines(overlaps).Order(), Lines(shards).Order());
    }

    [Fact]
    public void An_alignment_with_a_target_spells_out_its_differences()
    {
        string left = RandomBases(random, 1000) + "C", right = "G" + RandomBases(random, 1000);
        var search = new Search
        {
            Targets = Named(["", left + "A" + right + "N" + left[..5]], "t"),
            Change = o => o with { Align = true, DifferenceText = true },
        };
        ReadAlignment overlap = Assert.Single(search.Run(Named([left + right + "N" + left[..5]])).Overlaps);

        Assert.Equal(("t1", "1001M1D1007M"), (overlap.TargetName, overlap.Cigar));
        Assert.Equal(":1001-a:1001*nn:5", overlap.GetTag("cs"));
    }

    [Fact]
    public void An_alignment_is_cut_where_the_reads_do_not_match()
    {
        string left = RandomBases(random, 3000), right = RandomBases(random, 3000);
        string[] reads = [left + RandomBases(random, 2000) + right, left + RandomBases(random, 2000) + right];

        Assert.All(
            Find(reads, o => o with { Align = true }), overlap => Assert.InRange(overlap.MatchCount, 3000, 6050));
        Assert.InRange(Find(reads, o => o with { Align = true }).Sum(overlap => overlap.MatchCount), 6000, 6050);
    }

    [Fact]
    public void Both_overlaps_of_two_very_long_reads_of_a_circle_are_aligned_to_the_base()
    {
        string circle = RandomBases(random, 460_000);
        var search = new Search { Memory = 1, BatchBases = 1_000_000, Change = o => o with { Align = true } };
        List<ReadAlignment> overlaps = search.Run(Named([circle, circle[10_000..] + circle[..10_000]])).Overlaps;

        Assert.Equal(
            [(10_000, "450000M"), (0, "10000M")], overlaps.Select(overlap => (overlap.ReadStart, overlap.Cigar)));
    }

    private static List<ReadAlignment> Find(string[] reads, Func<OverlapOptions, OverlapOptions> change) =>
        new Search { Change = change }.Run(Named(reads)).Overlaps;
}
