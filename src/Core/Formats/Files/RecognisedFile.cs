using System.Text;
using Syncmers.Records;

namespace Syncmers.Formats;

internal enum ContentKind
{
    Empty,
    Fasta,
    Fastq,
    Sam,
    Bam,
    Paf,
    Gfa,
}

/// <summary>An open file whose format is known from its first bytes. Text arrives as UTF-8, and its lines end in LF or CRLF.</summary>
internal sealed class RecognisedFile : IDisposable
{
    private const int MagicLength = 512;
    private const int LineSample = 1 << 16;

    private RecognisedFile(string path, InputFile input)
    {
        Path = path;
        Input = input;
        Content = new LookaheadStream(input);
    }

    public string Path { get; }

    public InputFile Input { get; }

    public LookaheadStream Content { get; private set; }

    public ContentKind Kind { get; private set; }

    /// <summary>Whether <see cref="Content"/> differs from the bytes of <see cref="Input"/>.</summary>
    public bool IsConverted { get; private set; }

    /// <summary>Whether the file is CRAM, whose <see cref="Content"/> arrives as BAM.</summary>
    public bool IsCram { get; private set; }

    /// <summary>The blank lines before the first record, which have been skipped.</summary>
    public long SkippedLines { get; private set; }

    /// <param name="expected">The formats that the caller reads, in words, for errors.</param>
    /// <param name="reference">What a CRAM file was written with.</param>
    public static RecognisedFile Open(
        string path, string expected, int threads, CancellationToken cancellation, CramReference? reference = null)
    {
        var file = new RecognisedFile(path, InputFile.Open(path, threads, cancellation));
        try
        {
            file.IsCram = CramInput.StartsWithMagic(file.Content.Peek(MagicLength));
            if (file.IsCram)
            {
                file.Convert(CramInput.Open(path, file.Content, reference, cancellation));
            }

            file.Kind = file.Recognise(expected);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public SyncmersException WrongKind(string expected) =>
        WrongKind(IsCram ? "CRAM" : Kind.ToString().ToUpperInvariant(), expected);

    public void Dispose() => Content.Dispose();

    private static string? ForeignKind(ReadOnlySpan<byte> start) => start switch
    {
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => "a zip archive",
        [0x8B, (byte)'P', (byte)'O', (byte)'D', ..] => "POD5 signal data (basecall it first)",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "FAST5 or other HDF5 data (basecall it first)",
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] => "compressed with bzip2",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "compressed with xz",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with zstd",
        [0x1F, 0x8B, ..] => "compressed with gzip twice",
        _ when start.StartsWith(Indexing.Minimap2Guard.Bytes) => "a Syncmers index",
        [(byte)'M', (byte)'M', (byte)'I', 2, ..] => "a minimap2 index",
        [(byte)'B', (byte)'A', (byte)'I', 1, ..] or [(byte)'C', (byte)'S', (byte)'I', 1, ..] => "a BAM index",
        _ when start.StartsWith(Indexing.IndexFormat.Magic) => "a Syncmers index",
        _ when start.Length > 262 && start[257..].StartsWith("ustar"u8) && start[..257].Contains((byte)0) => "a tar archive",
        _ => null,
    };

    /// <summary>UTF-16 or UTF-32, if text starts as one of them does.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static ContentKind? TextKind(ReadOnlySpan<byte> line)
    {
        if (line[0] == '>')
        {
            return ContentKind.Fasta;
        }

        if (line[0] == '@')
        {
            // A read may be named like a header line, but then no header field follows.
            bool isHeader = line.StartsWith("@CO\t"u8) || (line.Length > 7 && line[3] == '\t' && line[6] == ':'
                && (line.StartsWith("@HD"u8) || line.StartsWith("@SQ"u8) || line.StartsWith("@RG"u8) || line.StartsWith("@PG"u8)));
            return isHeader ? ContentKind.Sam : ContentKind.Fastq;
        }

        var fields = new Fields(line);
        fields.Next();
        bool secondIsNumber = Fields.IsNumber(fields.Next());
        fields.Next();
        bool fourthIsNumber = Fields.IsNumber(fields.Next());
        ReadOnlySpan<byte> fifth = fields.Next();
        return !secondIsNumber || !fourthIsNumber ? null
            : fifth is [(byte)'+' or (byte)'-' or (byte)'*'] ? ContentKind.Paf
            : Fields.IsNumber(fifth) && fields.Next() is [.., not (>= (byte)'0' and <= (byte)'9')] ? ContentKind.Sam
            : null;
    }

    private ContentKind Recognise(string expected)
    {
        ReadOnlySpan<byte> start = Content.Peek(MagicLength);
        if (start.StartsWith("BAM\u0001"u8))
        {
            return ContentKind.Bam;
        }

        if (ForeignKind(start) is { } foreign)
        {
            throw WrongKind(foreign, expected);
        }

        if (WideEncoding(start) is { } encoding)
        {
            Convert(Encoding.CreateTranscodingStream(Content, encoding, Encoding.UTF8));
        }

        Content.Skip(Content.Peek(3).SequenceEqual("\uFEFF"u8) ? 3 : 0);
        while (Content.Peek(1) is [(byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n'] blank)
        {
            SkippedLines += blank[0] == '\n' ? 1 : 0;
            Content.Skip(1);
        }

        if (Content.PeekLine(LineSample) is not [_, ..] line)
        {
            return ContentKind.Empty;
        }

        if (EndsLinesWithCarriageReturn())
        {
            Convert(new CarriageReturnStream(Content));
        }

        bool startsWithComment = Content.Peek(1) is [(byte)'#'];
        if (GfaFormat.IsStartOf(startsWithComment ? Content.Peek(LineSample) : Content.PeekLine(LineSample)))
        {
            return ContentKind.Gfa;
        }

        line = Content.PeekLine(LineSample);
        return TextKind(line) ?? throw SyncmersException.Malformed(
            Path, $"line {SkippedLines + 1}", $"this is not {expected}: it starts with '{Fields.Show(line)}'.");
    }

    private bool EndsLinesWithCarriageReturn()
    {
        for (int sample = LineSample; ; sample *= 4)
        {
            ReadOnlySpan<byte> line = Content.PeekLine(sample);
            int found = line.IndexOf((byte)'\r');
            if (found >= 0 && found + 1 < line.Length)
            {
                return line[found + 1] != '\n';
            }

            if (line.Length < sample || line[^1] == '\n' || sample >= InputLimits.TitleBytes)
            {
                return false;
            }
        }
    }

    private void Convert(Stream converted)
    {
        Content = new LookaheadStream(converted);
        IsConverted = true;
    }

    private SyncmersException WrongKind(string found, string expected) =>
        SyncmersException.Malformed(Path, "at its start", $"the file is {found}, not {expected}.");

    /// <summary>Turns each CR into LF. A CRLF among them becomes a blank line, which every format skips.</summary>
    private sealed class CarriageReturnStream(Stream inner) : ForwardStream(inner)
    {
        protected override int ReadSome(Span<byte> buffer)
        {
            int read = inner.Read(buffer);
            buffer[..read].Replace((byte)'\r', (byte)'\n');
            return read;
        }
    }
}
