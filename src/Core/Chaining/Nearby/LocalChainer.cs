using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Chaining;

/// <summary>
/// A local search: it chains the short k-mers that a stretch of the read shares with a stretch of the reference.
/// Windows are given on the contig and the strand of a chain that is known already.
/// </summary>
internal sealed class LocalChainer(PackedReference reference, ChainCosts costs, Chainer chainer, ChainJoiner joiner)
{
    private readonly LocalSeeder seeder = new(reference);
    private readonly List<Chain> found = [];
    private readonly Buffer<byte> shared = new();

    /// <summary>The chains in a window, best first, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Chain> Search(Chain known, ReadOnlySpan<byte> read, Window window, bool bothStrands)
    {
        found.Clear();
        Interval target = OnContig(known, window);
        if (target.Length < MinLocalScore || window.QueryLength < MinLocalScore)
        {
            return found;
        }

        int k = KmerLengthFor(Math.Max(target.Length, window.QueryLength));
        Seed(known, read, window, k, ThinningFor(known), bothStrands);

        // An exon may be little longer than a seed, and reach the score only when it is joined to the next.
        int minScore = costs.IsRna ? k + 4 : MinLocalScore;
        chainer.RunWithin(known.Contig, target.Start, minScore, 16 + (window.QueryLength / 100), found);
        joiner.Join(found);
        found.RemoveAll(static chain => chain.Score < MinLocalScore);
        return found;
    }

    /// <summary>
    /// How many short k-mers of a stretch of the read occur where a chain puts that stretch. Unlike a chain's score,
    /// this is the same for identical copies on either strand.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int CountShared(Chain chain, ReadOnlySpan<byte> read, Interval stretch)
    {
        Interval query = stretch.Mirrored(chain.IsReverse, read.Length);
        int before = Window.TargetReach(Math.Max(0, chain.Window.QueryStart - query.Start));
        int after = Window.TargetReach(Math.Max(0, query.End - chain.Window.QueryEnd));
        var window =
            new Window(chain.Window.TargetStart - before, chain.Window.TargetEnd + after, query.Start, query.End);
        Seed(chain, read, window, KmerLengthFor(stretch.Length), 1, bothStrands: false);
        Span<byte> isShared = shared.Cleared(query.Length);
        foreach (ref Hit hit in chainer.Hits.Span)
        {
            isShared[hit.Query - query.Start] = 1;
        }

        chainer.Hits.Clear();
        return isShared.Count((byte)1);
    }

    /// <summary>The shortest k that keeps chance hits to about one in a few hundred bases.</summary>
    private static int KmerLengthFor(int length) => Math.Clamp(((int)Math.Log2(length) / 2) + 5, 9, 15);

    /// <summary>
    /// Along a well-conserved chain matches are long, so one k-mer in several finds them. A short chain may only be
    /// lucky, and an exon has no k-mer to spare.
    /// </summary>
    private int ThinningFor(Chain chain)
    {
        if (chain.IsLocal || costs.IsRna)
        {
            return 1;
        }

        long points = (long)ThinningBases * chain.Score / (chain.Window.QueryLength + Flank);
        return 1 << BitOperations.Log2((uint)Math.Clamp(points, 1, MaxThinning));
    }

    /// <summary>
    /// Gives the chainer the hits in a window, with their places counted from its start on the contig.
    /// </summary>
    private void Seed(Chain known, ReadOnlySpan<byte> read, Window window, int k, int thinning, bool bothStrands)
    {
        Interval stretch = window.Query.Mirrored(known.IsReverse, read.Length);
        bool forward = bothStrands || !known.IsReverse;
        bool reverse = bothStrands || known.IsReverse;
        seeder.Load(read, stretch, k, thinning, forward, reverse);
        seeder.Search(known.Contig, OnContig(known, window), chainer.ReverseBit, chainer.Hits);
    }

    private Interval OnContig(Chain known, Window window)
    {
        Contig contig = reference.Contigs[known.Contig];
        return contig.IsCircular
            ? window.Target
            : new(Math.Max(0, window.TargetStart), Math.Min(contig.Length, window.TargetEnd));
    }
}
