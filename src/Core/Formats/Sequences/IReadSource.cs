namespace Syncmers.Formats;

/// <summary>Reads, handed out in batches.</summary>
internal interface IReadSource : IDisposable
{
    /// <summary>The share of the input that has been read, if its size is known.</summary>
    double? Progress { get; }

    /// <summary>The SAM header lines that came with the reads.</summary>
    IReadOnlyList<string> HeaderLines { get; }

    /// <summary>The serial step, which callers take in turn. It replaces the batch's content, and returns false at the end.</summary>
    bool Fill(ReadBatch batch);
}
