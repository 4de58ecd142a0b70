using System.Buffers;
using System.Runtime.CompilerServices;
using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

/// <summary>The stored bytes of a file, a pipe or standard input. A wait for a silent pipe can be cancelled.</summary>
internal sealed class RawFile : ForwardStream
{
    private readonly CancellationToken cancellation;
    private readonly Stream stream;
    private readonly SafeFileHandle? handle;
    private byte[]? loaded;
    private int loadedLength;
    private byte[]? pipeBuffer;
    private long from;
    private long to = long.MaxValue;
    private long position;

    private RawFile(Stream stream, CancellationToken cancellation)
        : base(null)
    {
        this.stream = stream;
        this.cancellation = cancellation;
        Size = stream.CanSeek ? stream.Length : null;
        handle = (stream as FileStream)?.SafeFileHandle;
    }

    /// <summary>The file's length, or null for a pipe.</summary>
    public long? Size { get; }

    public double? Progress => Size > from && to > from ? Math.Min(1, (double)(position - from) / (Math.Min(to, Size.Value) - from)) : null;

    public static RawFile Open(string path, CancellationToken cancellation)
    {
        if (InputFile.IsStandardInput(path))
        {
            return new RawFile(OpenStandardInput(), cancellation);
        }

        // A named pipe has no length, and opening it waits for a writer.
        bool mayWait = cancellation.CanBeCanceled && new FileInfo(path) is { Exists: true } file && (file.Length == 0 || file.LinkTarget is not null);
        return new RawFile(mayWait ? OpenPatiently(path, cancellation) : OpenFile(path), cancellation);
    }

    /// <summary>Restricts a file that has a <see cref="Size"/> to the bytes in [start, end).</summary>
    public RawFile Slice(long start, long end)
    {
        stream.Position = position = from = start;
        to = end;
        return this;
    }

    /// <summary>
    /// Takes a small file into memory for <see cref="ReadAt"/> and closes it, so that it may change or go.
    /// </summary>
    public void Load()
    {
        int length = (int)Size!.Value;
        byte[] bytes = ArrayPool<byte>.Shared.Rent(length);
        loadedLength = ReadAt(0, bytes.AsSpan(0, length));
        loaded = bytes;
        stream.Dispose();
    }

    /// <summary>Reads a file that has a <see cref="Size"/> as <see cref="Formats.ReadAt"/> says.</summary>
    public int ReadAt(long offset, Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        if (loaded is not null)
        {
            ReadOnlySpan<byte> rest = loaded.AsSpan((int)Math.Min(offset, loadedLength)..loadedLength);
            rest = rest[..Math.Min(rest.Length, buffer.Length)];
            rest.CopyTo(buffer);
            return rest.Length;
        }

        int length = 0;
        while (length < buffer.Length
            && RandomAccess.Read(handle!, buffer[length..], offset + length) is > 0 and int read)
        {
            length += read;
        }

        return length;
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        buffer = buffer[..(int)Math.Min(buffer.Length, to - position)];
        int read = Size is null && cancellation.CanBeCanceled ? ReadPipe(buffer) : stream.Read(buffer);
        position += read;
        return read;
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        if (Interlocked.Exchange(ref loaded, null) is { } rented)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }

        base.Dispose(disposing);
    }

    private static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);

    private static FileStream OpenPatiently(string path, CancellationToken cancellation) => PipeOpening.Await(() => OpenFile(path), cancellation);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Stream OpenStandardInput() => Console.OpenStandardInput();

    // An abandoned read may still finish, so it must not be given the caller's memory.
    private int ReadPipe(Span<byte> buffer)
    {
        byte[] landing = pipeBuffer ??= new byte[1 << 18];
        int wanted = Math.Min(buffer.Length, landing.Length);
        int read = Task.Run(() => stream.Read(landing, 0, wanted), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
        landing.AsSpan(0, read).CopyTo(buffer);
        return read;
    }
}
