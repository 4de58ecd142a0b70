using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// An assembly graph, GFA 1 or 2, as a source of sequences. Only its segments, the S lines, hold any.
/// </summary>
internal sealed class GfaFormat : ReadFormat
{
    public override int BytesPerBase => 1;

    public override int MaxRecordBytes => InputLimits.FastaRecordBytes;

    /// <summary>Whether text starts, after any comments, with a header, a segment or a link of GFA.</summary>
    public static bool IsStartOf(ReadOnlySpan<byte> text)
    {
        var lines = new Fields(text, (byte)'\n');
        ReadOnlySpan<byte> line;
        do
        {
            line = Fields.TrimEnd(lines.Next());
        }
        while (lines.HasMore && line is [] or [(byte)'#', ..]);

        var fields = new Fields(line);
        ReadOnlySpan<byte> kind = fields.Next(), second = fields.Next(), third = fields.Next(), fourth = fields.Next();

        // SAM and PAF may start with a read named S, but have a number in their fourth column.
        return kind switch
        {
            [(byte)'H'] => second.IsEmpty || IsTag(second),
            [(byte)'S'] => !third.IsEmpty && !Fields.IsNumber(fourth),
            [(byte)'L'] => third is [(byte)'+' or (byte)'-'],
            _ => false,
        };
    }

    public override int Measure(ReadOnlySpan<byte> data, bool atEnd) =>
        data.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : atEnd ? data.Length : Incomplete;

    public override SequenceRecord? Parse(Memory<byte> record, ReadBatch batch)
    {
        ReadOnlySpan<byte> line = Fields.TrimEnd(record.Span);
        var fields = new Fields(line);
        ReadOnlySpan<byte> kind = fields.Next();
        if (kind is not [(byte)'S'])
        {
            return kind is [(byte)'#', ..] || (kind is [byte letter] && char.IsAsciiLetter((char)letter))
                ? null
                : throw new InvalidDataException("a line of GFA starts with one letter and a tab, and this does not.");
        }

        string name = Fields.Name(fields.Text("name"));
        ReadOnlySpan<byte> text = fields.Text("sequence");

        // GFA 2 gives a length before the sequence. It is only a hint for drawing, and need not be true.
        text = Fields.IsNumber(text) ? fields.Text("sequence") : text;
        if (text is [(byte)'*'])
        {
            throw new InvalidDataException("the segment holds no bases. Use the assembler's GFA with sequences.");
        }

        line.Overlaps(text, out int offset);
        ReadOnlyMemory<byte> bases = FastaFormat.ParseBases(record.Slice(offset, text.Length), batch);
        RequireLength(fields, bases.Length);
        return name.Contains(' ')
            ? throw new InvalidDataException("the name holds a blank.")
            : new SequenceRecord(name, fields.HasMore ? Fields.FreeText(fields.Rest) : null, bases, default);
    }

    public override ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record) =>
        record.StartsWith("S\t"u8) ? new Fields(record[2..]).Next() : default;

    public override bool StartsRecord(LookaheadStream content) => content.Peek(2) is [_, (byte)'\t'];

    private static bool IsTag(ReadOnlySpan<byte> field) => field is [_, _, (byte)':', _, (byte)':', ..];

    private static void RequireLength(Fields tags, int length)
    {
        while (tags.HasMore)
        {
            ReadOnlySpan<byte> tag = tags.Next();
            if (!IsTag(tag) || tag.ContainsAny((byte)'\r', (byte)0))
            {
                throw new InvalidDataException($"'{Fields.Show(tag)}' follows the sequence, and is not a tag.");
            }

            if (tag.StartsWith("LN:i:"u8) && !Fields.TryNumber(tag[5..], length, length, out _))
            {
                throw new InvalidDataException($"the segment has {length} bases, but says {Fields.Show(tag)}.");
            }
        }
    }
}
