using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Spends dense, short seeds on the few places that need them: weak chains, long holes and bare ends.</summary>
internal sealed class Reseeder(PackedReference reference, ChainCosts costs, Chainer chainer, ChainJoiner joiner)
{
    /// <summary>The local score that bears a weak chain out.</summary>
    public const int ConfirmedScore = 70;

    /// <summary>A shorter bare end is left to the alignment's extension.</summary>
    public const int MinStretch = 80;

    /// <summary>The least score of a local chain. Unrelated sequence rarely reaches it.</summary>
    private const int MinScore = 45;

    /// <summary>How far to each side of a weak chain is searched.</summary>
    private const int Flank = 1500;

    /// <summary>A stretch without anchors is searched if it is this many times the chain's mean spacing.</summary>
    private const int ImprobableSpacings = 7;

    /// <summary>However sparse the chain, searching a hole of this length costs less than aligning it blindly.</summary>
    private const int LongHole = 500;

    /// <summary>The most of a bare end that one search takes.</summary>
    private const int MaxStretch = 6000;

    /// <summary>The longest deletion that is looked for beyond a chain's end.</summary>
    private const int DeletionReach = 10500;

    /// <summary>A local search takes one k-mer in as many as the chain scores points in so many bases, up to a limit.</summary>
    private const int StepBases = 24;
    private const int MaxStep = 4;

    private readonly LocalSeeder seeder = new(reference);
    private readonly List<Chain> local = [];
    private readonly Buffer<Anchor> filled = new();
    private readonly Buffer<byte> shared = new();

    /// <summary>Chains the surroundings of a weak chain afresh. Returns null if they do not bear it out.</summary>
    /// <param name="within">The part of the read that may be used.</param>
    public Chain? Confirm(Chain chain, ReadOnlySpan<byte> read, Interval within)
    {
        Window window = chain.Window;
        Interval allowed = within.Mirrored(chain.IsReverse, read.Length);
        int before = Math.Clamp(window.QueryStart - allowed.Start, 0, Flank);
        int after = Math.Clamp(allowed.End - window.QueryEnd, 0, Flank);

        // Exons are short, so in RNA less is asked, and the neighbouring ones are sought too.
        int introns = Math.Min(costs.MaxIntron, DeletionReach);
        Search(chain, read, new Window(
            window.TargetStart - Window.TargetReach(before) - introns, window.TargetEnd + Window.TargetReach(after) + introns, window.QueryStart - before, window.QueryEnd + after), bothStrands: false);
        foreach (Chain found in local)
        {
            if (found.IsReverse == chain.IsReverse && found.Score >= (introns > 0 ? MinScore : ConfirmedScore))
            {
                found.Evidence = chain.Evidence;
                return found;
            }
        }

        return null;
    }

    /// <summary>Adds anchors to the holes that chance does not explain. Inversions found there go to <paramref name="chains"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillHoles(Chain chain, ReadOnlySpan<byte> read, List<Chain> chains, CancellationToken cancellation)
    {
        int suspicious = Math.Clamp(ImprobableHole(chain), 250, LongHole);
        int copied = 0;
        filled.Clear();
        for (int at = chain.NextHole(1, suspicious); at < chain.Count; at = chain.NextHole(at + 1, suspicious))
        {
            Anchor left = chain.Anchors[at - 1];
            Anchor right = chain.Anchors[at];
            if (right.Target - left.Target < suspicious)
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            Search(chain, read, new Window(left.Target + left.Span, right.Target, left.Query + left.Span, right.Query));
            if (local.Count == 0)
            {
                continue;
            }

            Chain found = local[0];
            found.Evidence = 0;
            if (found.IsReverse != chain.IsReverse)
            {
                chains.Add(found);
            }
            else if (found.Detour(left, right) <= 2 * found.Score && found.Window.TargetEnd <= right.Target)
            {
                filled.Add(chain.Anchors[copied..at]);
                foreach (Anchor anchor in found.Anchors)
                {
                    filled.Add(anchor with { Sum = left.Sum });
                }

                copied = at;
            }
        }

        if (copied > 0)
        {
            filled.Add(chain.Anchors[copied..]);
            chainer.Anchors.Add(filled.Span);
            chain.SetAnchors(chainer.Anchors.Count - filled.Count, filled.Count);
        }
    }

