using Syncmers.Chaining;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Without an alignment to decide between copies that the seeds hardly tell apart, dense seeds do.</summary>
internal static class TieBreaker
{
    /// <summary>Chains this close differ by less than one seed.</summary>
    private const int TieScore = 12;
    private const int MaxLength = 100_000;

    /// <param name="chains">Best first.</param>
    public static void Rescore(List<Chain> chains, ReadOnlySpan<byte> read, Reseeder reseeder)
    {
        int readLength = read.Length;
        int top = chains[0].Score;
        Interval span = chains[0].OnRead(readLength);
        List<Chain> tied = chains.FindAll(chain => top - chain.Score <= TieScore && chain.OnRead(readLength).Rivals(span));
        if (tied.Count < 2 || span.Length > MaxLength)
        {
            return;
        }

        int best = 0;
        foreach (Chain chain in tied)
        {
            chain.Score = reseeder.Confirm(chain, read, new Interval(0, readLength))?.Score ?? 0;
            best = Math.Max(best, chain.Score);
        }

        // The scores stay on the scale of the index's seeds, and as close as they were.
        foreach (Chain chain in tied)
        {
            chain.Score = top - Math.Min(best - chain.Score, TieScore);
        }
    }
}
