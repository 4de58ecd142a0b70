using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>
/// Keeps the seeds of all reads until they are grouped: in memory while they fit, and else on disk. There a run of blocks
/// lies partition by partition, so that a partition is read in a few large pieces.
/// </summary>
internal sealed class SeedStore(Arena memory, string neighbour) : IDisposable
{
    private const int PieceWords = 1 << 17;

    private readonly ScratchFile file = new(neighbour);
    private readonly List<HeldBlock> held = [];
    private readonly List<long[]> runs = [];
    private readonly Buffer<ulong> piece = new();
    private readonly long[] sizes = new long[SeedBlock.PartitionCount];

    public bool IsOnDisk => runs.Count > 0;

    /// <summary>The seeds, however they are stored.</summary>
    public long SeedCount { get; private set; }

    public long LargestPartition => sizes.Max();

    /// <param name="room">The bytes of seeds that may stay in memory.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(SeedBlock block, long room, CancellationToken cancellation)
    {
        int[] starts = [.. block.Starts];
        for (int partition = 0; partition < sizes.Length; partition++)
        {
            int count = Math.Max(0, starts[partition + 1] - starts[partition] - 1);
            sizes[partition] += count;
            SeedCount += count;
        }

        held.Add(new HeldBlock(memory.Keep(block.Words.Span), starts));
        if (memory.Size + ((long)held.Count * starts.Length * sizeof(int)) > room)
        {
            Spill(cancellation);
        }
    }

    /// <summary>If some seeds are on disk, the rest follow, and their memory is free for the grouping.</summary>
    public void Seal(CancellationToken cancellation)
    {
        if (IsOnDisk)
        {
            Spill(cancellation);
            memory.Dispose();
        }
    }

    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<ulong> Group(int partition, SeedGrouper grouper, Buffer<ulong> landing)
    {
        grouper.Begin((int)sizes[partition]);
        foreach (long[] starts in runs)
        {
            grouper.Add(file.Read(starts[partition], (int)(starts[partition + 1] - starts[partition]), landing));
        }

        for (int n = 0; n < held.Count; n++)
        {
            Machine.PrefetchFar(MemoryMarshal.AsBytes(held[Math.Min(n + 1, held.Count - 1)].Slice(partition)));
            grouper.Add(held[n].Slice(partition));
        }

        return grouper.Finish();
    }

    public void Dispose() => file.Dispose();

    private void Spill(CancellationToken cancellation)
    {
        long[] starts = new long[SeedBlock.PartitionCount + 1];
        for (int partition = 0; partition < SeedBlock.PartitionCount; partition++)
        {
            cancellation.ThrowIfCancellationRequested();
            starts[partition] = file.Length + piece.Count;
            foreach (HeldBlock block in held)
            {
                piece.Add(block.Slice(partition));
                if (piece.Count >= PieceWords)
                {
                    file.Add(piece.Span);
                    piece.Clear();
                }
            }
        }

        file.Add(piece.Span);
        piece.Clear();
        piece.Clear();
        starts[^1] = file.Length;
        runs.Add(starts);
        held.Clear();
        memory.Clear();
    }

    private sealed record HeldBlock(Words Words, int[] Starts)
    {
        public ReadOnlySpan<ulong> Slice(int partition) => Words.Span[Starts[partition]..Starts[partition + 1]];
    }
}
