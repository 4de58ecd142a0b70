using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Lengths of exact matches. All methods may read 32 bytes beyond the limit.</summary>
internal static unsafe class ExactMatch
{
    public const int Step = 32;

    /// <summary>How many bases agree from the pointers on.</summary>
    [MethodImpl(Jit.Inline)]
    public static int After(byte* a, byte* b, int limit)
    {
        int length = 0;
        uint differences;
        while ((differences = Differences(a + length, b + length)) == 0 && length + Step < limit)
        {
            length += Step;
        }

        return Branchless.Min(length + BitOperations.TrailingZeroCount(differences), limit);
    }

    /// <summary>How many bases agree just before the pointers.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Before(byte* a, byte* b, int limit)
    {
        int length = Step;
        uint differences;
        while ((differences = Differences(a - length, b - length)) == 0 && length < limit)
        {
            length += Step;
        }

        return Branchless.Min(length + BitOperations.LeadingZeroCount(differences) - Step, limit);
    }

    /// <summary><see cref="Before"/> with <see cref="Step"/> for a limit.</summary>
    [MethodImpl(Jit.Inline)]
    public static int JustBefore(byte* a, byte* b) => BitOperations.LeadingZeroCount(Differences(a - Step, b - Step));

    [MethodImpl(Jit.Inline)]
    private static uint Differences(byte* a, byte* b) =>
        ~Vector256.Equals(Vector256.Load(a), Vector256.Load(b)).ExtractMostSignificantBits();
}
