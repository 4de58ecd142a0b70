using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>
/// A file that a cmdlet is writing from piped objects. Cmdlets further up tell it which files they read and what
/// header their alignments have, since a filter between them may drop every record that could have told it.
/// </summary>
internal sealed class PendingOutput : IDisposable
{
    // Each runspace has a list of its own, and runs one command at a time.
    private static readonly ConditionalWeakTable<Runspace, List<PendingOutput>> ByRunspace = [];

    private readonly List<PendingOutput> all = Current;
    private readonly HashSet<string> inputs = [];
    private readonly string path;

    public PendingOutput(string path)
    {
        this.path = path;
        all.Add(this);
    }

    /// <summary>The header of the first alignments that were made or read.</summary>
    public AlignmentHeader? Header { get; private set; }

    private static List<PendingOutput> Current => ByRunspace.GetOrCreateValue(Runspace.DefaultRunspace);

    public static void NoteInputs(IEnumerable<string> files) => Current.ForEach(output => output.inputs.UnionWith(files));

    public static void NoteHeader(AlignmentHeader header) => Current.ForEach(output => output.Header ??= header);

    public void RefuseInputs() => OutputFile.RefuseInputs(path, inputs);

    public void Dispose() => all.Remove(this);
}
