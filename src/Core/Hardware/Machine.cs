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

    /// <summary>For hundreds of addresses in a row. It fills only an outer cache, since AMD's processors drop most of a burst aimed at the first.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void PrefetchFar(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch2(address);
        }
    }

    /// <summary>For a piece too short for the processor to see it coming.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void PrefetchFar(ReadOnlySpan<byte> bytes)
    {
        fixed (byte* first = bytes)
        {
            for (byte* line = (byte*)((nint)first & -64); line < first + bytes.Length; line += 64)
            {
                PrefetchFar(line);
            }
        }
    }
}
