using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Chaining;

/// <summary>Reduces a region's walks to those that can lie on one alignment.</summary>
internal static class WalkFilter
{
    private const int MaxLookBack = 256;

    /// <summary>
    /// LCSk over matches of any length: the walks, in order on both sequences and without overlap, that cover the
    /// most bases. They must come in order of their ends on the target.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static List<GraphWalk> LongestCommonSubsequence(List<GraphWalk> walks)
    {
        int[] covered = new int[walks.Count];
        int[] previous = new int[walks.Count];
        int last = -1;
        for (int i = 0; i < walks.Count; i++)
        {
            GraphWalk walk = walks[i];
            (covered[i], previous[i]) = (walk.Covered, -1);
            for (int j = i - 1; j >= Math.Max(0, i - MaxLookBack); j--)
            {
                if (covered[j] + walk.Covered > covered[i] && walks[j].Span.TargetEnd <= walk.Span.TargetStart && walks[j].Span.QueryEnd <= walk.Span.QueryStart)
                {
                    (covered[i], previous[i]) = (covered[j] + walk.Covered, j);
                }
            }

            last = last < 0 || covered[i] > covered[last] ? i : last;
        }

        List<GraphWalk> kept = [];
        for (; last >= 0; last = previous[last])
        {
            kept.Add(walks[last]);
        }

        kept.Reverse();
        return kept;
    }

    /// <summary>
    /// LCSk pays nothing for gaps, so it picks up chance walks, above all at the ends. The line of slope one with the
    /// least absolute error is the weighted median diagonal; walks further from it than indels explain are dropped.
    /// </summary>
    public static void DropOutliers(List<GraphWalk> walks)
    {
        if (walks.Count == 0)
        {
            return;
        }

        List<GraphWalk> byDiagonal = [.. walks];
        byDiagonal.Sort((a, b) => a.Core.Diagonal != b.Core.Diagonal ? a.Core.Diagonal - b.Core.Diagonal : a.Core.Query - b.Core.Query);
        int rest = Covered(walks) / 2;
        GraphWalk median = byDiagonal.Find(walk => (rest -= walk.Covered) < 0);
        walks.RemoveAll(walk => Math.Abs(walk.Core.Diagonal - median.Core.Diagonal) > 20 + (Math.Abs(walk.Core.Query - median.Core.Query) / 6));
    }

    public static int Covered(List<GraphWalk> walks) => walks.Sum(walk => walk.Covered);
}
