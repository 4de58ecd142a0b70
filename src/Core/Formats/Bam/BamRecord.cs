using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>A BAM record of unknown origin. Making one checks it, and throws <see cref="InvalidDataException"/> if it is damaged.</summary>
internal readonly ref struct BamRecord
{
    public const int FixedSize = 36;

    private const byte NoQuality = 0xFF;

    private readonly ReadOnlySpan<byte> packedBases;
    private readonly ReadOnlySpan<byte> qualities;

    /// <param name="bytes">The record from its block_size on, as long as that says.</param>
    public BamRecord(ReadOnlySpan<byte> bytes, int contigCount)
    {
        RecordLayout layout = Layout = MemoryMarshal.Read<RecordLayout>(bytes);
        if (FaultOf(layout, contigCount) is { } fault)
        {
            throw new InvalidDataException(fault);
        }

        Name = NameOf(bytes);
        if (bytes[FixedSize + Name.Length] != 0 || !IsName(Name))
        {
            throw new InvalidDataException("the name is not 1 to 254 printable ASCII characters without blanks.");
        }

        packedBases = bytes[layout.BasesOffset..(layout.TagsOffset - layout.BaseCount)];
        qualities = bytes[(layout.TagsOffset - layout.BaseCount)..layout.TagsOffset];
        Tags = bytes[layout.TagsOffset..];
        SamTags.Validate(Tags);

        Operations = MemoryMarshal.Cast<byte, uint>(bytes[(FixedSize + layout.NameSize)..layout.BasesOffset]);
        if (Operations is [uint first, _] && first == Cigar.Pack(Cigar.SoftClip, layout.BaseCount)
            && SamTags.Find(Tags, "CG"u8) is [_, _, (byte)'B', (byte)'I' or (byte)'i', ..] tag)
        {
            Operations = MemoryMarshal.Cast<byte, uint>(tag[8..]);
        }

        Totals = new CigarTotals(Operations);
        if (IsMapped && layout.BaseCount > 0 && !Operations.IsEmpty && Totals.StoredBases != layout.BaseCount)
        {
            throw new InvalidDataException($"the CIGAR covers {Totals.StoredBases} bases, but the sequence has {layout.BaseCount}.");
        }

        if ((long)layout.Position + Totals.TargetSpan > int.MaxValue)
        {
            throw new InvalidDataException("the alignment ends beyond position 2^31.");
        }
    }

    public RecordLayout Layout { get; }

    public ReadOnlySpan<byte> Name { get; }

    /// <summary>The whole CIGAR, with its clips, even if it stands in the CG tag.</summary>
    public ReadOnlySpan<uint> Operations { get; }

    public CigarTotals Totals { get; }

    public ReadOnlySpan<byte> Tags { get; }

    public bool IsMapped => !Has(RecordLayout.Unmapped) && Layout.TargetId >= 0 && Layout.Position >= 0;

    public Footprint Footprint => IsMapped
        ? new(Layout.TargetId, Layout.Position, Layout.Position + Totals.TargetSpan, Layout.Flags, Layout.MappingQuality, Operations)
        : new(Layout.TargetId, Layout.Position, Layout.Position, Layout.Flags | RecordLayout.Unmapped, 0, default);

    /// <summary>The room that <see cref="ToRead"/> needs.</summary>
    public int ReadSize => (2 * Layout.BaseCount) + Tags.Length;

    /// <summary>The length of the record that starts with these four bytes.</summary>
    public static int SizeOf(ReadOnlySpan<byte> start) => BinaryPrimitives.ReadUInt32LittleEndian(start) switch
    {
        < FixedSize - sizeof(int) => throw new InvalidDataException("the record is too short to be one."),
        > InputLimits.RecordBytes - sizeof(int) => throw InputLimits.Exceeded("the record", InputLimits.RecordBytes),
        uint size => (int)size + sizeof(int),
    };

    /// <summary>As much of the name as a record that may be cut off holds.</summary>
    public static ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> bytes) =>
        bytes.Length <= FixedSize ? default : bytes.Slice(FixedSize, Math.Clamp(bytes[12] - 1, 0, bytes.Length - FixedSize));

    public static bool IsName(ReadOnlySpan<byte> name) => name.Length is > 0 and < 255 && !name.ContainsAnyExceptInRange((byte)'!', (byte)'~');

    /// <summary>What is wrong with a record's fixed fields, or null.</summary>
    public static string? FaultOf(RecordLayout layout, int contigCount) =>
        layout.BlockSize is < 0 or > InputLimits.RecordBytes || layout.NameSize == 0 || layout.BaseCount is < 0 or > InputLimits.RecordBytes || layout.TagsOffset > layout.Size
            ? "the record's fields do not fit its length."
        : Math.Min(layout.TargetId, layout.MateTargetId) < -1 || Math.Max(layout.TargetId, layout.MateTargetId) >= contigCount
            ? "the record names a contig that is not in the header."
        : layout.Position < -1 || (layout.MateTargetId >= 0 && layout.MatePosition < -1) ? "the record has a negative position."
        : null;

    public bool Has(int flags) => (Layout.Flags & flags) != 0;

    /// <summary>The stored bases as they were sequenced, with the tags that do not describe this alignment.</summary>
    /// <param name="memory">What the result will wrap: <see cref="ReadSize"/> bytes.</param>
    /// <param name="needsBases">Whether to refuse '=', which stands for the reference's base; otherwise it reads as N.</param>
    public SequenceRecord ToRead(Memory<byte> memory, Buffer<byte> scratch, IReadOnlyList<string> headerLines, bool needsBases)
    {
        int count = Layout.BaseCount;
        bool hasQualities = qualities is [not NoQuality, ..];
        scratch.Clear();
        SequenceCoding.UnpackBases(packedBases, count, scratch);
        if (needsBases && scratch.Span.Contains((byte)'='))
        {
            throw new InvalidDataException("the sequence uses '=' for the reference's bases, so the read cannot be recovered.");
        }

        scratch.Span.Replace((byte)'=', (byte)'N');
        SequenceCoding.UnpackQualities(hasQualities ? qualities : default, scratch);
        if (Qualities.CountValid(scratch.Span[count..], Machine.BestWidth) != scratch.Count - count)
        {
            throw new InvalidDataException("a quality is above 93.");
        }

        scratch.Span.CopyTo(memory.Span);
        if (Has(RecordLayout.Reverse))
        {
            Bases.ReverseComplement(scratch.Span[..count], memory.Span);
            memory.Span[count..scratch.Count].Reverse();
        }

        Tags.CopyTo(memory.Span[(2 * count)..]);
        return new SequenceRecord(Fields.Name(Name), null, memory[..count], memory[count..scratch.Count])
        {
            Tags = ReadTags.DropAlignmentTags(memory[(2 * count)..]),
            HeaderLines = headerLines,
        };
    }
}
