using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Theory;

/// <summary>Counts the distances and the uncovered gaps between seeds, one unbroken stretch of bases after another.</summary>
internal sealed class GapTally
{
    private readonly long[] distanceCounts = new long[SchemeMetrics.LongestListedDistance + 1];
    private readonly List<int> longDistances = [];
    private long distanceTotal;
    private long distanceSum;
    private int lastStart = -1;
    private int coveredTo;

    public long SeedCount { get; private set; }

    /// <summary>The bases that no seed covers, those at the ends of a stretch included.</summary>
    public long GapSum { get; private set; }

    public double GapSquareSum { get; private set; }

    /// <summary>Takes the seeds of a stretch in order of start.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int start, int end)
    {
        SeedCount++;
        AddGap(start - coveredTo);
        if (lastStart >= 0)
        {
            int distance = start - lastStart;
            distanceTotal++;
            distanceSum += distance;
            if (distance < distanceCounts.Length)
            {
                distanceCounts[distance]++;
            }
            else
            {
                longDistances.Add(distance);
            }
        }

        lastStart = start;
        coveredTo = end;
    }

    public void EndStretch(int length)
    {
        AddGap(length - coveredTo);
        lastStart = -1;
        coveredTo = 0;
    }

    /// <summary>The least distance that <paramref name="percent"/>% of all keep within, or null if there are none.</summary>
    public long? Percentile(int percent)
    {
        if (distanceTotal == 0)
        {
            return null;
        }

        long wanted = ((distanceTotal * percent) + 99) / 100;
        for (int distance = 1; distance < distanceCounts.Length; distance++)
        {
            wanted -= distanceCounts[distance];
            if (wanted <= 0)
            {
                return distance;
            }
        }

        longDistances.Sort();
        return longDistances[(int)wanted - 1];
    }

    public double[] Distribution()
    {
        double[] shares = new double[Math.Min(Percentile(100) ?? 0, SchemeMetrics.LongestListedDistance)];
        for (int distance = 1; distance <= shares.Length; distance++)
        {
            shares[distance - 1] = (double)distanceCounts[distance] / distanceTotal;
        }

        return shares;
    }

    /// <summary>Of the windows of a k-mers that start between two seeds a distance x apart, min(x, a) hold a seed.</summary>
    public double[] Spread(int k)
    {
        double[] spread = new double[k];
        long longer = distanceTotal;
        long hits = 0;
        for (int a = 1; a <= k && distanceSum > 0; a++)
        {
            hits += longer;
            longer -= distanceCounts[a];
            spread[a - 1] = (double)hits / distanceSum;
        }

        return spread;
    }

    [MethodImpl(Jit.Inline)]
    private void AddGap(int length)
    {
        long gap = Math.Max(0, length);
        GapSum += gap;
        GapSquareSum += gap * gap;
    }
}
