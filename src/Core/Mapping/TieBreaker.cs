using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Without an alignment to decide between copies that the seeds hardly tell apart, dense seeds do.</summary>
internal static class TieBreaker
{
    /// <summary>Chains this close differ by less than one seed.</summary>
    private const int TieScore = 12;
    private const int MaxLength = 100_000;

    [MethodImpl(Jit.Hot)]
    public static void Rescore(Chain part, List<Chain> rivals, ReadOnlySpan<byte> read, Reseeder reseeder)
    {
        int top = part.Score;
        List<Chain> tied = [part, .. rivals.FindAll(chain => Math.Abs(top - chain.Score) <= TieScore)];
        if (tied.Count < 2 || part.Window.QueryLength > MaxLength)
        {
            return;
        }

        int best = 0;
        foreach (Chain chain in tied)
        {
            chain.Score = reseeder.Confirm(chain, read, new Interval(0, read.Length))?.Score ?? 0;
            best = Math.Max(best, chain.Score);
        }

        // The scores stay on the scale of the index's seeds, and as close as they were.
        foreach (Chain chain in tied)
        {
            chain.Score = top - Math.Min(best - chain.Score, TieScore);
        }
    }
}
