using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>A stable sort of tens of thousands of words by some of their bits, the lowest digit first.</summary>
internal sealed unsafe class RadixSorter
{
    private const int MaxDigitBits = 12;

    private readonly Buffer<ulong> spare = new();
    private readonly Buffer<int> starts = new();

    /// <summary>Turns counts into the sums of those before them.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SumBefore(Span<int> counts)
    {
        int sum = 0;
        foreach (ref int count in counts)
        {
            (count, sum) = (sum, sum + count);
        }
    }

    /// <summary>The result is in the words' own memory or lasts until the next call. Either way it has room for one more word.</summary>
    /// <param name="lowBit">The lowest bit that counts. All from <paramref name="lowBit"/> + <paramref name="bits"/> up must be 0.</param>
    [MethodImpl(Jit.Hot)]
    public ulong* Sort(Buffer<ulong> words, int lowBit, int bits)
    {
        int passes = (bits + MaxDigitBits - 1) / MaxDigitBits;
        ulong* from = words.Pointer, to = spare.Reset(words.Count);
        for (; passes > 0; passes--)
        {
            int digitBits = (bits + passes - 1) / passes;
            Distribute(from, from + words.Count, to, lowBit, digitBits);
            (lowBit, bits) = (lowBit + digitBits, bits - digitBits);
            ulong* sorted = to;
            to = from;
            from = sorted;
        }

        return from;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Distribute(ulong* from, ulong* end, ulong* to, int shift, int bits)
    {
        ulong mask = (1UL << bits) - 1;
        Span<int> counts = starts.Cleared(1 << bits);
        uint* next = (uint*)starts.Pointer;
        for (ulong* word = from; word < end; word++)
        {
            next[(*word >> shift) & mask]++;
        }

        SumBefore(counts);
        for (; from < end; from++)
        {
            ulong word = *from;
            to[next[(word >> shift) & mask]++] = word;
        }
    }
}
