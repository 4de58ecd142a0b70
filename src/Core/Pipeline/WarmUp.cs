using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Mapping;
using Syncmers.Records;

namespace Syncmers.Pipeline;

/// <summary>
/// Maps a made-up read on a spare thread while the reference is read, so that the runtime has loaded or compiled the
/// mapper by the time it is needed. Left to themselves, all workers would wait for the same method at once, one
/// method after another.
/// </summary>
internal static class WarmUp
{
    private static int started;

    /// <summary>Returns at once. Only the first call in a process does anything.</summary>
    public static void Start(Preset preset)
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
        {
            new Thread(() => Run(preset)) { IsBackground = true, Name = "Syncmers warm-up" }.Start();
        }
    }

    private static void Run(Preset preset)
    {
        const int Length = 3000;
        byte[] genome = new byte[Length];
        uint state = 1;
        foreach (ref byte letter in genome.AsSpan())
        {
            letter = "ACGT"u8[(int)((state = (state * 1664525) + 1013904223) >> 30)];
        }

        // A deletion, a run of errors and a foreign end take the read down most of the mapper's roads.
        byte[] read = [.. genome.AsSpan(0, 900), .. genome.AsSpan(1600, 1400)];
        read.AsSpan(400, 30).Reverse();
        read.AsSpan(^300).Reverse();
        try
        {
            using SyncmerIndex index = SyncmerIndex.Build([new("genome", null, genome, default)], new IndexOptions(preset.SchemeFor(0), preset.Name) { Threads = 1 });
            List<ReadAlignment> records = [];
            new ReadMapper(index, new AlignmentHeader(index.Contigs, []), new MapperOptions { Preset = preset }).Map([new("read", null, read, read)], records, detach: false, default);
            new AlignmentLines(AlignmentFormat.Sam, new WriterOptions(), withHeader: false).Convert(records[0]);
        }
        catch (Exception)
        {
            // The real run will meet the same fault, on a thread that can report it.
        }
    }
}
