using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

internal sealed class FastaFormat(bool copyComments) : ReadFormat
{
    public override int BytesPerBase => 1;

    public override int MaxRecordBytes => InputLimits.FastaRecordBytes;

    /// <summary>The bases in some lines of text: the text itself if it is plain, else a normalised copy.</summary>
    [MethodImpl(Jit.Hot)]
    public static ReadOnlyMemory<byte> ParseBases(ReadOnlyMemory<byte> lines, ReadBatch batch)
    {
        ReadOnlySpan<byte> text = Fields.TrimEnd(lines.Span);
        if (Bases.IsPlain(text, Machine.BestWidth))
        {
            return lines[..text.Length];
        }

        Memory<byte> bases = batch.Rent(text.Length);
        int taken = Bases.Normalise(text, bases.Span, out int length, Machine.BestWidth);
        return taken == text.Length ? bases[..length] : throw Bases.NotABase(text[taken], length);
    }

    public override int Measure(ReadOnlySpan<byte> data, bool atEnd)
    {
        for (int at = 1; data[at..].IndexOf((byte)'>') is >= 0 and int found; at += found + 1)
        {
            if (data[at + found - 1] == '\n')
            {
                return at + found;
            }
        }

        return atEnd ? data.Length
            : data.Length > InputLimits.TitleBytes && !data.Contains((byte)'\n') ? throw InputLimits.Exceeded("the title line", InputLimits.TitleBytes)
            : Incomplete;
    }

    public override SequenceRecord Parse(Memory<byte> record, ReadBatch batch)
    {
        var title = new TitleLine(record.Span);
        return title.ToRecord(ParseBases(record[title.Length..], batch), default, copyComments, batch);
    }

    public override ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record) => new TitleLine(record).Name;

    public override bool StartsRecord(LookaheadStream content) => content.Peek(1) is [(byte)'>'];
}
