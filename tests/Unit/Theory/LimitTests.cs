using Syncmers.Theory;

namespace Syncmers.Tests.Theory;

/// <summary>Schemes and sequences at the edge of what can be measured.</summary>
public class LimitTests
{
    [Fact]
    public void Percentiles_take_in_distances_too_long_to_be_listed()
    {
        var tally = new GapTally();
        Assert.Null(tally.Percentile(90));

        Array.ForEach([0, 50_000, 50_010, 70_010, 70_030], start => tally.Add(start, start + 5));
        Assert.Equal(
            [10, 20, 20_000, 50_000], new[] { 25, 50, 75, 100 }.Select(percent => tally.Percentile(percent).Value));
    }

    [Fact]
    public void The_shortest_and_densest_search_still_has_a_candidate() =>
        Assert.NotEmpty(new SchemeSearch(5, 1, 0.1, StrandMode.Smer).Rank(false, default));
}
