namespace Syncmers.Runs;

/// <summary>A run that takes reads, in the order in which they are added.</summary>
internal interface IReadRun
{
    /// <param name="moreMayFollow">
    /// Whether further files may be added, so that even a single one is worth opening ahead.
    /// </param>
    void Add(List<string> files, bool moreMayFollow);

    void Add(SequenceRecord record);
}
