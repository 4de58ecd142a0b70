using Syncmers.Theory;

namespace Syncmers.Tests.Theory;

public class MetricsTests
{
    private static readonly byte[] RandomBases = SubstitutedBases.Random(2_000_000, 7);

    [Theory]
    [InlineData("syncmer k=15 s=7 at=3,7")]
    [InlineData("syncmer k=21 s=9 at=1,2,8 downsample=2.5")]
    [InlineData("open k=19 s=11")]
    [InlineData("closed k=15 s=8 downsample=2")]
    [InlineData("open k=24 s=7 prefix=11")]
    [InlineData("mincode k=15 c=5.5")]
    [InlineData("modulo k=15 c=3 downsample=2")]
    [InlineData("abn k=17 n=2")]
    [InlineData("abn k=17 n=1 downsample=1.5")]
    [InlineData("words k=17 set=W4")]
    [InlineData("words k=17 set=W8 downsample=1.5")]
    [InlineData("words k=13 set=ac,ryt,ggr")]
    public void Theory_agrees_with_simulation(string text)
    {
        var scheme = new SelectionScheme(text + " strand=forward");
        SchemeMetrics exact = SchemeTheory.Exact(scheme, 0.06)!;
        SchemeMetrics simulated = Simulate(scheme, 0.06);
        AssertNear(exact.Compression, simulated.Compression, 0.015);
        AssertNear(exact.Conservation, simulated.Conservation, 0.015);
        AssertNear(exact.L2, simulated.L2, 0.02);
        AssertNear(exact.P90!.Value, simulated.P90!.Value, 0.04);
        Assert.All(exact.Spread.Zip(simulated.Spread), pair => Assert.Equal(pair.First, pair.Second, 0.008));
        Assert.All(exact.DistanceDistribution.Zip(simulated.DistanceDistribution), pair => Assert.Equal(pair.First, pair.Second, 0.006));
    }

    [Theory]
    [InlineData("syncmer k=15 s=5 at=3,9", 0.15)]
    [InlineData("open k=15 s=5 at=1", 0)]
    [InlineData("open k=11 s=8 downsample=60", 0)]
    [InlineData("open k=21 s=11 downsample=9", 0.001)]
    [InlineData("mincode k=9 c=4", 0.2)]
    [InlineData("words k=25 set=W8", 0.05)]
    public void The_summed_figures_follow_from_the_distance_distribution(string text, double rate)
    {
        SchemeMetrics metrics = SchemeTheory.Exact(new SelectionScheme(text), rate)!;
        double density = Math.Pow(1 - rate, metrics.K) / metrics.Compression;
        double Moment(int power) => metrics.DistanceDistribution.Select((chance, i) => density * chance * Math.Pow(Math.Max(0, i + 1 - metrics.K), power)).Sum();
        AssertNear(1, metrics.DistanceDistribution.Sum(), 1e-6);
        AssertNear(metrics.L, Moment(1), 1e-4);
        AssertNear(metrics.L2, Math.Sqrt(Moment(2)), 1e-4);
        AssertNear(metrics.Conservation, CleanRuns.Conservation([.. metrics.Spread], rate), 1e-12);
        Assert.InRange(metrics.ConservationUpperBound, metrics.Conservation, 1);
    }

    [Fact]
    public void The_geometric_tail_continues_the_recursion()
    {
        SpreadCurve shorter = SyncmerSpread.Forward(11, [3, 9], 0.05, 200);
        AssertNear(SyncmerSpread.Forward(11, [3, 9], 0.05).Miss(320), shorter.Miss(320), 1e-9);
    }

    [Fact]
    public void Sparse_schemes_keep_their_accuracy()
    {
        // Distances are geometric without mutation, and nearly so where conserved k-mers are rare.
        Assert.Equal((long)Math.Ceiling(Math.Log(0.1) / Math.Log(1 - 1e-5)), SchemeTheory.Exact(new("mincode k=21 c=100000"), 0)!.P90);
        SchemeMetrics rare = SchemeTheory.Exact(new("mincode k=64 c=1000"), 0.3)!;
        double density = Math.Pow(0.7, 64) / 1000;
        AssertNear(64 * density, rare.Conservation, 0.01);
        AssertNear(Math.Sqrt(2 / density), rare.L2, 0.01);
        AssertNear(Math.Log(10) / density, rare.P90!.Value, 0.01);
    }

