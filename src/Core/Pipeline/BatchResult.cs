namespace Syncmers.Pipeline;

/// <summary>What became of one batch of reads, until it is its turn to go out. It is reused.</summary>
internal abstract class BatchResult
{
    /// <summary>Its place in the input.</summary>
    public long Number { get; set; }

    public long Bases { get; private set; }

    /// <summary>Whether it has no reads, and marks the end of a file.</summary>
    public bool EndsFile { get; set; }

    /// <summary>The header lines of the file that the reads came from.</summary>
    public IReadOnlyList<string> HeaderLines { get; set; } = [];

    public Exception? Failure { get; set; }

    public void CountBases(IReadOnlyList<SequenceRecord> reads)
    {
        Bases = 0;
        for (int i = 0; i < reads.Count; i++)
        {
            Bases += reads[i].Length;
        }
    }
}
