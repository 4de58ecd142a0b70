using System.Buffers.Binary;

namespace Syncmers.Formats;

/// <summary>Inflates BGZF in runs of blocks, several runs at a time. Damage throws <see cref="InvalidDataException"/>.</summary>
/// <param name="endsFile">Whether the input reaches the file's end, where an empty block must stand.</param>
internal sealed class BgzfReader(LookaheadStream input, int threads, bool endsFile) : ForwardStream(input)
{
    public const int HeaderLength = 18;

    private const int MaxBlock = 1 << 16;
    private const int MinBlock = 28;
    private const int RunLength = 4 * MaxBlock;

    private readonly Queue<Run> pending = new();
    private readonly int maxPending = threads > 1 ? 2 * Math.Min(threads, 32) : 1;
    private Run? current;
    private int served;
    private int started;
    private bool lastBlockIsEmpty = true;
    private bool blocksEnded;
    private string? damage;
    private GzipReader? rest;

    /// <summary>The stored length of the block that starts with these bytes, or 0 if none does.</summary>
    public static int BlockLength(ReadOnlySpan<byte> header) =>
        header is [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, (byte)'B', (byte)'C', 2, 0, byte low, byte high, ..] ? low + (high << 8) + 1 : 0;

    protected override int ReadSome(Span<byte> buffer)
    {
        while (current is null || served == current.TextLength)
        {
            if (!Advance())
            {
                return ReadRest(buffer);
            }
        }

        int count = Math.Min(buffer.Length, current.TextLength - served);
        current.Text.AsSpan(served, count).CopyTo(buffer);
        served += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        rest?.Dispose();
        base.Dispose(disposing);
    }

    private bool Advance()
    {
        // Reading ahead widens step by step, so a look at a file's header inflates little.
        started = Math.Min(started + 1, maxPending);
        while (pending.Count < started && !blocksEnded)
        {
            Run run = current ?? new Run();
            current = null;
            Load(run);
            run.Work = maxPending > 1 ? Task.Run(run.Inflate) : null;
            pending.Enqueue(run);
        }

        current = null;
        if (!pending.TryPeek(out Run? next))
        {
            return false;
        }

        if (next.Work is null)
        {
            next.Inflate();
        }
        else
        {
            next.Work.GetAwaiter().GetResult();
        }

        (current, served) = (pending.Dequeue(), 0);
        return true;
    }

    private void Load(Run run)
    {
        run.StoredLength = run.TextLength = 0;
        while (Math.Max(run.StoredLength, run.TextLength) <= RunLength - MaxBlock)
        {
            int length = BlockLength(input.Peek(HeaderLength));
            ReadOnlySpan<byte> block = input.Peek(length);
            if (length < MinBlock || block.Length < length || BinaryPrimitives.ReadUInt32LittleEndian(block[^4..]) > MaxBlock)
            {
                damage = length == 0 ? null : block.Length < length ? "the BGZF data is cut off." : "a BGZF block is damaged: its size is impossible.";
                blocksEnded = true;
                return;
            }

            int textLength = BinaryPrimitives.ReadInt32LittleEndian(block[^4..]);
            block.CopyTo(run.Stored.AsSpan(run.StoredLength));
            run.StoredLength += length;
            run.TextLength += textLength;
            lastBlockIsEmpty = textLength == 0;
            input.Skip(length);
        }
    }

    private int ReadRest(Span<byte> buffer)
    {
        if (damage is not null)
        {
            throw new InvalidDataException(damage);
        }

        if (rest is null && input.Peek(1).IsEmpty)
        {
            return lastBlockIsEmpty || !endsFile ? 0 : throw new InvalidDataException("the BGZF data is cut off: its end-of-file block is missing.");
        }

        // Plain gzip members may follow, as after cat.
        return (rest ??= new GzipReader(input)).Read(buffer);
    }

    private sealed class Run
    {
        public byte[] Stored { get; } = GC.AllocateUninitializedArray<byte>(RunLength);

        // The spare byte shows a run that inflates to more than its blocks declare.
        public byte[] Text { get; } = GC.AllocateUninitializedArray<byte>(RunLength + 1);

        public int StoredLength { get; set; }

        public int TextLength { get; set; }

        public Task? Work { get; set; }

        public void Inflate()
        {
            using var reader = new GzipReader(new MemoryStream(Stored, 0, StoredLength));
            if (reader.ReadAtLeast(Text, Text.Length, throwOnEndOfStream: false) != TextLength)
            {
                throw new InvalidDataException("a BGZF block is damaged: it does not have the size that it declares.");
            }
        }
    }
}
