using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Syncmers.Hardware;

/// <summary>What this processor can do.</summary>
internal static class Machine
{
    public static VectorWidth BestWidth =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    [MethodImpl(Jit.Inline)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>For a piece too short for the processor to see it coming.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void Prefetch(ReadOnlySpan<ulong> words)
    {
        fixed (ulong* first = words)
        {
            for (int n = 0; n < words.Length; n += 8)
            {
                Prefetch(first + n);
            }
        }
    }
}
