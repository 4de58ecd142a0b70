namespace Syncmers.Formats;

/// <summary>Writes to an unbuffered pipe. The wait for a reader that has stalled can be cancelled.</summary>
internal sealed class PipeSender(Stream pipe, CancellationToken cancellation)
{
    private const int WorthSending = 1 << 16;

    // An abandoned write may still finish, so it must not be given the caller's memory.
    private readonly byte[] pending = new byte[1 << 20];
    private int count;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            cancellation.ThrowIfCancellationRequested();
            int taken = Math.Min(bytes.Length, pending.Length - count);
            bytes[..taken].CopyTo(pending.AsSpan(count));
            bytes = bytes[taken..];
            count += taken;
            if (count >= WorthSending)
            {
                Flush();
            }
        }
    }

    public void Flush()
    {
        int length = count;
        count = 0;
        Task.Run(() => pipe.Write(pending, 0, length), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
