namespace Syncmers.Records;

/// <summary>An alignment as its file held it, so that it can be written back without loss.</summary>
internal sealed class ImportedRecord(ReadOnlyMemory<byte> bytes, bool isPaf)
{
    /// <summary>
    /// For SAM and BAM, a checked BAM record from its refID on (without the leading block_size), whose contig
    /// numbers refer to the alignment's header. For PAF, the line without its end.
    /// </summary>
    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    public bool IsPaf { get; } = isPaf;
}
