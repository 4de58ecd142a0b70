using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Syncmers.Indexing;

/// <summary>The arrays of a .syx file, in the order that they are stored.</summary>
internal enum IndexPart
{
    Description,
    FrequentKmers,
    LetterRuns,
    Bases,
    PartitionStarts,
    Offsets,
    Tags,
    Positions,
}

/// <summary>What the reader and the writer of .syx files agree on; docs/index-format.md describes it.</summary>
internal static class IndexFormat
{
    public const uint Version = 1;
    public const uint ByteOrderMark = 0x01020304;
    public const int PartCount = 8;

    /// <summary>The magic, the version, the byte order mark, then each part's length.</summary>
    public const int HeaderLength = 128;
    public const int LengthsOffset = 16;

    /// <summary>Parts start on cache lines.</summary>
    public const int Alignment = 64;

    /// <summary>Zeros for vector loads to overhang into, then the checksum.</summary>
    public const int TrailerLength = NativeBlock.Overhang + sizeof(ulong);

    /// <summary>The file is hashed in blocks of this length, so that all threads can share the work.</summary>
    public const int HashBlock = 16 << 20;

    public const byte CustomSchemeFlag = 1;
    public const byte WeightedFlag = 2;

    // As in PNG, a transfer in text mode cannot leave these bytes as they are.
    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'S', (byte)'Y', (byte)'X', (byte)'\r', (byte)'\n', 0x1A, (byte)'\n'];

    public static long Padded(long length) => (length + Alignment - 1) & -Alignment;

    public static ulong Checksum(ReadOnlySpan<ulong> blockHashes) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(blockHashes));
}
