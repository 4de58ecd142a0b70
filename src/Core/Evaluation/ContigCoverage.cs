namespace Syncmers.Evaluation;

/// <summary>How many aligned bases fall into each of a contig's bins.</summary>
internal sealed class ContigCoverage(string name, int length)
{
    private long[] bins = [];
    private int binWidth;

    public string Name { get; } = name;

    public int Length { get; } = length;

    public long AlignmentCount { get; private set; }

    /// <summary>The sum of the alignments' spans on the contig.</summary>
    public long CoveredBases { get; private set; }

    /// <param name="start">Where the alignment starts.</param>
    /// <param name="end">Where it ends.</param>
    /// <param name="binCount">The most bins to make, if this is the contig's first alignment.</param>
    public void Add(int start, int end, int binCount)
    {
        if (AlignmentCount++ == 0)
        {
            binWidth = ((Length - 1) / binCount) + 1;
            bins = new long[Length == 0 ? 0 : ((Length - 1) / binWidth) + 1];
        }

        // An alignment to a circular contig may run on across the origin.
        Cover(start, end);
        Cover(0, end - Length);
    }

    /// <summary>Adds the contig's share to the mean depths of columns of <paramref name="width"/> bases, where it starts at <paramref name="offset"/>.</summary>
    public void AddDepths(double[] depths, long offset, double width)
    {
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double from = offset + ((long)bin * binWidth), to = Math.Min(from + binWidth, offset + Length);
            for (int column = (int)(from / width); column < depths.Length && column * width < to; column++)
            {
                double overlap = Math.Min(to, (column + 1) * width) - Math.Max(from, column * width);
                depths[column] += bins[bin] * overlap / (to - from) / width;
            }
        }
    }

    private void Cover(int start, int end)
    {
        for (long from = start, stop = Math.Min(end, Length); from < stop;)
        {
            long bin = from / binWidth, to = Math.Min(stop, (bin + 1) * binWidth);
            bins[bin] += to - from;
            CoveredBases += to - from;
            from = to;
        }
    }
}