    [Theory]
    [InlineData("closed k=15 s=5", 0, 10L)]
    [InlineData("minimizer k=15 w=19", 0, 19L)]
    [InlineData("mincode k=15 c=1", 0, 1L)]
    [InlineData("words k=15 set=rr,ry,yy", 0, 2L)]
    [InlineData("closed k=15 s=5", 0.01, null)]
    [InlineData("open k=15 s=13", 0, null)]
    public void Only_a_window_guarantee_limits_the_distance(string text, double rate, long? longest) =>
        Assert.Equal(longest, SchemeTheory.Exact(new SelectionScheme(text), rate)!.P100);

    [Theory]
    [InlineData("minimizer k=15 w=10")]
    [InlineData("miniception k=15 w=10")]
    [InlineData("open k=15 s=9 circular")]
    [InlineData("open k=15 s=9 window=12")]
    [InlineData("open k=15 s=9 hpc")]
    [InlineData("open k=15 s=9 order=lex")]
    public void Has_no_formula_for(string text) => Assert.Null(SchemeTheory.Exact(new SelectionScheme(text), 0.1));

    [Fact]
    public void A_trial_counts_gaps_at_the_ends_and_breaks_at_other_letters()
    {
        // The k-mers that start with A stand at 2, 3 and 10 of the first stretch, and at 0 of the second.
        var trial = new SchemeTrial(new SelectionScheme("abn k=3 n=0"), 0, 1);
        trial.Add(TestData.Bytes("NCCAACCCCCCACCGNNACCCC"));
        SchemeMetrics metrics = trial.ToMetrics("Measured", "text");
        Assert.Equal((4L, 4L, 7L, 15 / 4.0), (metrics.SelectedCount!.Value, metrics.ConservedCount!.Value, metrics.P100!.Value, metrics.Compression));
        Assert.Equal(10 / 19.0, metrics.Conservation, 1e-12);
        Assert.Equal(Math.Sqrt((4 + 16 + 1 + 4) / 19.0), metrics.L2, 1e-12);
        Assert.Equal([0.5, 0, 0, 0, 0, 0, 0.5], metrics.DistanceDistribution);
    }

    [Theory]
    [InlineData(15, 5.5, 0.15)]
    [InlineData(15, 10, 0.15)]
    [InlineData(19, 12, 0.05)]
    public void The_search_reports_what_each_strand_mode_achieves(int k, double compression, double rate)
    {
        List<SchemeMetrics> ranked = [.. new SchemeSearch(k, compression, rate, null).Rank(false, default)];
        SchemeMetrics canonical = ranked.First(metrics => metrics.Scheme.EndsWith("strand=kmer", StringComparison.Ordinal));
        double[] achieved = [.. new[] { ranked[0], canonical }.Select(metrics => Simulate(new(metrics.Scheme), rate).L2)];
        AssertNear(ranked[0].L2, achieved[0], 0.02);
        AssertNear(canonical.L2, achieved[1], 0.025);
        Assert.True(achieved[0] < achieved[1]);
    }

    [Theory]
    [InlineData(13, 3.4)]
    [InlineData(14, 4.9)]
    [InlineData(15, 14)]
    public void No_scheme_with_more_downsampling_beats_the_search(int k, double compression)
    {
        double best = (
            from window in Enumerable.Range(2, k - 5)
            from set in Enumerable.Range(1, (1 << window) - 1)
            let positions = Enumerable.Range(1, window).Where(position => ((set >> (position - 1)) & 1) == 1).ToArray()
            where positions.Length <= 3 && window <= compression * positions.Length
            select new GapModel(SyncmerSpread.Forward(window, positions, window / compression / positions.Length), k, 0.1).L2).Min();
        AssertNear(best, new SchemeSearch(k, compression, 0.1, StrandMode.Forward).Rank(false, default).First().L2, 1e-4);
    }

    [Fact]
    public void The_search_reports_each_scheme_that_it_judges()
    {
        List<(long Judged, double? Share)> reports = [];
        int count = new SchemeSearch(13, 4, 0.1, null) { Progress = (judged, share) => reports.Add((judged, share)) }.Rank(false, default).Count();
        Assert.Equal(count, reports.Count);
        Assert.Equal((count, 1.0), reports[^1]);
    }

    private static SchemeMetrics Simulate(SelectionScheme scheme, double rate)
    {
        var trial = new SchemeTrial(scheme, rate, 7);
        trial.Add(RandomBases);
        return trial.ToMetrics("Simulated", "random bases");
    }

    private static void AssertNear(double expected, double actual, double share) => Assert.InRange(actual, expected * (1 - share), expected * (1 + share));
}
