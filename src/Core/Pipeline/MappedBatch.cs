using Syncmers.Formats;

namespace Syncmers.Pipeline;

/// <summary>The alignments of some reads.</summary>
internal sealed class MappedBatch : BatchResult
{
    public List<ReadAlignment> Alignments { get; } = [];

    /// <summary>The encoded alignments, when they go to a file.</summary>
    public AlignmentBlock? Block { get; set; }
}
