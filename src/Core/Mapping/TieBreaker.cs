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

    /// <summary>A lead of fewer k-mers may be chance. One base that tells two copies apart gives up to k.</summary>
    private const int ChanceKmers = 3;

    [MethodImpl(Jit.Hot)]
    public static void Rescore(Chain part, List<Chain> rivals, ReadOnlySpan<byte> read, Reseeder reseeder)
    {
        int top = part.Score, length = read.Length;
        List<Chain> tied = [part, .. rivals.FindAll(chain => Math.Abs(top - chain.Score) <= TieScore)];
        if (tied.Count < 2 || part.Window.QueryLength > MaxLength)
        {
            return;
        }

        var stretch = new Interval(tied.Min(chain => chain.OnRead(length).Start), tied.Max(chain => chain.OnRead(length).End));
        int best = 0;
        foreach (Chain chain in tied)
        {
            chain.Score = reseeder.CountShared(chain, read, stretch);
            best = Math.Max(best, chain.Score);
        }

        // The scores stay on the scale of the index's seeds, and as close as they were.
        foreach (Chain chain in tied)
        {
            chain.Score = top - Math.Min((best - chain.Score) / ChanceKmers, TieScore);
        }
    }
}
