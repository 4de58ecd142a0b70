using System.Buffers;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Syncmers.Formats;

/// <summary>
/// Reads a slow stream, such as an inflater, on another thread and ahead of its reader. That starts after the first
/// chunk, so a look at a header costs nothing more. A failure comes out after the bytes that were read before it.
/// </summary>
/// <param name="inner">It must never wait for long, as a pipe may: disposing waits for the read that is under way.</param>
internal sealed class ReadAheadStream(Stream inner) : ForwardStream(inner)
{
    public const int ChunkSize = 1 << 20;

    private const int UsualChunks = 4;

    private readonly object gate = new();
    private readonly Queue<ArraySegment<byte>> ready = new();
    private ArraySegment<byte> current = ArraySegment<byte>.Empty;
    private long readDirectly;
    private int mostChunks;
    private bool isRunning;
    private bool hasEnded;
    private Exception? failure;

    public bool HasStarted => mostChunks > 0;

    /// <summary>How long the reader has waited for the other thread.</summary>
    public TimeSpan Waited { get; private set; }

    /// <summary>Starts at once, and stays up to so many bytes ahead.</summary>
    public void Start(int bytes)
    {
        lock (gate)
        {
            mostChunks = Math.Max(UsualChunks, bytes / ChunkSize);
            Resume();
        }
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        if (!HasStarted)
        {
            int read = inner.Read(buffer);
            if ((readDirectly += read) >= ChunkSize)
            {
                Start(0);
            }

            return read;
        }

        while (current.Count == 0)
        {
            if (!TakeChunk())
            {
                return 0;
            }
        }

        int count = Math.Min(buffer.Length, current.Count);
        current.AsSpan(0, count).CopyTo(buffer);
        current = current[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        lock (gate)
        {
            hasEnded = true;
            while (isRunning)
            {
                Monitor.Wait(gate);
            }

            do
            {
                Release();
            }
            while (ready.TryDequeue(out current));
            current = ArraySegment<byte>.Empty;
        }

        base.Dispose(disposing);
    }

    private void Release()
    {
        ArrayPool<byte>.Shared.Return(current.Array!);
        current = ArraySegment<byte>.Empty;
    }

    private bool TakeChunk()
    {
        Release();
        long started = Stopwatch.GetTimestamp();
        lock (gate)
        {
            while (ready.Count == 0 && isRunning)
            {
                Monitor.Wait(gate);
            }

            Waited += Stopwatch.GetElapsedTime(started);
            if (ready.Count > 0)
            {
                current = ready.Dequeue();
                Resume();
                return true;
            }
        }

        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return false;
    }

    // The work ends whenever it is far enough ahead, so a stream that nobody reads holds no thread.
    private void Resume()
    {
        if (!isRunning && !hasEnded)
        {
            isRunning = true;
            _ = Task.Run(Work);
        }
    }

    private void Work()
    {
        for (bool goesOn = true; goesOn;)
        {
            byte[] chunk = [];
            int length = 0, read = 1;
            try
            {
                for (chunk = ArrayPool<byte>.Shared.Rent(ChunkSize); length < chunk.Length && read > 0; length += read)
                {
                    read = inner.Read(chunk.AsSpan(length));
                }
            }
            catch (Exception problem)
            {
                (failure, read) = (problem, 0);
            }

            lock (gate)
            {
                ready.Enqueue(new(chunk, 0, length));
                hasEnded |= read == 0;
                goesOn = isRunning = !hasEnded && ready.Count < mostChunks;
                Monitor.PulseAll(gate);
            }
        }
    }
}
