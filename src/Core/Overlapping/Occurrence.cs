using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// A seed in a read, in 64 bits. From the top: the read's number (31), the strand (1), whether it ends its group (1) and
/// the position of its middle base (31). The middle is the same base on both strands, so no span need be kept.
/// </summary>
internal static class Occurrence
{
    public const int ReadShift = 33;
    public const int StrandShift = 32;
    public const ulong EndsGroup = 1UL << 31;

    [MethodImpl(Jit.Inline)]
    public static int Read(ulong occurrence) => (int)(occurrence >> ReadShift);

    /// <summary>Twice the read's number, plus one for the reverse strand.</summary>
    [MethodImpl(Jit.Inline)]
    public static uint ReadAndStrand(ulong occurrence) => (uint)(occurrence >> StrandShift);

    [MethodImpl(Jit.Inline)]
    public static int Position(ulong occurrence) => (int)occurrence & int.MaxValue;
}
