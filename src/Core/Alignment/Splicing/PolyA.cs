using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Finds a poly-A tail. Genomes are full of runs of A, so a tail would find an exon anywhere.</summary>
internal static unsafe class PolyA
{
    /// <summary>A tail is so many A among so many bases.</summary>
    private const int Least = 10;
    private const int Among = 12;

    /// <summary>Where the first tail in a stretch of bases starts, or else its end. The start of a tail at the very end counts too.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Start(byte* bases, int from, int end)
    {
        uint window = 0;
        for (int at = from; at < end + (Among / 2); at++)
        {
            window = ((window << 1) | (uint)Branchless.Bit(at >= end || bases[at] == 'A')) & ((1 << Among) - 1);
            if (BitOperations.PopCount(window) >= Least)
            {
                return Math.Min(end, at - BitOperations.Log2(window));
            }
        }

        return end;
    }

    /// <summary>Whether a seed may be part of a tail.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool MayHold(ReadOnlySpan<byte> seed) => 3 * seed.Count((byte)'A') >= 2 * seed.Length;
}
