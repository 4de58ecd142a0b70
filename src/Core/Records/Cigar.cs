using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>CIGAR operations in BAM's encoding: the length shifted left by four, then the kind.</summary>
internal static class Cigar
{
    public const uint Match = 0;
    public const uint Insertion = 1;
    public const uint Deletion = 2;
    public const uint Skip = 3;
    public const uint SoftClip = 4;
    public const uint HardClip = 5;
    public const uint Padding = 6;
    public const uint Equal = 7;
    public const uint Mismatch = 8;

    public static ReadOnlySpan<byte> Letters => "MIDNSHP=X"u8;

    [MethodImpl(Jit.Inline)]
    public static uint Pack(uint kind, int length) => ((uint)length << 4) | kind;

    [MethodImpl(Jit.Inline)]
    public static uint Kind(uint operation) => operation & 15;

    [MethodImpl(Jit.Inline)]
    public static int Length(uint operation) => (int)(operation >> 4);

    /// <summary>The read bases that the operation covers.</summary>
    [MethodImpl(Jit.Inline)]
    public static int ReadSpan(uint operation) => Length(operation) & -((0b1_1001_0011 >> (int)Kind(operation)) & 1);

    /// <summary>The reference bases that the operation covers.</summary>
    [MethodImpl(Jit.Inline)]
    public static int TargetSpan(uint operation) => Length(operation) & -((0b1_1000_1101 >> (int)Kind(operation)) & 1);
}
