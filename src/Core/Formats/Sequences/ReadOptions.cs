namespace Syncmers.Formats;

internal sealed record ReadOptions
{
    /// <summary>The threads that may inflate BGZF and plain gzip.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>Whether the fields of a FASTA or FASTQ comment that are valid SAM tags become the read's tags.</summary>
    public bool CopyComments { get; init; }

    /// <summary>What reads in CRAM were aligned to.</summary>
    public CramReference? CramReference { get; init; }

    public Shard Shard { get; init; }

    public RunClock? Clock { get; init; }

    /// <summary>Stops reading, and any wait for a silent pipe.</summary>
    public CancellationToken Cancellation { get; init; }
}
