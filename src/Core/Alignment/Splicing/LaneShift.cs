using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Moves the 32 bytes of a vector by one lane or none, without a branch on which it is.</summary>
internal static unsafe class LaneShift
{
    private const int Lanes = 32;
    private const int Half = Lanes / 2;

    /// <summary>
    /// For each of the shifts by -1, 0 and 1, two shuffles of each half of a vector: for the lanes that come from the
    /// same half, and for those from the other. 255 stands for none.
    /// </summary>
    public static Buffer<byte> Table()
    {
        var table = new Buffer<byte>();
        for (int shift = -1; shift <= 1; shift++)
        {
            for (int n = 0; n < 2 * Lanes; n++)
            {
                int source = (n % Lanes) + shift;
                bool isSameHalf = source / Half == n % Lanes / Half;
                bool isTaken = source is >= 0 and < Lanes && isSameHalf == (n < Lanes);
                table.Add(isTaken ? (byte)(source % Half) : byte.MaxValue);
            }
        }

        return table;
    }

    /// <summary>Gives lane x what lane x + shift held, for a shift of -1, 0 or 1. A lane from outside is 0.</summary>
    /// <typeparam name="TShuffled">The vector that one instruction may shuffle.</typeparam>
    [MethodImpl(Jit.Inline)]
    public static Vector256<byte> By<TShuffled>(Vector256<byte> lanes, nint shift, byte* table)
    {
        byte* shuffles = table + ((shift + 1) * 2 * Lanes);
        return ShuffleHalves<TShuffled>(lanes, shuffles) | ShuffleHalves<TShuffled>(Swapped(lanes), shuffles + Lanes);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<byte> ShuffleHalves<TShuffled>(Vector256<byte> lanes, byte* order) =>
        Avx2.IsSupported && typeof(TShuffled) == typeof(Vector256<byte>)
            ? Avx2.Shuffle(lanes, Vector256.Load(order))
            : Vector256.Create(
                Vector128.ShuffleNative(lanes.GetLower(), Vector128.Load(order)),
                Vector128.ShuffleNative(lanes.GetUpper(), Vector128.Load(order + Half)));

    [MethodImpl(Jit.Inline)]
    private static Vector256<byte> Swapped(Vector256<byte> lanes) =>
        Avx2.IsSupported ? Avx2.Permute2x128(lanes, lanes, 1) : Vector256.Create(lanes.GetUpper(), lanes.GetLower());
}
