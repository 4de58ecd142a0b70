using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Syncmers.Simd;

/// <summary>The vector size that a kernel runs at. Any width works on any machine, emulated if need be.</summary>
internal enum VectorWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class Hardware
{
    /// <summary>
    /// For a method that loops over bases, seeds or cells. A module cannot choose the host's JIT mode,
    /// and without this a short run would end before tiered compilation had optimised the method.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>For a small method that a <see cref="Hot"/> one calls.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static VectorWidth BestWidth =>
        Vector512.IsHardwareAccelerated ? VectorWidth.Bits512
        : Vector256.IsHardwareAccelerated ? VectorWidth.Bits256
        : VectorWidth.Bits128;

    [MethodImpl(Inline)]
    public static unsafe void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}
