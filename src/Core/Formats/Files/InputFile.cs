namespace Syncmers.Formats;

/// <summary>A file's content: decompressed and verified if it is gzip or BGZF, whatever its name.</summary>
internal sealed class InputFile : ForwardStream
{
    public const string StandardInput = "-";

    private readonly string path;
    private readonly RawFile raw;
    private readonly LookaheadStream stored;
    private readonly Stream content;
    private readonly ParallelGzipReader? ahead;

    private InputFile(string path, RawFile raw, int threads, bool? isBgzf, bool endsFile)
        : base(raw)
    {
        this.path = path;
        this.raw = raw;
        stored = new LookaheadStream(raw);
        try
        {
            IsBgzf = isBgzf ?? BgzfReader.BlockLength(stored.Peek(BgzfReader.HeaderLength)) > 0;
            IsGzip = IsBgzf || (isBgzf is null && stored.Peek(2).SequenceEqual(GzipReader.Magic));
        }
        catch
        {
            raw.Dispose();
            throw;
        }

        if (IsGzip && !IsBgzf && threads > 1 && raw.Size is long size)
        {
            content = ahead = new ParallelGzipReader(new PieceQueue(raw.ReadAt, size, InflatingPlan.For(threads)));
        }
        else
        {
            content = IsBgzf ? new BgzfReader(stored, threads, endsFile) : IsGzip ? new GzipReader(stored) : stored;
        }
    }

    public bool IsGzip { get; }

    public bool IsBgzf { get; }

    /// <summary>The stored length of a file that can be entered in the middle, or null.</summary>
    public long? SeekableSize => IsBgzf || !IsGzip ? raw.Size : null;

    /// <summary>The share of the stored bytes that has been read, if their number is known.</summary>
    public double? Progress => ahead is null ? raw.Progress : Math.Min(1, (double)ahead.Consumed / raw.Size!.Value);

    /// <summary>The time so far of <see cref="SerialStep.Inflating"/>.</summary>
    public StepTime Inflating => ahead is null ? default : new(ahead.Queue.Waited, ahead.Queue.SerialTime);

    public static bool IsStandardInput(string path) => path is StandardInput or "/dev/stdin";

    public static InputFile Open(string path, int threads = 1, CancellationToken cancellation = default) =>
        new(path, RawFile.Open(path, cancellation), threads, null, endsFile: true);

    /// <summary>The content of the stored bytes in [from, to) of a plain file, or of whole blocks of a BGZF file.</summary>
    public static InputFile OpenRange(string path, bool isBgzf, long from, long to, int threads, CancellationToken cancellation)
    {
        RawFile raw = RawFile.Open(path, cancellation);
        return new InputFile(path, raw.Slice(from, to), threads, isBgzf, endsFile: to >= raw.Size);
    }

    /// <summary>The cause of an exception that reports damaged input, for a reader that knows the place better; else null.</summary>
    public static string? CauseOf(Exception exception) =>
        (exception is SyncmersException ? exception.InnerException : exception) is InvalidDataException damage ? damage.Message : null;

    /// <summary>Loads a small file of plain gzip, and starts to inflate up to so many bytes of it. False for any other kind.</summary>
    public bool TryInflateAhead(int bytes)
    {
        if (ahead is null || ahead.Queue.IsAhead)
        {
            return false;
        }

        raw.Load();
        ahead.Queue.RunAhead(bytes);
        return true;
    }

    public override Loan? Lend(ReadOnlySpan<byte> lastRead, int wanted) => ahead?.Lend(lastRead, wanted);

    protected override int ReadSome(Span<byte> buffer)
    {
        try
        {
            return content.Read(buffer);
        }
        catch (InvalidDataException damage)
        {
            long consumed = ahead?.Consumed ?? stored.Consumed;
            throw SyncmersException.Malformed(path, $"before byte {consumed + 1}", damage.Message, damage);
        }
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
