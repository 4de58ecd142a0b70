using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Comparison;

/// <summary>A stretch of one diagonal between a joined reference and one strand of a joined query, under Edgar's scores.</summary>
internal readonly record struct UngappedAlignment(int ReferenceStart, int QueryStart, int Length, int Score, bool IsReverse)
{
    /// <summary>A match scores 1.</summary>
    public const int MismatchCost = 3;

    public const int XDrop = 16;

    public const int LeastScore = 100;

    public int QueryEnd => QueryStart + Length;

    public int MatchCount => (int)((Score + ((long)MismatchCost * Length)) / (MismatchCost + 1));

    /// <summary>The best score of the pairs from (r, q) on in the direction <paramref name="step"/>, and their number.</summary>
    [MethodImpl(Jit.Hot)]
    public static (int Score, int Length) Extend(ReadOnlySpan<byte> reference, int r, ReadOnlySpan<byte> query, int q, int step, int limit)
    {
        int score = 0;
        int best = 0;
        int bestLength = 0;
        for (int length = 1; length <= limit && best - score <= XDrop; length++, r += step, q += step)
        {
            score += Matches(reference[r], query[q]) ? 1 : -MismatchCost;
            if (score > best)
            {
                best = score;
                bestLength = length;
            }
        }

        return (best, bestLength);
    }

    [MethodImpl(Jit.Inline)]
    public static bool Matches(byte one, byte other) => one == other && one != 'N';
}
