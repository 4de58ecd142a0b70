using System.Collections.ObjectModel;

namespace Syncmers.Formats;

/// <summary>The header lines of a mapping run. They go wherever its alignments go, and so also carry how the run wants them written.</summary>
internal sealed class RunLines(string programLine) : ReadOnlyCollection<string>([programLine])
{
    public RecordStyle Style { get; init; }

    public static RecordStyle StyleOf(ReadAlignment alignment) => alignment.Header.Lines is RunLines run ? run.Style : RecordStyle.Usual;
}
