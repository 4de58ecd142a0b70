using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>A sequence that can be read in pieces, as upper-case letters.</summary>
internal interface ISequenceWindow
{
    int Length { get; }

    void CopyTo(int start, Span<byte> destination);
}

/// <summary>A sequence that is in memory already.</summary>
internal sealed class MemoryWindow(ReadOnlyMemory<byte> bases) : ISequenceWindow
{
    public int Length => bases.Length;

    public void CopyTo(int start, Span<byte> destination) => bases.Span.Slice(start, destination.Length).CopyTo(destination);
}

/// <summary>Selects from a long sequence piece by piece, with the same result as in one go.</summary>
internal static unsafe class SeedChunks
{
    /// <summary>The seeds that start in [from, to), with coordinates relative to <paramref name="from"/>.</summary>
    public static void Select(SeedSelector selector, ISequenceWindow sequence, int from, int to, Buffer<SeedSite> seeds)
    {
        SelectionScheme scheme = selector.Scheme;
        int before = Margin(selector, sequence, from, isAfter: false, scheme.Context + 1);
        int after = Margin(selector, sequence, to, isAfter: true, scheme.Context + scheme.K + 1);
        selector.Select(Copy(selector, sequence, from - before, before + (to - from) + after), seeds);
        Trim(seeds, before, to - from);
    }

    /// <summary>How far to read beyond an edge to see <paramref name="needed"/> bases, or runs under hpc, or the end of the stretch.</summary>
    private static int Margin(SeedSelector selector, ISequenceWindow sequence, int edge, bool isAfter, int needed)
    {
        int available = isAfter ? sequence.Length - edge : edge;
        for (long margin = needed; margin < available; margin *= 2)
        {
            if (!selector.Scheme.Hpc || Suffices(Copy(selector, sequence, isAfter ? edge : edge - (int)margin, (int)margin), needed))
            {
                return (int)margin;
            }
        }

        return available;
    }

    private static bool Suffices(ReadOnlySpan<byte> margin, int runs)
    {
        while (--runs > 0 && BaseKernels.IsClean(margin[0]))
        {
            int length = margin.IndexOfAnyExcept(margin[0]);
            if (length < 0)
            {
                return false;
            }

            margin = margin[length..];
        }

        return true;
    }

    private static Span<byte> Copy(SeedSelector selector, ISequenceWindow sequence, int start, int length)
    {
        var bases = new Span<byte>(selector.ChunkBases.Reset(length), length);
        sequence.CopyTo(start, bases);
        return bases;
    }

    [MethodImpl(Jit.Hot)]
    private static void Trim(Buffer<SeedSite> seeds, int before, int length)
    {
        SeedSite* kept = seeds.Pointer;
        foreach (ref SeedSite seed in seeds.Span)
        {
            int start = seed.Start - before;
            if ((uint)start < (uint)length)
            {
                kept->Hash = seed.Hash;
                kept->EndAndStrand = seed.EndAndStrand - (2 * before);
                kept->Start = start;
                kept++;
            }
        }

        seeds.Count = (int)(kept - seeds.Pointer);
    }
}
