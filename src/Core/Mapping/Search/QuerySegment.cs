using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// The best chains of one segment of a very long read, in memory of their own. Segments are searched as if they
/// were reads, so they stay in cache, can go to other threads, and bound the time between two looks at Ctrl+C.
/// </summary>
internal sealed class QuerySegment
{
    public const int Length = 1 << 20;

    /// <summary>Beyond the candidates so many more chains are kept, as evidence against them.</summary>
    private const int RunnersUp = 32;

    private readonly List<(Chain Chain, Anchor[] Anchors)> chains;
    private readonly Interval stretch;

    /// <param name="all">The segment's chains, best first.</param>
    public QuerySegment(Interval stretch, SearchResult result, IReadOnlyList<Chain> all)
    {
        this.stretch = stretch;
        Reason = result.Reason;
        RepeatLength = result.RepeatLength;
        Chain[] listed = [.. result.Explanation.Candidates.ToArray().Select(candidate => candidate.Chain)];
        IEnumerable<Chain> others = all.Except(listed.Select(chain => chain.Whole)).Take(RunnersUp);
        chains = [.. listed.Concat(others).Select(chain => (chain, chain.Anchors.ToArray()))];
    }

    public UnmappedReason Reason { get; }

    public int RepeatLength { get; }

    /// <summary>The chains with their positions counted along a stretch that holds the segment.</summary>
    /// <param name="store">Receives their anchors.</param>
    public List<Chain> ChainsAlong(Interval whole, Buffer<Anchor> store)
    {
        List<Chain> moved = [];
        foreach ((Chain chain, Anchor[] anchors) in chains)
        {
            int first = store.Count;
            int shift = chain.IsReverse ? whole.End - stretch.End : stretch.Start - whole.Start;
            foreach (Anchor anchor in anchors)
            {
                store.Add(anchor with { Query = anchor.Query + shift });
            }

            moved.Add(new Chain(store, first, anchors.Length, chain.Contig, chain.IsReverse, chain.Score)
            {
                Evidence = chain.Evidence,
                IsLocal = chain.IsLocal,
            });
        }

        return moved;
    }
}
