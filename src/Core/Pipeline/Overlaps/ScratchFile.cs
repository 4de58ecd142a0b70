using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Syncmers.Formats;
using Syncmers.Hardware;

namespace Syncmers.Pipeline;

/// <summary>Words on disk, for as long as a run lasts. Any thread may add and read.</summary>
/// <param name="neighbour">A file in the folder to use, which errors name.</param>
/// <param name="need">Tells in an error why the file is needed.</param>
internal sealed class ScratchFile(string neighbour, string need = "The seeds do not fit in the memory limit")
    : IDisposable
{
    private const int PieceWords = 1 << 17;

    private readonly Lock gate = new();
    private SafeFileHandle? handle;

    /// <summary>The words so far.</summary>
    public long Length { get; private set; }

    /// <summary>Returns where the words start.</summary>
    public long Add(ReadOnlySpan<ulong> words)
    {
        try
        {
            long start;
            lock (gate)
            {
                handle ??= TemporaryFile.OpenScratch(neighbour);
                start = Length;
                Length += words.Length;
            }

            for (int done = 0; done < words.Length; done += PieceWords)
            {
                RandomAccess.Write(handle, MemoryMarshal.AsBytes(words.Slice(done, Math.Min(PieceWords, words.Length - done))), (start + done) * sizeof(ulong));
            }

            return start;
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            string failure = $"cannot be written to a temporary file in '{Path.GetDirectoryName(neighbour)}'";
            throw new SyncmersException("WriteFailed", $"{need}, and {failure}: {problem.Message}", neighbour, problem);
        }
    }

    public Span<ulong> Read(long start, int count, Buffer<ulong> landing)
    {
        Span<ulong> words = landing.Sized(count);
        for (int done = 0; done < count; done += PieceWords)
        {
            Span<ulong> piece = words.Slice(done, Math.Min(PieceWords, count - done));
            ReadBytes((start + done) * sizeof(ulong), MemoryMarshal.AsBytes(piece));
        }

        return words;
    }

    /// <param name="offset">In bytes.</param>
    public void ReadBytes(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = RandomAccess.Read(handle!, bytes, offset);
            bytes = read > 0 ? bytes[read..] : throw new IOException("A temporary file has lost its end.");
            offset += read;
        }
    }

    public void Dispose() => handle?.Dispose();
}
