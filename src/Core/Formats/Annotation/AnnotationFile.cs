using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Reads the transcripts of a GTF, GFF3 or BED file, plain or gzip, recognised by content.</summary>
internal static class AnnotationFile
{
    private const string Formats = "GTF, GFF3 or BED";
    private const int LongestLine = 16 << 20;

    /// <summary>
    /// The introns on the reference's contigs, sorted and distinct. The file may be a BED of introns.
    /// </summary>
    /// <param name="warn">Told of what is left out.</param>
    [MethodImpl(Jit.Hot)]
    public static KnownIntron[] ReadIntrons(
        string path, IReadOnlyList<Contig> contigs, CancellationToken cancellation, Action<string>? warn = null)
    {
        HashSet<KnownIntron> distinct = [];
        foreach (Transcript transcript in Read(path, contigs, takesIntrons: true, cancellation).Finish(warn))
        {
            for (int i = 1; i < transcript.Exons.Length; i++)
            {
                distinct.Add(new KnownIntron(transcript.Contig, transcript.Exons[i - 1].End, transcript.Exons[i].Start, transcript.Strand));
            }
        }

        KnownIntron[] introns = [.. distinct];
        Array.Sort(introns);
        return introns;
    }

    /// <summary>The transcripts on the reference's contigs, at least one, in the file's order.</summary>
    /// <param name="warn">Told of what is left out.</param>
    public static List<Transcript> ReadTranscripts(
        string path, IReadOnlyList<Contig> contigs, CancellationToken cancellation, Action<string>? warn = null) =>
        Read(path, contigs, takesIntrons: false, cancellation).Finish(warn);

    private static TranscriptSet Read(
        string path, IReadOnlyList<Contig> contigs, bool takesIntrons, CancellationToken cancellation)
    {
        var transcripts = new TranscriptSet(path, contigs);
        var bed = new BedTranscript(takesIntrons);
        using InputFile input = InputFile.Open(path, Math.Min(Environment.ProcessorCount, 4), cancellation);
        long number = 1;
        bool? isBed = null;
        try
        {
            using LookaheadStream content = AsText(input);
            for (; TryTakeLine(content, out ReadOnlySpan<byte> line); number++)
            {
                // GFF3 may end in the sequences themselves.
                if (isBed is false && line.StartsWith((byte)'>'))
                {
                    break;
                }

                if (IsRemark(line))
                {
                    continue;
                }

                isBed ??= IsBed(line) ?? throw Foreign(line);
                transcripts.Line = number;
                if (isBed is true)
                {
                    bed.Parse(line, transcripts);
                }
                else
                {
                    GffFeature.Parse(line, transcripts);
                }
            }
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            throw SyncmersException.Malformed(path, $"line {number}", cause);
        }

        return transcripts;

        // The reader of our other formats can name most things that are given by mistake. A pipe cannot be opened again.
        Exception Foreign(ReadOnlySpan<byte> line)
        {
            if (number == 1 && !InputFile.IsStandardInput(path) && !FileIdentity.IsPipeOrDevice(path))
            {
                using RecognisedFile other = RecognisedFile.Open(path, Formats, 1, cancellation);
                return other.WrongKind(Formats);
            }

            return new InvalidDataException($"this is not {Formats}: it starts with '{Fields.Show(line)}'.");
        }
    }

    private static LookaheadStream AsText(InputFile input)
    {
        var content = new LookaheadStream(input);
        Encoding? wide = content.Peek(4) switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return wide is null ? content : new LookaheadStream(Encoding.CreateTranscodingStream(content, wide, Encoding.UTF8));
    }

    /// <summary>
    /// The next line, whichever way it ends, without blanks around it or the byte-order mark that joined files leave.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryTakeLine(LookaheadStream content, out ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> text = content.PeekSome();
        int end;

        // The byte after the end must be in sight too, as it may be the second of CRLF.
        while ((end = text.IndexOfAny((byte)'\n', (byte)'\r')) < 0 || end + 1 == text.Length)
        {
            int seen = text.Length <= LongestLine ? text.Length : throw InputLimits.Exceeded("the line", LongestLine);
            text = content.Peek((2 * seen) + 1);
            if (text.Length == seen)
            {
                end = end < 0 ? seen : end;
                break;
            }
        }

        line = Fields.TrimEnd(Fields.TrimStart(text[(text.StartsWith("\uFEFF"u8) ? 3 : 0)..end]));
        content.Skip(Math.Min(text.Length, end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1)));
        return !text.IsEmpty;
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsRemark(ReadOnlySpan<byte> line) =>
        line is [] or [(byte)'#', ..] or [(byte)'"', (byte)'#', ..] or [0x1A] || line.StartsWith("track "u8) || line.StartsWith("\"track "u8) || line.StartsWith("browser "u8);

    /// <summary>BED has its coordinates in columns 2 and 3, the others in 4 and 5. Null for neither.</summary>
    private static bool? IsBed(ReadOnlySpan<byte> line)
    {
        var columns = new Columns(line);
        Span<bool> isNumber = stackalloc bool[5];
        for (int i = 0; i < isNumber.Length; i++)
        {
            isNumber[i] = Fields.IsNumber(columns.Next().TrimStart((byte)'-'));
        }

        return isNumber[1] && isNumber[2] ? true : !isNumber[2] && (isNumber[3] || isNumber[4]) && columns.Next().Length > 0 && columns.Next().Length == 1 ? false : null;
    }
}
