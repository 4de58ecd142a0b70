namespace Syncmers;

/// <summary>How reads run, compared with their transcripts.</summary>
public enum TranscriptDirection
{
    Both = 0,
    Forward = 1,
    Reverse = -1,
}
