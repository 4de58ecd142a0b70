using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Encodes alignments as BAM records. SAM text is made from these too, so the two formats cannot disagree.</summary>
internal sealed unsafe class RecordEncoder(OutputHeader header)
{
    private const int LongestName = 254;

    private readonly TagEncoder tags = new(header.Groups);
    private AlignmentHeader? source;
    private List<int> targetIds = [];

    /// <inheritdoc cref="TagEncoder.UsedGroups"/>
    public OrderedDictionary<string, string> UsedGroups => tags.UsedGroups;

    [MethodImpl(Jit.Hot)]
    public void Append(ReadAlignment alignment, Buffer<byte> output)
    {
        if (alignment.Header != source || targetIds.Count < source.Contigs.Count)
        {
            targetIds = header.AddContigs(alignment.Header);
            source = alignment.Header;
        }

        int start = output.Count;
        if (alignment.Imported is { IsPaf: false } imported)
        {
            Copy(imported.Bytes.Span, output);
        }
        else
        {
            Encode(alignment, output);
        }

        ((RecordLayout*)(output.Pointer + start))->BlockSize = output.Count - start - sizeof(int);
    }

    [MethodImpl(Jit.Hot)]
    private static void Check(ReadAlignment alignment)
    {
        string name = alignment.ReadName;
        if (name.Length is 0 or > LongestName || name[0] == '@' || name.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new SyncmersException("InvalidName", $"SAM and BAM cannot hold the read name '{name}': it must be 1 to 254 printable ASCII characters without blanks, and not start with @.");
        }

        if (alignment.TargetId >= 0 && alignment.Operations.IsEmpty)
        {
            throw new SyncmersException("NoBaseAlignment", $"Read '{name}' has no base-level alignment, which SAM and BAM need. Write PAF instead, or map without -NoAlign.");
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void PutOperations(uint clipKind, int before, ReadOnlySpan<uint> operations, int after, Buffer<byte> output)
    {
        if (before > 0)
        {
            output.PutBinary(Cigar.Pack(clipKind, before));
        }

        output.Add(MemoryMarshal.AsBytes(operations));
        if (after > 0)
        {
            output.PutBinary(Cigar.Pack(clipKind, after));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void PutSequence(SequenceRecord read, int start, int count, bool reverse, bool withQualities, Buffer<byte> output)
    {
        SequenceCoding.PackBases(read.Bases.Span.Slice(start, count), reverse, output);
        if (read.Qualities.IsEmpty || !withQualities)
        {
            new Span<byte>(output.Reserve(count), count).Fill(0xFF);
            output.Count += count;
        }
        else
        {
            SequenceCoding.PackQualities(read.Qualities.Span.Slice(start, count), reverse, output);
        }
    }

    /// <summary>Writes an imported record as it was, but for this file's contig numbers and read group.</summary>
    private void Copy(ReadOnlySpan<byte> imported, Buffer<byte> output)
    {
        int start = output.Count;
        output.PutBinary(imported.Length);
        output.Add(imported);
        var record = (RecordLayout*)(output.Pointer + start);
        record->TargetId = record->TargetId < 0 ? -1 : targetIds[record->TargetId];
        record->MateTargetId = record->MateTargetId < 0 ? -1 : targetIds[record->MateTargetId];
        output.Count = start + record->TagsOffset;
        tags.AppendCarried(imported[(record->TagsOffset - sizeof(int))..], written: 0, output);
    }

    [MethodImpl(Jit.Hot)]
    private void Encode(ReadAlignment alignment, Buffer<byte> output)
    {
        Check(alignment);
        SequenceRecord read = alignment.Read;
        bool mapped = alignment.TargetId >= 0;
        bool reverse = mapped && alignment.IsReverse;
        RecordStyle style = RunLines.StyleOf(alignment);
        bool whole = alignment.Kind is AlignmentKind.Primary or AlignmentKind.Unmapped || style.HasFlag(RecordStyle.SoftClip) || ReadTags.CountAlong(read);
        bool isBare = !whole && alignment.Kind == AlignmentKind.Secondary && style.HasFlag(RecordStyle.NoSecondarySequence);
        bool hasBases = read.Length == alignment.ReadLength && !isBare;
        int baseCount = !hasBases ? 0 : whole ? read.Length : alignment.ReadEnd - alignment.ReadStart;

        (int before, int after) = mapped ? alignment.Clips : (0, 0);
        uint clipKind = whole || isBare ? Cigar.SoftClip : Cigar.HardClip;
        ReadOnlySpan<uint> operations = mapped ? alignment.Operations.Span : [];
        int operationCount = operations.Length + Math.Sign(before) + Math.Sign(after);
        bool overflows = operationCount > ushort.MaxValue;
        int position = mapped ? alignment.TargetStart : -1;

        output.PutBinary(new RecordLayout
        {
            TargetId = mapped ? targetIds[alignment.TargetId] : -1,
            Position = position,
            NameSize = (byte)(read.Name.Length + 1),
            MappingQuality = (byte)alignment.MappingQuality,
            Bin = (ushort)RecordLayout.BinOf(position, mapped ? Math.Max(alignment.TargetEnd, position + 1) : 0),
            OperationCount = (ushort)(overflows ? 2 : operationCount),
            Flags = (ushort)alignment.Flag,
            BaseCount = baseCount,
            MateTargetId = -1,
            MatePosition = -1,
        });
        output.Put(read.Name);
        output.Put('\0');
        if (overflows)
        {
            // The specification's placeholder for a CIGAR that stands in the CG tag.
            output.PutBinary(Cigar.Pack(Cigar.SoftClip, baseCount));
            output.PutBinary(Cigar.Pack(Cigar.Skip, alignment.TargetEnd - position));
        }
        else
        {
            PutOperations(clipKind, before, operations, after, output);
        }

        PutSequence(read, hasBases && !whole ? alignment.ReadStart : 0, baseCount, reverse, !style.HasFlag(RecordStyle.NoQuality), output);
        tags.Append(alignment, output);
        if (overflows)
        {
            output.Add("CGBI"u8);
            output.PutBinary(operationCount);
            PutOperations(clipKind, before, operations, after, output);
        }
    }
}
