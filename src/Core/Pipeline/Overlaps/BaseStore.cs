using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Overlapping;

namespace Syncmers.Pipeline;

/// <summary>
/// Keeps the reads' bases for the alignment of their overlaps. They go to disk, where they take nothing from the
/// memory limit; reading a stretch back costs far less than aligning it.
/// </summary>
internal sealed class BaseStore(string neighbour) : IReadBases, IDisposable
{
    private readonly ScratchFile file = new(neighbour, "The reads must be kept for their alignment");
    private readonly List<long> starts = [];

    /// <param name="bases">Those of the reads, end to end. It is padded to whole words.</param>
    public void Add(List<ReadSummary> reads, Buffer<byte> bases)
    {
        bases.Add(new byte[-bases.Count & (sizeof(ulong) - 1)]);
        long start = file.Add(MemoryMarshal.Cast<byte, ulong>(bases.Span)) * sizeof(ulong);
        foreach (ReadSummary read in reads)
        {
            starts.Add(start);
            start += read.Length;
        }
    }

    public void Copy(int read, int start, Span<byte> bases) => file.ReadBytes(starts[read] + start, bases);

    public void Dispose() => file.Dispose();
}
