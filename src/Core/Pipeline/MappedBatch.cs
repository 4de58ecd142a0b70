using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>What became of one batch of reads, until it is its turn to go out. It is reused.</summary>
internal sealed class MappedBatch
{
    /// <summary>Its place in the input.</summary>
    public long Number { get; set; }

    public long Bases { get; set; }

    /// <summary>The header lines of the file that the reads came from.</summary>
    public IReadOnlyList<string> HeaderLines { get; set; } = [];

    public List<ReadAlignment> Alignments { get; } = [];

    /// <summary>The encoded alignments, when they go to a file.</summary>
    public AlignmentBlock? Block { get; set; }

    public Exception? Failure { get; set; }
}
