using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Drops the hits that no chain can use and orders the rest by strand and position.</summary>
internal sealed unsafe class HitSorter(long referenceLength)
{
    private const int DiagonalBinBits = 8;
    private const int BinsPerHit = 16;
    private const int FewHits = 32;

    private readonly int positionBits = BitOperations.Log2((ulong)Math.Max(referenceLength, 1 << 22)) + 1;
    private readonly Buffer<byte> bins = new();
    private readonly Buffer<Hit> spare = new();
    private readonly Buffer<int> digitStarts = new();

    public long ReverseBit => 1L << positionBits;

    /// <summary>
    /// Removes hits with no other on a nearby diagonal. Most chance hits are such, and counting is cheaper than
    /// sorting them. Diagonals share bins, so a few survive.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void DropLoners(Buffer<Hit> hits)
    {
        int binCount = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(hits.Count + 16, 1 << 16) * BinsPerHit);
        byte* counts = bins.Reset(binCount + 2);
        bins.Span.Clear();
        Hit* end = hits.Pointer + hits.Count;
        for (Hit* hit = hits.Pointer; hit < end; hit++)
        {
            // 0, 1, then 3 for ever: a count that cannot wrap.
            byte* count = counts + 1 + (((hit->Place - hit->Query) >> DiagonalBinBits) & (binCount - 1));
            *count = (byte)(((*count * 2) + 1) & 3);
        }

        Hit* kept = hits.Pointer;
        for (Hit* hit = hits.Pointer; hit < end; hit++)
        {
            byte* count = counts + (((hit->Place - hit->Query) >> DiagonalBinBits) & (binCount - 1));
            *kept = *hit;
            kept += Branchless.Bit(count[0] + count[1] + count[2] > 1);
        }

        hits.Count = (int)(kept - hits.Pointer);
    }

    /// <summary>A stable sort by place. The result is in the hits' own memory or lasts until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public Hit* Sort(Buffer<Hit> hits)
    {
        int count = hits.Count;
        Hit* from = hits.Pointer;
        if (count <= FewHits)
        {
            for (int n = 1; n < count; n++)
            {
                Hit hit = from[n];
                int at = n;
                for (; at > 0 && from[at - 1].Place > hit.Place; at--)
                {
                    from[at] = from[at - 1];
                }

                from[at] = hit;
            }

            return from;
        }

        int widest = Math.Clamp(BitOperations.Log2((uint)count) + 1, 7, 11);
        int passes = (positionBits + widest) / widest;
        int digitBits = (positionBits + passes) / passes;
        int mask = (1 << digitBits) - 1;
        Hit* to = spare.Reset(count);
        int* starts = digitStarts.Reset(mask + 1);
        for (int shift = 0; shift <= positionBits; shift += digitBits)
        {
            digitStarts.Span.Clear();
            for (Hit* hit = from; hit < from + count; hit++)
            {
                starts[(hit->Place >> shift) & mask]++;
            }

            for (int digit = 0, sum = 0; digit <= mask; digit++)
            {
                int size = starts[digit];
                starts[digit] = sum;
                sum += size;
            }

            for (Hit* hit = from; hit < from + count; hit++)
            {
                to[starts[(hit->Place >> shift) & mask]++] = *hit;
            }

            Hit* sorted = to;
            to = from;
            from = sorted;
        }

        return from;
    }
}
