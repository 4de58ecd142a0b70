using System.Buffers;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Turns lines of SAM into BAM records, so that one reader serves both. One for each thread.</summary>
internal sealed class SamParser
{
    private static readonly SearchValues<byte> Letters = SearchValues.Create("ACGTUMRSVWYHKDBNXacgtumrsvwyhkdbnx=."u8);

    private readonly Buffer<uint> operations = new();
    private readonly Buffer<byte> record = new();

    /// <summary>The record from its block_size on, valid until the next call.</summary>
    /// <param name="header">Numbers the contigs. Without one, every contig is number 0.</param>
    public ReadOnlySpan<byte> Parse(ReadOnlySpan<byte> line, SamHeader? header)
    {
        var fields = new Fields(Fields.TrimEnd(line));
        ReadOnlySpan<byte> name = fields.Text("name");
        if (name[0] == '@' || !BamRecord.IsName(name))
        {
            throw new InvalidDataException(name[0] == '@' ? "a header line follows the records." : "the name is not 1 to 254 printable ASCII characters without blanks.");
        }

        var layout = new RecordLayout
        {
            NameSize = (byte)(name.Length + 1),
            Flags = (ushort)fields.Number("flag", 0, ushort.MaxValue),
            TargetId = IdOf(fields.Text("contig"), header),
            Position = fields.Number("position") - 1,
            MappingQuality = (byte)fields.Number("mapping quality", 0, byte.MaxValue),
        };
        CigarTotals.Parse(Optional(fields.Text("CIGAR")), operations);
        ReadOnlySpan<byte> mate = fields.Text("mate's contig");
        layout.MateTargetId = mate is [(byte)'='] ? layout.TargetId : IdOf(mate, header);
        layout.MatePosition = fields.Number("mate's position") - 1;
        layout.TemplateLength = fields.Number("template length", -int.MaxValue);
        ReadOnlySpan<byte> bases = Optional(fields.Text("sequence"));
        layout.BaseCount = bases.Length;

        int span = new CigarTotals(operations.Span).TargetSpan;
        bool overflows = operations.Count > ushort.MaxValue;
        ReadOnlySpan<uint> inline = overflows ? [Cigar.Pack(Cigar.SoftClip, bases.Length), Cigar.Pack(Cigar.Skip, span)] : operations.Span;
        layout.OperationCount = (ushort)inline.Length;
        layout.Bin = (ushort)RecordLayout.BinOf(layout.Position, (long)layout.Position + ((layout.Flags & RecordLayout.Unmapped) == 0 ? Math.Max(span, 1) : 1));

        record.Clear();
        record.PutBinary(layout);
        record.Add(name);
        record.Add(0);
        record.Add(MemoryMarshal.AsBytes(inline));
        AppendSequence(bases, Optional(fields.Text("quality")));
        AppendTags(fields, record);
        if (overflows)
        {
            record.Add("CGBI"u8);
            record.PutBinary(operations.Count);
            record.Add(MemoryMarshal.AsBytes(operations.Span));
        }

        layout.BlockSize = record.Count - sizeof(int);
        MemoryMarshal.Write(record.Span, in layout);
        return record.Span;
    }

    /// <summary>Appends the remaining fields, which must be tags, in binary.</summary>
    public static void AppendTags(Fields fields, Buffer<byte> tags)
    {
        while (fields.HasMore)
        {
            ReadOnlySpan<byte> field = fields.Next();
            if (!SamTags.TryAppendBinary(field, tags))
            {
                throw new InvalidDataException($"'{Fields.Show(field)}' is not a valid tag.");
            }
        }
    }

    private static ReadOnlySpan<byte> Optional(ReadOnlySpan<byte> field) => field is [(byte)'*'] ? default : field;

    private static int IdOf(ReadOnlySpan<byte> name, SamHeader? header) => Optional(name).IsEmpty ? -1 : header?.IdOf(name) ?? 0;

    private void AppendSequence(ReadOnlySpan<byte> bases, ReadOnlySpan<byte> qualities)
    {
        if (bases.IndexOfAnyExcept(Letters) is >= 0 and int other)
        {
            throw Bases.NotABase(bases[other], other);
        }

        if (!qualities.IsEmpty && qualities.Length != bases.Length)
        {
            throw Qualities.WrongLength(bases.Length, qualities.Length);
        }

        Qualities.Validate(qualities);
        SequenceCoding.PackBases(bases, reverse: false, record);
        SequenceCoding.PackQualities(qualities, reverse: false, record);
        for (int i = qualities.Length; i < bases.Length; i++)
        {
            record.Add(0xFF);
        }
    }
}
