namespace Syncmers.Formats;

/// <summary>
/// The content of one shard of a plain or BGZF file. The stored bytes are cut into equal ranges, and each cut moves on
/// to the next place that looks like a record's start. Neighbours compute their common cut alike, so the parts tile the
/// file. The first part starts at a true record, and a part that does ends in a whole record only if the next one
/// does too: so if every shard is read without an error, every cut was right.
/// </summary>
internal sealed class FilePart : ForwardStream
{
    public const string Advice = " If the file reads well without -Shard, shard a gzip copy of it, which is read through.";

    private readonly InputFile body;
    private readonly Func<InputFile> openTail;
    private InputFile? tail;
    private long toSkip;
    private long tailLeft;

    private FilePart(InputFile body, long toSkip, Func<InputFile> openTail, long tailLength)
        : base(body)
    {
        this.body = body;
        this.toSkip = toSkip;
        this.openTail = openTail;
        tailLeft = tailLength;
    }

    public double? Progress => body.Progress;

    /// <summary>Null if the file has to be read through. The answer is the same for every shard.</summary>
    public static FilePart? TryOpen(RecognisedFile file, ReadFormat format, ReadOptions options)
    {
        if (file.IsConverted || file.Input.SeekableSize is not long size || !format.StartsRecord(file.Content))
        {
            return null;
        }

        Shard shard = options.Shard;
        (long from, long skip) = Cut(shard.Index);
        (long to, long overhang) = Cut(shard.Index + 1);
        return new FilePart(Open(from, to, options.Threads), skip, () => Open(to, size, 1), overhang);

        InputFile Open(long start, long end, int threads) => InputFile.OpenRange(file.Path, file.Input.IsBgzf, start, end, threads, options.Cancellation);

        // A cut is a stored offset, and the bytes of content from there to the record.
        (long Offset, long Skip) Cut(int index)
        {
            if (index == 0)
            {
                return (0, file.Content.Consumed);
            }

            long offset = (long)((Int128)size * index / shard.Count);
            offset = file.Input.IsBgzf ? NextBlock(file.Path, offset, size, options.Cancellation) : offset;
            using var content = new LookaheadStream(Open(offset, size, 1));
            SkipToRecord(content, format);
            return (offset, content.Consumed);
        }
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        while (toSkip > 0 && ReadOn(buffer[..(int)Math.Min(buffer.Length, toSkip)]) is > 0 and int skipped)
        {
            toSkip -= skipped;
        }

        return ReadOn(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        tail?.Dispose();
        base.Dispose(disposing);
    }

    // The search starts after the first byte, as it cannot know whether that one starts a line. At a file's start
    // this passes over the first record, which is right, for that record is the first shard's.
    private static void SkipToRecord(LookaheadStream content, ReadFormat format)
    {
        while (content.PeekSome() is { IsEmpty: false } some)
        {
            int end = format.IsText ? some.IndexOf((byte)'\n') : 0;
            content.Skip(end < 0 ? some.Length : end + 1);
            if (end >= 0 && format.StartsRecord(content))
            {
                return;
            }
        }
    }

    /// <summary>The first offset from here on where a block starts that ends at another, or at the file's end.</summary>
    private static long NextBlock(string path, long offset, long size, CancellationToken cancellation)
    {
        using var stored = new LookaheadStream(RawFile.Open(path, cancellation).Slice(offset, size));
        while (stored.PeekSome() is { IsEmpty: false } some)
        {
            int found = some.IndexOf(GzipReader.Magic[0]);
            stored.Skip(found < 0 ? some.Length : found);
            if (BgzfReader.BlockLength(stored.Peek(BgzfReader.HeaderLength)) is > 0 and int length
                && stored.Peek(length + BgzfReader.HeaderLength) is var block && block.Length >= length
                && (block.Length == length || BgzfReader.BlockLength(block[length..]) > 0))
            {
                // The last block stays with the one before it, whose reader must see that the file is whole.
                return block.Length == length ? size : offset + stored.Consumed;
            }

            stored.Skip(found < 0 ? 0 : 1);
        }

        return size;
    }

    private int ReadOn(Span<byte> buffer)
    {
        int read = tail is null ? body.Read(buffer) : 0;
        if (read == 0 && tailLeft > 0)
        {
            tail ??= openTail();
            read = tail.Read(buffer[..(int)Math.Min(buffer.Length, tailLeft)]);
            tailLeft -= read;
        }

        return read;
    }
}
