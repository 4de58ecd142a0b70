using System.Runtime.CompilerServices;

namespace Syncmers.Hardware;

/// <summary>
/// Choices made by arithmetic. The JIT emits no conditional moves inside loops, and a branch on
/// sequencing errors is mispredicted half the time.
/// </summary>
internal static class Branchless
{
    [MethodImpl(Jit.Inline)]
    public static int Bit(bool condition) => Unsafe.BitCast<bool, byte>(condition);

    /// <summary>The difference of the arguments must fit in an int.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Min(int a, int b) => b + ((a - b) & ((a - b) >> 31));

    /// <inheritdoc cref="Min"/>
    [MethodImpl(Jit.Inline)]
    public static int Max(int a, int b) => a - ((a - b) & ((a - b) >> 31));

    [MethodImpl(Jit.Inline)]
    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);
}
