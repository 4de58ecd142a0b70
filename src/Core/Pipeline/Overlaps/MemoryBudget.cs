using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>Shares out the memory of a search for overlaps.</summary>
internal sealed class MemoryBudget(long limit, int threads, ReadSet reads)
{
    private const long ShellBytes = 160 << 20;
    private const long LeastUseful = 32 << 20;

    /// <summary>What the shell, the threads and the reads' names leave. Under a limit too low even for those, the tables still get some.</summary>
    public long ForTables => Math.Max(limit - ShellBytes - reads.Size - (threads * ThreadBytes), Math.Max(limit / 4, Math.Min(limit, LeastUseful)));

    /// <summary>At worst every seed is shared, and then takes 8 bytes in its group and 12 in the index where it took 8.</summary>
    public long ForSeeds => ForTables * 2 / 5;

    /// <summary>Batches and output, a tally for both strands of each read, and the hits of the longest.</summary>
    private long ThreadBytes => (24 << 20) + (2L * sizeof(int) * reads.Count) + Math.Min(256L * reads.LongestLength, 128 << 20);
}
