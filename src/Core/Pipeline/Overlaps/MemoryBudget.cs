using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>Shares out the memory of a search for overlaps.</summary>
internal sealed class MemoryBudget(long limit, int threads, ReadSet reads)
{
    private const long ShellBytes = 160 << 20;
    private const long ThreadBytes = 32 << 20;

    /// <summary>What the shell, the threads and the reads' names leave. Under a limit too low even for those, the tables still get a quarter.</summary>
    public long ForTables => Math.Max(limit / 4, limit - ShellBytes - reads.Size - (threads * (ThreadBytes + (2L * sizeof(int) * reads.Count))));

    /// <summary>At worst every seed is shared, and then takes 8 bytes in its group and 12 in the index where it took 8.</summary>
    public long ForSeeds => ForTables * 2 / 5;
}
