using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Syncmers.Formats;
using Syncmers.Hardware;

namespace Syncmers.Pipeline;

/// <summary>Words on disk, for as long as a run lasts. Any thread may add and read.</summary>
/// <param name="neighbour">A file in the folder to use, which errors name.</param>
internal sealed class ScratchFile(string neighbour) : IDisposable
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
            throw new SyncmersException(
                "WriteFailed", $"The seeds do not fit in -Memory, and cannot be written to a temporary file in '{Path.GetDirectoryName(neighbour)}': {problem.Message}", neighbour, problem);
        }
    }

    public Span<ulong> Read(long start, int count, Buffer<ulong> landing)
    {
        Span<ulong> words = landing.Sized(count);
        for (int done = 0; done < count; done += PieceWords)
        {
            Span<byte> rest = MemoryMarshal.AsBytes(words.Slice(done, Math.Min(PieceWords, count - done)));
            for (long at = (start + done) * sizeof(ulong); !rest.IsEmpty;)
            {
                int read = RandomAccess.Read(handle!, rest, at);
                rest = read > 0 ? rest[read..] : throw new IOException("The temporary file of seeds is shorter than what was written to it.");
                at += read;
            }
        }

        return words;
    }

    public void Dispose() => handle?.Dispose();
}
