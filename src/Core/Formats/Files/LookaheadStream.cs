namespace Syncmers.Formats;

/// <summary>A buffered stream whose coming bytes can be looked at. Large reads bypass the buffer.</summary>
internal sealed class LookaheadStream(Stream inner) : ForwardStream(inner)
{
    private const int Block = 1 << 16;

    private byte[] held = [];
    private int start;
    private int end;
    private bool ended;

    /// <summary>The bytes read or skipped so far.</summary>
    public long Consumed { get; private set; }

    /// <summary>The next <paramref name="count"/> bytes, or fewer at the end. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (end - start < count && !ended)
        {
            MakeRoom();
            int read = inner.Read(held.AsSpan(end));
            ended = read == 0;
            end += read;
        }

        return held.AsSpan(start, Math.Min(count, end - start));
    }

    /// <summary>Whatever is at hand; empty only at the end.</summary>
    public ReadOnlySpan<byte> PeekSome() => Peek(1).IsEmpty ? default : held.AsSpan(start, end - start);

    /// <summary>The next line with its line feed, or its first <paramref name="limit"/> bytes; empty at the end.</summary>
    public ReadOnlySpan<byte> PeekLine(int limit)
    {
        int searched = 0;
        while (searched < limit && Peek(searched + 1).Length > searched)
        {
            int available = Math.Min(end - start, limit);
            int found = held.AsSpan(start + searched, available - searched).IndexOf((byte)'\n');
            if (found >= 0)
            {
                return held.AsSpan(start, searched + found + 1);
            }

            searched = available;
        }

        return held.AsSpan(start, searched);
    }

    public void Skip(long count)
    {
        while (count > 0 && PeekSome().Length is > 0 and int available)
        {
            int step = (int)Math.Min(count, available);
            start += step;
            Consumed += step;
            count -= step;
        }
    }

    public override Loan? Lend(ReadOnlySpan<byte> lastRead, int wanted)
    {
        Loan? loan = start == end ? (inner as ForwardStream)?.Lend(lastRead, wanted) : null;
        Consumed += loan is null ? 0 : loan.Bytes.Length - lastRead.Length;
        return loan;
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        if (start == end && !ended && buffer.Length >= Block)
        {
            int read = inner.Read(buffer);
            ended = read == 0;
            Consumed += read;
            return read;
        }

        ReadOnlySpan<byte> some = PeekSome();
        int count = Math.Min(some.Length, buffer.Length);
        some[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }

    // The buffer grows with the bytes that really arrive, so a damaged length field cannot claim memory.
    private void MakeRoom()
    {
        if (end < held.Length && start < end)
        {
            return;
        }

        int count = end - start;
        byte[] target = count < held.Length / 2 ? held : GC.AllocateUninitializedArray<byte>(Math.Max(Block, 2 * held.Length));
        held.AsSpan(start, count).CopyTo(target);
        (held, start, end) = (target, 0, count);
    }
}