    /// <summary>Looks for the rest of the read beyond one end of a chain, past a deletion or an insertion if need be.</summary>
    /// <param name="bare">The stretch of the read, next to the chain, that nothing covers.</param>
    [MethodImpl(Jit.Hot)]
    public Chain? FindSequel(Chain chain, ReadOnlySpan<byte> read, Interval bare)
    {
        Window window = chain.Window;
        if (bare.Length < Math.Max(MinStretch, ImprobableHole(chain)))
        {
            return null;
        }

        Interval tail = bare.Mirrored(chain.IsReverse, read.Length);
        int length = Math.Min(tail.Length, MaxStretch);
        int reach = length + DeletionReach;
        Search(chain, read, tail.End > window.QueryEnd
            ? new Window(window.TargetEnd, window.TargetEnd + reach, window.QueryEnd, Math.Min(tail.End, window.QueryEnd + length))
            : new Window(window.TargetStart - reach, window.TargetStart, Math.Max(tail.Start, window.QueryStart - length), window.QueryStart));

        // A true sequel is about as well conserved as the chain; a repeat that happens to lie near is not.
        Chain? best = null;
        int bestGain = 0;
        foreach (Chain found in local)
        {
            int shift = tail.End > window.QueryEnd ? found.Anchors[0].Diagonal - chain.Anchors[^1].Diagonal : found.Anchors[^1].Diagonal - chain.Anchors[0].Diagonal;
            int gain = found.Score - costs.Large(found.IsReverse != chain.IsReverse ? -length : tail.End > window.QueryEnd ? shift : -shift, 0);
            if (gain > bestGain && 2L * found.Score * window.QueryLength >= (long)chain.Score * found.Window.QueryLength)
            {
                (best, bestGain, found.Evidence) = (found, gain, 0);
            }
        }

        return best;
    }

    /// <summary>
    /// How many short k-mers of a stretch of the read occur where a chain puts that stretch. Unlike a chain's score,
    /// this is the same for identical copies on either strand.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int CountShared(Chain chain, ReadOnlySpan<byte> read, Interval stretch)
    {
        Window window = chain.Window;
        Interval query = stretch.Mirrored(chain.IsReverse, read.Length);
        Seed(chain, read, new Window(
            window.TargetStart - Window.TargetReach(Math.Max(0, window.QueryStart - query.Start)), window.TargetEnd + Window.TargetReach(Math.Max(0, query.End - window.QueryEnd)), query.Start, query.End),
            KFor(stretch.Length), 1, bothStrands: false);
        Span<byte> isShared = shared.Cleared(query.Length);
        foreach (ref Hit hit in chainer.Hits.Span)
        {
            isShared[hit.Query - query.Start] = 1;
        }

        chainer.Hits.Clear();
        return isShared.Count((byte)1);
    }

    /// <summary>The shortest k that keeps chance hits to about one in a few hundred bases.</summary>
    private static int KFor(int length) => Math.Clamp(((int)Math.Log2(length) / 2) + 5, 9, 15);

    /// <summary>Along a well-conserved chain matches are long, so few k-mers find them. A short chain may be lucky, and an exon has none to spare.</summary>
    private int StepFor(Chain chain) => chain.IsDense || costs.MaxIntron > 0 ? 1
        : 1 << BitOperations.Log2((uint)Math.Clamp((long)StepBases * chain.Score / (chain.Window.QueryLength + Flank), 1, MaxStep));

    [MethodImpl(Jit.Inline)]
    private static int ImprobableHole(Chain chain) => ImprobableSpacings * chain.Spacing;

    /// <summary>Fills <see cref="local"/>, best first, from a window on the chain's strand.</summary>
    [MethodImpl(Jit.Hot)]
    private void Search(Chain chain, ReadOnlySpan<byte> read, Window window, bool bothStrands = true)
    {
        local.Clear();
        Interval target = OnContig(chain, window);
        if (target.Length < MinScore || window.QueryLength < MinScore)
        {
            return;
        }

        int k = KFor(Math.Max(target.Length, window.QueryLength));
        int step = StepFor(chain);
        Seed(chain, read, window, k, step, bothStrands);
        chainer.RunWithin(chain.Contig, target.Start, costs.MaxIntron > 0 ? k + 4 : MinScore, 16 + (window.QueryLength / 100), local);
        joiner.Join(local);
        local.RemoveAll(static found => found.Score < MinScore);
        foreach (Chain found in local)
        {
            found.IsDense = true;
        }
    }

    /// <summary>Gives the chainer the hits in a window, with their places counted from its start on the contig.</summary>
    private void Seed(Chain chain, ReadOnlySpan<byte> read, Window window, int k, int step, bool bothStrands)
    {
        seeder.Load(read, new Interval(window.QueryStart, window.QueryEnd).Mirrored(chain.IsReverse, read.Length), k, step, bothStrands || !chain.IsReverse, bothStrands || chain.IsReverse);
        seeder.Search(chain.Contig, OnContig(chain, window), chainer.ReverseBit, chainer.Hits);
    }

    private Interval OnContig(Chain chain, Window window) => reference.Contigs[chain.Contig] is { IsCircular: false } contig
        ? new(Math.Max(0, window.TargetStart), Math.Min(contig.Length, window.TargetEnd))
        : new(window.TargetStart, window.TargetEnd);
}
