namespace Syncmers;

/// <summary>The totals of a search for overlaps.</summary>
public sealed class OverlapSummary
{
    internal OverlapSummary()
    {
    }

    /// <summary>The file that holds the overlaps.</summary>
    public string? Path { get; internal set; }

    /// <summary>The reads whose overlaps were sought: those of the shard, and no targets.</summary>
    public long ReadCount { get; internal set; }

    /// <summary>The bases of those reads.</summary>
    public long BaseCount { get; internal set; }

    public long OverlapCount { get; internal set; }

    /// <summary>The reads that met the limit on their overlaps.</summary>
    public long LimitedReadCount { get; internal set; }

    /// <summary>The reads that lie mostly in repeats too frequent to start an overlap, and so may lack some.</summary>
    public long RepetitiveReadCount { get; internal set; }

    /// <summary>The parts that the reads were taken in, to stay within the memory.</summary>
    public int PartCount { get; internal set; }

    public double Seconds { get; internal set; }

    public override string ToString() => $"{OverlapCount} overlaps of {ReadCount} reads";
}
