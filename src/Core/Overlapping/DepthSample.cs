using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// Measures how often a seed without errors occurs, on a sample of the reads' windows. Errors only lower a frequency, so the
/// highest in a window is the depth there. Repeats raise that, and a window may have no such seed, so the median counts.
/// </summary>
internal sealed class DepthSample(long baseCount)
{
    public const int WindowBits = 7;

    private const int Size = 2000;
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    private readonly ulong limit = ulong.MaxValue / (ulong)StrideFor(baseCount);
    private readonly Dictionary<long, int> peaks = [];

    /// <summary>Of the samples that threads took from their own partitions.</summary>
    public static int Median(IEnumerable<DepthSample> samples, long baseCount)
    {
        var all = new DepthSample(0);
        foreach (DepthSample sample in samples)
        {
            foreach ((long window, int frequency) in sample.peaks)
            {
                all.Raise(window, frequency);
            }
        }

        int[] sorted = [.. all.peaks.Values];
        Array.Sort(sorted);

        // Where most windows share no seed at all, the few that do are adapters and repeats, and must not set the depth.
        long expected = (baseCount >> WindowBits) / StrideFor(baseCount);
        long middle = sorted.Length - (Math.Max(sorted.Length, expected / 2) / 2) - 1;
        return middle < 0 ? 0 : sorted[middle];
    }

    [MethodImpl(Jit.Inline)]
    public void Add(ReadOnlySpan<ulong> group)
    {
        foreach (ulong occurrence in group)
        {
            ulong window = (occurrence & ~(1UL << Occurrence.StrandShift)) >> WindowBits;
            if (window * Multiplier <= limit)
            {
                Raise((long)window, group.Length);
            }
        }
    }

    private static long StrideFor(long baseCount) => 1 + ((baseCount >> WindowBits) / Size);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Raise(long window, int frequency)
    {
        ref int peak = ref CollectionsMarshal.GetValueRefOrAddDefault(peaks, window, out _);
        peak = Math.Max(peak, Math.Min(frequency, ushort.MaxValue));
    }
}
