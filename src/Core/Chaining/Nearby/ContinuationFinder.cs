using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Chaining;

/// <summary>
/// Looks for the rest of a read beyond one end of a chain, past a deletion or an insertion if need be.
/// </summary>
internal sealed class ContinuationFinder(LocalChainer local, ChainCosts costs)
{
    /// <summary>Whether a stretch of the read lies after a chain, on the chain's strand, and not before it.</summary>
    public static bool IsAfter(Chain chain, Interval stretch, int readLength) =>
        stretch.Mirrored(chain.IsReverse, readLength).End > chain.Window.QueryEnd;

    /// <param name="stretch">The unexplained stretch of the read next to the chain.</param>
    [MethodImpl(Jit.Hot)]
    public Chain? Find(Chain chain, ReadOnlySpan<byte> read, Interval stretch)
    {
        if (stretch.Length < Math.Max(MinStretch, ImprobableSpacings * chain.Spacing))
        {
            return null;
        }

        bool isAfter = IsAfter(chain, stretch, read.Length);
        Interval query = stretch.Mirrored(chain.IsReverse, read.Length);
        int length = Math.Min(query.Length, MaxStretch);
        int reach = length + DeletionReach;
        Window own = chain.Window;

        // A short chain may be one round of a concatemer, whose next round lies on the same bases.
        int back = own.TargetLength < Math.Min(Window.TargetReach(length), ShortStretch) ? ShortStretch : 0;
        int queryStart = isAfter ? own.QueryEnd : Math.Max(query.Start, own.QueryStart - length);
        int queryEnd = isAfter ? Math.Min(query.End, own.QueryEnd + length) : own.QueryStart;
        Window window = isAfter
            ? new(own.TargetEnd - back, own.TargetEnd + reach, queryStart, queryEnd)
            : new(own.TargetStart - reach, own.TargetStart + back, queryStart, queryEnd);

        Chain? best = null;
        int bestGain = 0;
        foreach (Chain found in local.Search(chain, read, window, bothStrands: true))
        {
            // An inversion is priced as an insertion of the whole stretch.
            int shift = found.IsReverse != chain.IsReverse ? -length
                : isAfter ? ShiftBetween(chain, found)
                : ShiftBetween(found, chain);
            int gain = found.Score - costs.Large(shift, 0);
            if (gain > bestGain && IsAsConserved(found, chain))
            {
                (best, bestGain) = (found, gain);
            }
        }

        return best?.AsLocal(evidence: 0);
    }

    private static int ShiftBetween(Chain left, Chain right) => right.Anchors[0].Diagonal - left.Anchors[^1].Diagonal;

    /// <summary>
    /// A true continuation scores at least half as much a base as the chain. A repeat that lies near does not.
    /// </summary>
    private static bool IsAsConserved(Chain found, Chain chain) =>
        2L * found.Score * chain.Window.QueryLength >= (long)chain.Score * found.Window.QueryLength;
}
