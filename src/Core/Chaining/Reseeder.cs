using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Spends dense, short seeds on the few places that need them: weak chains, long holes and bare ends.</summary>
internal sealed class Reseeder(PackedReference reference, Chainer chainer)
{
    /// <summary>The local score that bears a weak chain out.</summary>
    public const int ConfirmedScore = 70;

    /// <summary>The least score of a local chain. Unrelated sequence rarely reaches it.</summary>
    private const int MinScore = 45;

    /// <summary>How far to each side of a weak chain is searched.</summary>
    private const int Flank = 1500;

    /// <summary>A stretch without anchors is searched if it is this many times the chain's mean spacing.</summary>
    private const int ImprobableSpacings = 7;

    /// <summary>The most of a bare end that one search takes.</summary>
    private const int MaxStretch = 6000;

    /// <summary>The longest deletion that is looked for beyond a chain's end.</summary>
    private const int DeletionReach = 10500;

    private readonly LocalSeeder seeder = new(reference);
    private readonly List<Chain> local = [];
    private readonly Buffer<Anchor> filled = new();

    /// <summary>Chains the surroundings of a weak chain afresh. Returns null if they do not bear it out.</summary>
    /// <param name="within">The part of the read that may be used.</param>
    public Chain? Confirm(Chain chain, ReadOnlySpan<byte> read, Interval within)
    {
        Window window = chain.Window;
        Interval allowed = within.Mirrored(chain.IsReverse, read.Length);
        int before = Math.Clamp(window.QueryStart - allowed.Start, 0, Flank);
        int after = Math.Clamp(allowed.End - window.QueryEnd, 0, Flank);
        Search(chain, read, new Window(
            window.TargetStart - Window.TargetReach(before), window.TargetEnd + Window.TargetReach(after), window.QueryStart - before, window.QueryEnd + after));
        foreach (Chain found in local)
        {
            if (found.IsReverse == chain.IsReverse && found.Score >= ConfirmedScore)
            {
                found.Evidence = chain.Evidence;
                return found;
            }
        }

        return null;
    }

    /// <summary>Adds anchors to the holes that chance does not explain. Inversions found there go to <paramref name="chains"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void FillHoles(Chain chain, ReadOnlySpan<byte> read, List<Chain> chains)
    {
        int suspicious = Math.Max(250, ImprobableHole(chain));
        int copied = 0;
        filled.Clear();
        for (int at = chain.NextHole(1, suspicious); at < chain.Count; at = chain.NextHole(at + 1, suspicious))
        {
            Anchor left = chain.Anchors[at - 1];
            Anchor right = chain.Anchors[at];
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
            else if (found.Detour(left, right) <= found.Score)
            {
                filled.Add(chain.Anchors[copied..at]);
                filled.Add(found.Anchors);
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
        if (bare.Length < Math.Max(80, ImprobableHole(chain)))
        {
            return null;
        }

        Interval tail = bare.Mirrored(chain.IsReverse, read.Length);
        int length = Math.Min(tail.Length, MaxStretch);
        int reach = length + DeletionReach;
        Search(chain, read, tail.Start >= window.QueryEnd
            ? new Window(window.TargetEnd, window.TargetEnd + reach, tail.Start, tail.Start + length)
            : new Window(window.TargetStart - reach, window.TargetStart, tail.End - length, tail.End));

        // A true sequel is about as well conserved as the chain; a repeat that happens to lie near is not.
        foreach (Chain found in local)
        {
            if (2L * found.Score * window.QueryLength >= (long)chain.Score * found.Window.QueryLength)
            {
                found.Evidence = 0;
                found.Molecule = chain.Molecule;
                return found;
            }
        }

        return null;
    }

    [MethodImpl(Jit.Inline)]
    private static int ImprobableHole(Chain chain) => (int)((long)ImprobableSpacings * chain.Window.QueryLength / chain.Count);

    /// <summary>Fills <see cref="local"/>, best first, from a window on the chain's strand.</summary>
    [MethodImpl(Jit.Hot)]
    private void Search(Chain chain, ReadOnlySpan<byte> read, Window window)
    {
        local.Clear();
        var target = new Interval(Math.Max(0, window.TargetStart), Math.Min(reference.Contigs[chain.Contig].Length, window.TargetEnd));
        if (target.Length < MinScore || window.QueryLength < MinScore)
        {
            return;
        }

        // The shortest k that keeps chance hits to about one in a few hundred bases.
        int k = Math.Clamp(((int)Math.Log2(Math.Max(target.Length, window.QueryLength)) / 2) + 5, 9, 15);
        seeder.Load(read, new Interval(window.QueryStart, window.QueryEnd).Mirrored(chain.IsReverse, read.Length), k);
        seeder.Search(chain.Contig, target, chainer.ReverseBit, chainer.Hits);
        chainer.Run(MinScore, local);
        local.Sort(Chain.ByScore);
        foreach (Chain found in local)
        {
            found.EstimateIdentity(found.Window.QueryLength - k + 1);
        }
    }
}
