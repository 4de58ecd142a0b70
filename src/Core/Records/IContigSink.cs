namespace Syncmers.Records;

/// <summary>Takes a reference piece by piece.</summary>
internal interface IContigSink
{
    /// <param name="place">Where the contig stands in its file, for errors.</param>
    void Begin(string name, string place);

    /// <param name="bases">Upper-case IUPAC letters, valid only during the call.</param>
    void Append(ReadOnlySpan<byte> bases);

    void End();
}
