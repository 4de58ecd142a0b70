using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>FASTQ, wrapped or not. A quality line may start with '@' or '+', so a record ends where its qualities match its bases in number.</summary>
internal sealed class FastqFormat(bool copyComments) : ReadFormat
{
    private const int RecordsToTrust = 4;

    public override int Measure(ReadOnlySpan<byte> data, bool atEnd) => Scan(data, atEnd, out _);

    [MethodImpl(Jit.Hot)]
    public override SequenceRecord Parse(Memory<byte> record, ReadBatch batch)
    {
        ReadOnlySpan<byte> text = record.Span;
        var title = new TitleLine(text);
        Scan(text, atEnd: true, out Layout layout);
        ReadOnlySpan<byte> repeated = new TitleLine(Fields.TrimStart(text[layout.PlusStart..])).Text;
        if (!repeated.IsEmpty && !repeated.SequenceEqual(title.Text) && !repeated.SequenceEqual(title.Name))
        {
            throw new InvalidDataException($"the '+' line names another record, '{Fields.Show(repeated)}'.");
        }

        ReadOnlyMemory<byte> bases = FastaFormat.ParseBases(record[title.Length..layout.PlusStart], batch);
        if (bases.Length != layout.Bases)
        {
            throw new InvalidDataException("the sequence holds a blank.");
        }

        Memory<byte> qualities = record[layout.QualityStart..];
        if (Fields.TrimEnd(qualities.Span).Length != bases.Length)
        {
            JoinLines(qualities.Span);
        }

        qualities = qualities[..bases.Length];
        Qualities.Validate(qualities.Span);
        return title.ToRecord(bases, qualities, copyComments, batch);
    }

    public override ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record) => record is [(byte)'@', ..] ? new TitleLine(record).Name : default;

    // A quality line is followed by a title, never by bases and a '+' line, unless it is wrapped.
    // So only records of four lines count, and several must follow each other.
    public override bool StartsRecord(LookaheadStream content)
    {
        if (content.Peek(1) is not [(byte)'@'])
        {
            return false;
        }

        for (int sample = 1 << 12; ; sample *= 2)
        {
            ReadOnlySpan<byte> data = content.Peek(sample);
            if (StartsWithFourLineRecords(data, atEnd: data.Length < sample) is bool answer)
            {
                return answer;
            }

            if (sample >= MaxRecordBytes)
            {
                return false;
            }
        }
    }

    private static bool? StartsWithFourLineRecords(ReadOnlySpan<byte> data, bool atEnd)
    {
        for (int i = 0, at = 0; i < RecordsToTrust && (i == 0 || !Fields.TrimStart(data[at..]).IsEmpty || !atEnd); i++)
        {
            if (!NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> title) || !NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> bases)
                || !NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> plus) || !NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> qualities))
            {
                return atEnd ? false : null;
            }

            if (title is not [(byte)'@', ..] || bases is [< (byte)'A', ..] || plus is not [(byte)'+', ..] || bases.Length != qualities.Length)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    private static int Scan(ReadOnlySpan<byte> data, bool atEnd, out Layout layout)
    {
        layout = default;
        if (data[0] != '@')
        {
            throw new InvalidDataException($"a FASTQ record starts with '@', not with '{Fields.Show(data)}'.");
        }

        int at = 0, bases = 0, baseLines = 0, plusStart;
        if (!NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> line))
        {
            return data.Length > InputLimits.TitleBytes ? throw InputLimits.Exceeded("the title line", InputLimits.TitleBytes) : Incomplete;
        }

        do
        {
            plusStart = at;
            if (!NextLine(data, ref at, atEnd, out line))
            {
                return atEnd ? throw new InvalidDataException("the record is cut off before its '+' line.") : Incomplete;
            }

            if (line is [not (byte)'+', ..])
            {
                bases += line[0] == '@' ? throw new InvalidDataException("the next record starts before this one's '+' line.") : line.Length;
                baseLines++;
            }
        }
        while (line is not [(byte)'+', ..]);

        layout = new Layout(plusStart, at, bases);
        return ScanQualities(data, at, atEnd, bases, isWrapped: baseLines > 1);
    }

    [MethodImpl(Jit.Hot)]
    private static int ScanQualities(ReadOnlySpan<byte> data, int at, bool atEnd, int bases, bool isWrapped)
    {
        int qualities = 0, reported = 0;
        while (qualities < bases)
        {
            if (!NextLine(data, ref at, atEnd, out ReadOnlySpan<byte> line))
            {
                return atEnd ? throw new InvalidDataException($"the record is cut off: it has {bases} bases but {qualities} qualities.") : Incomplete;
            }

            // If the quality is short, the lines after it are the next record's, and should not count in the error.
            qualities += line.Length;
            reported = reported == 0 || (isWrapped && line is not [(byte)'@', ..]) ? qualities : reported;
        }

        ReadOnlySpan<byte> next = Fields.TrimStart(data[at..]);
        if (qualities > bases || (next is [not (byte)'@', ..] && reported != bases))
        {
            throw Qualities.WrongLength(bases, reported);
        }

        return next.IsEmpty && !atEnd ? Incomplete : at;
    }

    /// <summary>Takes a whole line, without the blanks around it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool NextLine(ReadOnlySpan<byte> data, scoped ref int at, bool atEnd, out ReadOnlySpan<byte> line)
    {
        int found = data[at..].IndexOf((byte)'\n');
        int length = found >= 0 ? found + 1 : atEnd ? data.Length - at : 0;
        line = Fields.TrimStart(Fields.TrimEnd(data.Slice(at, length)));
        at += length;
        return length > 0;
    }

    private static void JoinLines(Span<byte> text)
    {
        for (int at = 0, joined = 0; NextLine(text, ref at, atEnd: true, out ReadOnlySpan<byte> line); joined += line.Length)
        {
            line.CopyTo(text[joined..]);
        }
    }

    private readonly record struct Layout(int PlusStart, int QualityStart, int Bases);
}
