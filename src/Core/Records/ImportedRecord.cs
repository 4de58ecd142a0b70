using System.Buffers.Binary;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>An alignment as its file held it, so that it can be written back without loss.</summary>
internal sealed class ImportedRecord(ReadOnlyMemory<byte> bytes, bool isPaf)
{
    private const int PafColumns = 12;

    /// <summary>
    /// For SAM and BAM, a checked BAM record from its refID on (without the leading block_size), whose contig
    /// numbers refer to the alignment's header. For PAF, the line without its end.
    /// </summary>
    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    public bool IsPaf { get; } = isPaf;

    /// <summary>The SAM flag, which PAF lacks.</summary>
    public int? Flag => IsPaf ? null : BinaryPrimitives.ReadUInt16LittleEndian(Bytes.Span[14..]);

    /// <summary>SAM's contig number and position, which an unmapped record may have too.</summary>
    public (int TargetId, int Position)? Place => IsPaf ? null : (BinaryPrimitives.ReadInt32LittleEndian(Bytes.Span), BinaryPrimitives.ReadInt32LittleEndian(Bytes.Span[4..]));

    /// <summary>The bases of the read that are missing before the stored ones, in the reference's direction.</summary>
    public int HardClip => !IsPaf && CigarOffset < BasesOffset && BinaryPrimitives.ReadUInt32LittleEndian(Bytes.Span[CigarOffset..]) is uint first && Cigar.Kind(first) == Cigar.HardClip
        ? Cigar.Length(first)
        : 0;

    /// <summary>Whether the sequence holds '=', which stands for the reference's base.</summary>
    public bool LeansOnReference
    {
        get
        {
            ReadOnlySpan<byte> packed = IsPaf ? [] : Bytes.Span[BasesOffset..];
            for (int i = 0, count = IsPaf ? 0 : BaseCount; i < count; i++)
            {
                if ((packed[i / 2] & (i % 2 == 0 ? 0xF0 : 0x0F)) == 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    private int BaseCount => BinaryPrimitives.ReadInt32LittleEndian(Bytes.Span[16..]);

    // After the fixed fields and the name.
    private int CigarOffset => 32 + Bytes.Span[8];

    private int BasesOffset => CigarOffset + (sizeof(uint) * BinaryPrimitives.ReadUInt16LittleEndian(Bytes.Span[12..]));

    /// <summary>The whole binary tag with this name, or nothing. A tag of PAF is encoded in <paramref name="scratch"/>.</summary>
    public ReadOnlySpan<byte> FindTag(scoped ReadOnlySpan<byte> name, Buffer<byte> scratch)
    {
        if (!IsPaf)
        {
            return SamTags.Find(Bytes.Span[(BasesOffset + ((BaseCount + 1) / 2) + BaseCount)..], name);
        }

        scratch.Clear();
        var fields = new Fields(Bytes.Span);
        for (int column = 0; fields.HasMore; column++)
        {
            ReadOnlySpan<byte> field = fields.Next();
            if (column >= PafColumns && field.StartsWith(name) && SamTags.TryAppendBinary(field, scratch))
            {
                break;
            }
        }

        return scratch.Span;
    }
}
