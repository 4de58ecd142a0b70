using Syncmers.Chaining;
using Syncmers.Seeding;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Chaining;

public class SensitivePartsTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData("", 0)]
    [InlineData("T", 1)]
    [InlineData("TG", 2)]
    public void Each_form_of_a_gapped_seed_forgives_its_own_error(string gap, int skip)
    {
        int sixSix = GappedShapes.SixSix(Word("GATTACACCGTAG"), 1);
        int fourFourFour = GappedShapes.FourFourFour(Word("GATTACCGTAAGCT"), 1, 1);
        for (int form = 0; form < 3; form++)
        {
            Assert.Equal(form == skip, GappedShapes.SixSix(Word($"GATTAC{gap}CCGTAG"), form) == sixSix);
            Assert.Equal(form == skip, GappedShapes.FourFourFour(Word($"GATT{gap}CCGTAAGCT"), form, 1) == fourFourFour);
            Assert.Equal(form == skip, GappedShapes.FourFourFour(Word($"GATTACCGT{gap}AGCT"), 1, form) == fourFourFour);
        }
    }

    [Fact]
    public void The_most_votes_go_to_the_true_diagonal()
    {
        string genome = RandomBases(random, 100_000);
        using SyncmerIndex index = IndexData.Build(IndexData.Options(), genome);
        var voter = new HoughVoter(GappedIndexes.For(index, default), genome.Length);
        byte[] read = Bytes(RandomBases(random, 500) + Mutate(random, genome[60_000..62_000], 0.25));
        List<Region> regions = [];
        voter.Vote(read, false, new Interval(500, 2400), 4, regions);

        Assert.InRange(regions.MaxBy(region => region.Votes).Diagonal, 59_500 - voter.BinWidth, 59_500 + voter.BinWidth);
    }

    [Fact]
    public void A_walk_runs_over_a_mismatch_and_keeps_its_longest_match()
    {
        List<GraphWalk> walks = [];
        new KmerGraph().Walk("GATTACAGCCTGAATCGTTGC"u8, "GATTACAGACTGAATCGTTGC"u8, -5, 5, walks);

        Assert.Equal(new GraphWalk(new Window(0, 21, 0, 21), 20, new Anchor(9, 9, 12)), Assert.Single(walks));
    }

    [Fact]
    public void LCSk_covers_as_much_as_the_best_subset_in_order()
    {
        for (int round = 0; round < 100; round++)
        {
            List<GraphWalk> walks = [.. Enumerable.Range(0, 8).Select(_ => Walk(random.Next(150), random.Next(150), random.Next(13, 40))).OrderBy(walk => walk.Span.TargetEnd)];
            int best = Enumerable.Range(0, 256).Select(subset => walks.Where((_, n) => (subset >> n & 1) != 0).ToList()).Where(IsInOrder).Max(WalkFilter.Covered);
            List<GraphWalk> kept = WalkFilter.LongestCommonSubsequence(walks);

            Assert.True(IsInOrder(kept));
            Assert.Equal(best, WalkFilter.Covered(kept));
        }
    }

    [Fact]
    public void The_fit_keeps_a_drift_and_drops_walks_far_off_the_line()
    {
        GraphWalk[] line = [.. Enumerable.Range(1, 9).Select(n => Walk(1000 + (110 * n), 100 * n, 20))];
        List<GraphWalk> walks = [Walk(500, 0, 30), .. line, Walk(2600, 1000, 30)];
        WalkFilter.DropOutliers(walks);

        Assert.Equal(line, walks);
    }

    private static uint Word(string bases)
    {
        RollingWord word = default;
        Array.ForEach(Bytes(bases.PadRight(GappedShapes.WordLength, 'A')), letter => word.Push(letter));
        return word.Value;
    }

    private static GraphWalk Walk(int target, int query, int length) =>
        new(new Window(target, target + length, query, query + length), length, new Anchor(target, query, length));

    private static bool IsInOrder(List<GraphWalk> walks) =>
        walks.Zip(walks.Skip(1)).All(pair => pair.First.Span.TargetEnd <= pair.Second.Span.TargetStart && pair.First.Span.QueryEnd <= pair.Second.Span.QueryStart);
}
