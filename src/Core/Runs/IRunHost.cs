namespace Syncmers.Runs;

/// <summary>
/// Who started a run, a cmdlet or the command, and speaks to the user for it. Only the starting thread calls it.
/// </summary>
internal interface IRunHost
{
    void Warn(string message);

    /// <summary>A detail for those who asked for verbose output.</summary>
    void Explain(string message);

    Meter StartMeter(string activity, string unit = "bases");

    /// <summary>
    /// Told the files that a run reads when its results leave as objects, which may yet be saved over one.
    /// </summary>
    void NoteInputs(IReadOnlyList<string> files);
}
