namespace Syncmers.Formats;

/// <summary>A write-only view of a stream, whose failures name the file that the user asked for.</summary>
/// <param name="sender">Stands between this and a stream that is a pipe.</param>
internal sealed class NamedStream(Stream inner, string path, PipeSender? sender = null) : Stream
{
    private long written;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => written;

    public override long Position
    {
        get => written;
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (sender is null)
            {
                inner.Write(buffer);
            }
            else
            {
                sender.Write(buffer);
            }

            written += buffer.Length;
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            throw OutputFile.Failure(path, problem);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
        try
        {
            sender?.Flush();
            inner.Flush();
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            throw OutputFile.Failure(path, problem);
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
