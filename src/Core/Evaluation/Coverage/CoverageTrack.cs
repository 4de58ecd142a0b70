using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>
/// The coverage of one stretch of a contig, window by window. Sums and one bit a position need no depth for each
/// position, so alignments may come in any order and cost one step for each run of aligned bases.
/// </summary>
internal sealed class CoverageTrack(Contig contig, int start, int end, CoverageOptions options)
{
    private Counts? counts;
    private int given;
    private long openReads;

    public Contig Contig => contig;

    public int WindowSize { get; } = options.WindowSize(end - start);

    public int WindowCount => (Math.Max(0, end - start - 1) / WindowSize) + 1;

    public bool IsTaken => given == WindowCount;

    public long ReadCount { get; private set; }

    /// <summary>The sum of the depths of all positions.</summary>
    public long DepthSum { get; private set; }

    /// <summary>The sum of the depths in a window that has not been taken.</summary>
    public long DepthSumOf(int window) => counts?.Depths[window] ?? 0;

    /// <param name="shift">Is added to the record's positions.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(in Footprint record, int shift = 0)
    {
        int from = Math.Max(record.Start + shift, start), to = (int)Math.Min(Math.Max(record.End, record.Start + 1L) + shift, end);
        if (from >= to)
        {
            return;
        }

        counts ??= new Counts(new(WindowCount), new(WindowCount + 1), options.CountsBreadth ? new(((end - start) >> 6) + 1) : null);
        if (shift == 0)
        {
            ReadCount++;
            counts.ReadSteps.At((from - start) / WindowSize)++;
            counts.ReadSteps.At(((to - 1 - start) / WindowSize) + 1)--;
        }

        // A run goes on across insertions. A chain has no operations, and is one run.
        int run = record.Start + shift, position = run;
        foreach (uint operation in record.Operations)
        {
            if (Cigar.Kind(operation) is Cigar.Deletion or Cigar.Skip)
            {
                Cover(counts, run, position);
                run = position + Cigar.Length(operation);
            }

            position += Cigar.TargetSpan(operation);
        }

        Cover(counts, run, record.End + shift);
    }

    /// <summary>The next window, if it ends at or before the position. No alignment may reach it afterwards.</summary>
    public AlignmentCoverage? Take(int position)
    {
        long from = (long)given * WindowSize, to = Math.Min(from + WindowSize, end - start);
        if (IsTaken || start + to > position)
        {
            return null;
        }

        openReads += counts?.ReadSteps[given] ?? 0;
        var window = new AlignmentCoverage(contig.Name, start + (int)from, start + (int)to, openReads, CountCovered((int)from, (int)to), DepthSumOf(given++));
        counts?.Depths.ReleaseBefore(given);
        counts?.ReadSteps.ReleaseBefore(given);
        counts?.Covered?.ReleaseBefore((int)(to >> 6));
        counts = IsTaken ? null : counts;
        return window;
    }

    /// <summary>The bits of a word that stand for positions from one to before another.</summary>
    [MethodImpl(Jit.Inline)]
    private static long Mask(int word, int from, int to) =>
        (word == from >> 6 ? -1L << from : -1) & (word == (to - 1) >> 6 ? -1L >>> -to : -1);

    [MethodImpl(Jit.Inline)]
    private void Cover(Counts into, int from, int to)
    {
        (from, to) = (Math.Max(from, start) - start, Math.Clamp(to, start, end) - start);
        if (from >= to)
        {
            return;
        }

        DepthSum += to - from;
        for (int at = from, window = from / WindowSize, stop; at < to; at = stop, window++)
        {
            stop = (int)Math.Min(to, (window + 1L) * WindowSize);
            into.Depths.At(window) += stop - at;
        }

        for (int word = from >> 6; into.Covered is not null && word <= (to - 1) >> 6; word++)
        {
            into.Covered.At(word) |= Mask(word, from, to);
        }
    }

    [MethodImpl(Jit.Hot)]
    private int CountCovered(int from, int to)
    {
        int count = 0;
        for (int word = from >> 6; counts?.Covered is { } covered && word <= (to - 1) >> 6; word++)
        {
            count += BitOperations.PopCount((ulong)(covered[word] & Mask(word, from, to)));
        }

        return count;
    }

    /// <param name="ReadSteps">How many more alignments reach each window than the one before it.</param>
    /// <param name="Covered">A bit for each position.</param>
    private sealed record Counts(PagedArray Depths, PagedArray ReadSteps, PagedArray? Covered);
}
