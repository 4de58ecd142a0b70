using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>Shares out the memory of a search for overlaps.</summary>
internal sealed class MemoryBudget(long limit, int threads, ReadSet reads)
{
    private const long ShellBytes = 160 << 20;
    private const long LeastUseful = 32 << 20;

    private bool hasWarned;

    /// <summary>What the shell, the threads and the reads' names leave. Under a limit too low even for those, the tables still get some.</summary>
    public long ForTables => Math.Max(limit - FixedBytes, Math.Max(limit / 4, Math.Min(limit, LeastUseful)));

    /// <summary>At worst every seed is shared, and then takes 8 bytes in its group and 12 in the index where it took 8.</summary>
    public long ForSeeds => ForTables * 2 / 5;

    private long FixedBytes => ShellBytes + reads.Size + (threads * ThreadBytes);

    /// <summary>Batches and output, a tally for both strands of each read, and the hits of the longest.</summary>
    private long ThreadBytes => (24 << 20) + (2L * sizeof(int) * reads.Count) + Math.Min(256L * reads.LongestLength, 128 << 20);

    /// <summary>Warns once if the limit is less than what cannot go to disk, for the reads so far.</summary>
    public void WarnIfExceeded(Action<string>? warn)
    {
        if (!hasWarned && FixedBytes > limit)
        {
            hasWarned = true;
            warn?.Invoke(
                $"The run will not stay within {limit >> 20} MB: the program, its {threads} threads and the reads' "
                + $"names alone need about {FixedBytes >> 20} MB. Raise -Memory, or lower -ThreadCount.");
        }
    }
}
