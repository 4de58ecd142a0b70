namespace Syncmers;

public enum GeneCountStatus
{
    /// <summary>The reads belong to the row's gene or transcript.</summary>
    Assigned,

    /// <summary>The reads fit several genes equally well, or several transcripts of the row's gene.</summary>
    Ambiguous,

    /// <summary>The reads fit no gene, or none of the transcripts of the row's gene.</summary>
    NoMatch,

    LowMappingQuality,

    Unmapped,
}

/// <summary>The reads of a gene or a transcript, or those that could not be given to one for the same reason.</summary>
public sealed class GeneCount
{
    internal GeneCount(string geneId, string? geneName, string? transcriptId, GeneCountStatus status, long readCount)
    {
        GeneId = geneId;
        GeneName = geneName;
        TranscriptId = transcriptId;
        Status = status;
        ReadCount = readCount;
    }

    /// <summary>For reads without a gene, the status in brackets.</summary>
    public string GeneId { get; }

    public string? GeneName { get; }

    /// <summary>
    /// Null unless transcripts are counted. For a gene's reads without a transcript, the status in brackets.
    /// </summary>
    public string? TranscriptId { get; }

    public long ReadCount { get; }

    public GeneCountStatus Status { get; }

    /// <summary>The file that was counted, if files are counted one by one.</summary>
    public string? Path { get; internal set; }

    public override string ToString() => FormattableString.Invariant($"{TranscriptId ?? GeneId} {ReadCount}");
}
