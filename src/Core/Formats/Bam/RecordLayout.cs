using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The fixed fields that start a BAM record, laid over the record's bytes. The other fields follow in memory.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal unsafe struct RecordLayout
{
    public const ushort Unmapped = 4;
    public const ushort Reverse = 16;
    public const ushort Secondary = 256;
    public const ushort Supplementary = 2048;

    /// <summary>The bytes after this field.</summary>
    public int BlockSize;
    public int TargetId;
    public int Position;
    public byte NameSize;
    public byte MappingQuality;
    public ushort Bin;
    public ushort OperationCount;
    public ushort Flags;
    public int BaseCount;
    public int MateTargetId;
    public int MatePosition;
    public int TemplateLength;

    public readonly int Size => BlockSize + sizeof(int);

    public ReadOnlySpan<byte> Bytes => new(Start, Size);

    public ReadOnlySpan<byte> Name => new(Start + sizeof(RecordLayout), NameSize - 1);

    public ReadOnlySpan<uint> Operations => new(Start + sizeof(RecordLayout) + NameSize, OperationCount);

    public ReadOnlySpan<byte> PackedBases => new(Start + BasesOffset, (BaseCount + 1) / 2);

    public ReadOnlySpan<byte> Qualities => new(Start + TagsOffset - BaseCount, BaseCount);

    public ReadOnlySpan<byte> Tags => Bytes[TagsOffset..];

    public readonly int BasesOffset => sizeof(RecordLayout) + NameSize + (sizeof(uint) * OperationCount);

    public readonly int TagsOffset => BasesOffset + ((BaseCount + 1) / 2) + BaseCount;

    private byte* Start => (byte*)Unsafe.AsPointer(ref this);

    /// <summary>The smallest bin that holds [start, end) in an index with <paramref name="depth"/> levels under the root and leaves of 16 kb.</summary>
    public static int BinOf(long start, long end, int depth = 5)
    {
        int shift = 14;
        for (; depth > 0 && start >> shift != (end - 1) >> shift; depth--)
        {
            shift += 3;
        }

        return depth == 0 ? 0 : FirstBin(depth) + (int)(start >> shift);
    }

    public static int FirstBin(int level) => ((1 << (3 * level)) - 1) / 7;

    /// <summary>Where the record ends on its contig. One that covers no base counts as covering one.</summary>
    [MethodImpl(Jit.Hot)]
    public long End()
    {
        long span = 0;
        foreach (uint operation in (Flags & Unmapped) == 0 ? Operations : [])
        {
            span += Cigar.TargetSpan(operation);
        }

        return Position + Math.Max(span, 1);
    }
}
