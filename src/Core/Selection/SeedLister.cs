using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>Lists the seeds of whole records a chunk at a time, as objects or as BED.</summary>
internal sealed unsafe class SeedLister(SelectionScheme scheme, CancellationToken cancellation)
{
    private const int ChunkLength = 1 << 18;

    // Two coordinates, the score, the strand and the separators.
    private const int BedLineExtra = 28;

    private readonly SeedSelector selector = new(scheme, Machine.BestWidth);
    private readonly Buffer<SeedSite> sites = new();
    private readonly Buffer<byte> lines = new();
    private readonly byte[] compressedKmer = new byte[scheme.K];
    private long baseCount;

    /// <summary>Called after each chunk with the number of bases done so far, over all records.</summary>
    public Action<long>? Progress { get; init; }

    public IEnumerable<Seed> Seeds(SequenceRecord record)
    {
        foreach (int origin in Chunks(record))
        {
            for (int i = 0; i < sites.Count; i++)
            {
                yield return new Seed(record.Name, sites[i], origin, Kmer(record.Bases.Span[origin..], sites[i]));
            }
        }
    }

    /// <summary>Writes six columns: sequence, start, end, k-mer, 0 and strand.</summary>
    public void WriteBed(SequenceRecord record, Action<ReadOnlySpan<byte>> write)
    {
        byte[] name = Encoding.UTF8.GetBytes(record.Name);
        foreach (int origin in Chunks(record))
        {
            WriteLines(name, record.Bases.Span[origin..], origin, write);
        }
    }

    /// <summary>Fills <see cref="sites"/> for each chunk in turn, and yields the chunk's start.</summary>
    private IEnumerable<int> Chunks(SequenceRecord record)
    {
        var sequence = new MemoryWindow(record.Bases);
        for (int from = 0, length; from < record.Length; from += length)
        {
            cancellation.ThrowIfCancellationRequested();
            length = Math.Min(ChunkLength, record.Length - from);
            SeedChunks.Select(selector, sequence, from, from + length, sites);
            yield return from;
            baseCount += length;
            Progress?.Invoke(baseCount);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void WriteLines(ReadOnlySpan<byte> name, ReadOnlySpan<byte> bases, int origin, Action<ReadOnlySpan<byte>> write)
    {
        int longest = name.Length + scheme.K + BedLineExtra;
        foreach (SeedSite site in sites.Span)
        {
            var line = new Span<byte>(lines.Reserve(longest), longest);
            Append(ref line, name);
            Append(ref line, origin + site.Start);
            Append(ref line, origin + site.End);
            Append(ref line, "\t"u8);
            Append(ref line, Kmer(bases, site));
            Append(ref line, site.IsReverse ? "\t0\t-\n"u8 : "\t0\t+\n"u8);
            lines.Count += longest - line.Length;
            if (lines.Count >= 1 << 16)
            {
                Flush(write);
            }
        }

        Flush(write);
    }

    private void Flush(Action<ReadOnlySpan<byte>> write)
    {
        write(lines.Span);
        lines.Clear();
    }

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<byte> Kmer(ReadOnlySpan<byte> bases, SeedSite site)
    {
        ReadOnlySpan<byte> covered = bases[site.Start..site.End];
        if (!scheme.Hpc)
        {
            return covered;
        }

        compressedKmer[0] = covered[0];
        for (int i = 1, runs = 1; runs < compressedKmer.Length; i++)
        {
            compressedKmer[runs] = covered[i];
            runs += covered[i] != covered[i - 1] ? 1 : 0;
        }

        return compressedKmer;
    }

    [MethodImpl(Jit.Inline)]
    private static void Append(ref Span<byte> line, ReadOnlySpan<byte> text)
    {
        text.CopyTo(line);
        line = line[text.Length..];
    }

    [MethodImpl(Jit.Inline)]
    private static void Append(ref Span<byte> line, int coordinate)
    {
        line[0] = (byte)'\t';
        ((uint)coordinate).TryFormat(line[1..], out int digits, default, CultureInfo.InvariantCulture);
        line = line[(1 + digits)..];
    }
}
