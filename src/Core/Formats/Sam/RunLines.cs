using System.Collections.ObjectModel;

namespace Syncmers.Formats;

/// <summary>The header lines of a mapping run. They go wherever its alignments go, and so also carry how the run wants them written.</summary>
internal sealed class RunLines(string programLine) : ReadOnlyCollection<string>([programLine])
{
    /// <summary>Whether every record holds the whole read.</summary>
    public bool SoftClip { get; init; }
}
