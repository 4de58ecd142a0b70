using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Turns one sequence a lane into one vector a position.</summary>
internal static unsafe class LaneLayout
{
    public const int Block = 16;

    /// <summary>
    /// Sets destination[position * lanes + lane] = sources[lane][position], for a multiple of eight lanes.
    /// The length is rounded up to a whole <see cref="Block"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Interleave(byte** sources, int lanes, int length, short* destination)
    {
        for (int lane = 0; lane < lanes; lane += 8)
        {
            byte** from = sources + lane;
            for (nint at = 0; at < length; at += Block)
            {
                // Three rounds of pairing rows four apart transpose 8 x 16 bytes.
                Zip(Vector128.Load(from[0] + at), Vector128.Load(from[4] + at), out var a0, out var a1);
                Zip(Vector128.Load(from[1] + at), Vector128.Load(from[5] + at), out var a2, out var a3);
                Zip(Vector128.Load(from[2] + at), Vector128.Load(from[6] + at), out var a4, out var a5);
                Zip(Vector128.Load(from[3] + at), Vector128.Load(from[7] + at), out var a6, out var a7);
                Zip(a0, a4, out var b0, out var b1);
                Zip(a1, a5, out var b2, out var b3);
                Zip(a2, a6, out var b4, out var b5);
                Zip(a3, a7, out var b6, out var b7);
                short* to = destination + (at * lanes) + lane;
                StoreFour(b0, b4, to, lanes);
                StoreFour(b1, b5, to + (4 * lanes), lanes);
                StoreFour(b2, b6, to + (8 * lanes), lanes);
                StoreFour(b3, b7, to + (12 * lanes), lanes);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void StoreFour(Vector128<byte> a, Vector128<byte> b, short* to, nint stride)
    {
        Zip(a, b, out var low, out var high);
        Vector128.WidenLower(low).AsInt16().Store(to);
        Vector128.WidenUpper(low).AsInt16().Store(to + stride);
        Vector128.WidenLower(high).AsInt16().Store(to + (2 * stride));
        Vector128.WidenUpper(high).AsInt16().Store(to + (3 * stride));
    }

    [MethodImpl(Jit.Inline)]
    private static void Zip(Vector128<byte> a, Vector128<byte> b, out Vector128<byte> low, out Vector128<byte> high)
    {
        if (Sse2.IsSupported)
        {
            low = Sse2.UnpackLow(a, b);
            high = Sse2.UnpackHigh(a, b);
        }
        else if (AdvSimd.Arm64.IsSupported)
        {
            low = AdvSimd.Arm64.ZipLow(a, b);
            high = AdvSimd.Arm64.ZipHigh(a, b);
        }
        else
        {
            low = (Vector128.WidenLower(a) | (Vector128.WidenLower(b) << 8)).AsByte();
            high = (Vector128.WidenUpper(a) | (Vector128.WidenUpper(b) << 8)).AsByte();
        }
    }
}
