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

    /// <summary>Beyond the listed chains so many more are kept, as evidence against them.</summary>
    private const int Runners = 32;

    private readonly List<(Chain Chain, Anchor[] Anchors)> chains = [];
    private readonly Interval stretch;

    public QuerySegment(Interval stretch, ChainSet found, int repeatLength)
    {
        this.stretch = stretch;
        RepeatLength = repeatLength;
        HashSet<Chain> listed = [.. found.Listed.Select(chain => chain.Whole)];
        foreach (Chain chain in found.Listed.Concat(found.All.Where(chain => !listed.Contains(chain)).Take(Runners)))
        {
            chains.Add((chain, chain.Anchors.ToArray()));
        }
    }

    public int RepeatLength { get; }

    /// <summary>Adds the chains to those of the whole read.</summary>
    public void AddTo(ChainSet whole, int readLength)
    {
        Buffer<Anchor> store = whole.Chainer.Anchors;
        foreach ((Chain chain, Anchor[] anchors) in chains)
        {
            int shift = stretch.Mirrored(chain.IsReverse, readLength).Start;
            store.Add(anchors);
            foreach (ref Anchor anchor in store.Span[^anchors.Length..])
            {
                anchor.Query += shift;
            }

            whole.All.Add(new Chain(store, store.Count - anchors.Length, anchors.Length, chain.Contig, chain.IsReverse, chain.Score)
            {
                Evidence = chain.Evidence,
                IsDense = chain.IsDense,
            });
        }
    }
}
