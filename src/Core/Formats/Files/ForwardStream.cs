namespace Syncmers.Formats;

/// <summary>A stream that is read once from start to end, and owns the stream beneath it.</summary>
internal abstract class ForwardStream(IDisposable? owned) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public sealed override int Read(Span<byte> buffer) => buffer.IsEmpty ? 0 : ReadSome(buffer);

    public sealed override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    /// <summary>
    /// Reads about <paramref name="wanted"/> bytes without copying them, and puts <paramref name="lastRead"/> back in
    /// front of them. Null if that cannot be done here, and then nothing has been read.
    /// </summary>
    /// <param name="lastRead">The bytes that were read last, which are no longer in use where they were lent.</param>
    public virtual Loan? Lend(ReadOnlySpan<byte> lastRead, int wanted) => null;

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Reads at least one byte into a buffer that is not empty, or returns 0 at the end.</summary>
    protected abstract int ReadSome(Span<byte> buffer);

    protected override void Dispose(bool disposing)
    {
        owned?.Dispose();
        base.Dispose(disposing);
    }
}
