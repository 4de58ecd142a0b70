using Microsoft.Win32.SafeHandles;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Sorted runs of BAM records, uncompressed, in a file that the system removes even if the process is killed.
/// </summary>
/// <param name="neighbour">A path beside which the file is kept.</param>
internal sealed unsafe class SpillFile(string neighbour, int threads) : IDisposable
{
    private const int PieceSize = 1 << 20;

    /// <summary>More would only wait for the disk.</summary>
    private const int MostWriters = 4;

    private readonly List<(long Start, long End)> runs = [];
    private readonly Buffer<byte>?[] pieces = new Buffer<byte>?[Math.Clamp(threads / 4, 1, MostWriters)];
    private SafeFileHandle? handle;

    /// <param name="records">Their addresses, in order.</param>
    public void Add(List<nint> records)
    {
        long start = runs.Count == 0 ? 0 : runs[^1].End;
        List<(int Record, long Offset)> cuts = CutIntoPieces(records, start);
        try
        {
            SafeFileHandle file = handle ??= Create();
            new Crew(pieces.Length, null, default).Run(cuts.Count - 1, (thread, number) =>
            {
                Buffer<byte> piece = pieces[thread] ??= new Buffer<byte>();
                piece.Clear();
                for (int i = cuts[number].Record; i < cuts[number + 1].Record; i++)
                {
                    piece.Add(((RecordLayout*)records[i])->Bytes);
                }

                RandomAccess.Write(file, piece.Span, cuts[number].Offset);
            });
        }
        catch (Exception problem) when (OutputFile.IsWriteFailure(problem))
        {
            throw OutputFile.Failure(neighbour, problem);
        }

        runs.Add((start, cuts[^1].Offset));
    }

    /// <summary>A cursor for each run. Together they read about <paramref name="memory"/> bytes at a time.</summary>
    public IEnumerable<SortedRun> OpenRuns(long memory, RunWindows windows)
    {
        foreach ((long start, long end) in runs)
        {
            int readSize = (int)Math.Clamp(memory / runs.Count, 1 << 12, PieceSize);
            yield return new SpilledRun(handle!, start, end, readSize, windows);
        }
    }

    public void Dispose() => handle?.Dispose();

    private static List<(int Record, long Offset)> CutIntoPieces(List<nint> records, long offset)
    {
        List<(int Record, long Offset)> cuts = [(0, offset)];
        for (int i = 0; i < records.Count; i++)
        {
            offset += ((RecordLayout*)records[i])->Size;
            if (offset - cuts[^1].Offset >= PieceSize || i == records.Count - 1)
            {
                cuts.Add((i + 1, offset));
            }
        }

        return cuts;
    }

    private SafeFileHandle Create()
    {
        string name = TemporaryFile.NameFor(neighbour);
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle created =
            File.OpenHandle(name, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(name);
        }

        return created;
    }
}
