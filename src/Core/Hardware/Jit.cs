using System.Runtime.CompilerServices;

namespace Syncmers.Hardware;

/// <summary>Hints to the just-in-time compiler.</summary>
internal static class Jit
{
    /// <summary>
    /// For a method that loops over bases, seeds or cells. A module cannot choose the host's JIT mode,
    /// and without this a short run would end before tiered compilation had optimised the method.
    /// </summary>
#if AHEAD_OF_TIME
    // The ahead-of-time compiler skips methods with the flag, so build/Module.ps1 sets it afterwards.
    public const MethodImplOptions Hot = 0;
#else
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
#endif

    /// <summary>For a small method that a <see cref="Hot"/> one calls.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
