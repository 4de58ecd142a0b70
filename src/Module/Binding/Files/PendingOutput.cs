using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>
/// A file that a cmdlet is writing from piped objects. Cmdlets further up tell it which files they read, which they
/// gave up on, and what header their alignments have, since a filter between them may drop every record that could have told it.
/// </summary>
internal sealed class PendingOutput : IDisposable
{
    // Each runspace has a list of its own, and runs one command at a time.
    private static readonly ConditionalWeakTable<Runspace, List<PendingOutput>> ByRunspace = [];

    private readonly List<PendingOutput> all = Current;
    private readonly HashSet<string> inputs = [];
    private Exception? loss;

    public PendingOutput() => all.Add(this);

    /// <summary>The file, once it is known.</summary>
    public string? Path { get; set; }

    /// <summary>The header of the first alignments that were made or read.</summary>
    public AlignmentHeader? Header { get; private set; }

    private static List<PendingOutput> Current => ByRunspace.GetOrCreateValue(Runspace.DefaultRunspace);

    public static void NoteInputs(IEnumerable<string> files) => Current.ForEach(output => output.inputs.UnionWith(files));

    /// <param name="replaces">Whether the earlier alignments only gave the reads for these.</param>
    public static void NoteHeader(AlignmentHeader header, bool replaces = false) => Current.ForEach(output => output.Header = replaces ? header : output.Header ?? header);

    public static void NoteLoss(Exception problem) => Current.ForEach(output => output.loss ??= problem);

    public void RefuseLoss()
    {
        if (loss is not null)
        {
            throw new SyncmersException("IncompleteInput", $"No file is written, since it would lack records: {loss.Message}", Path, loss);
        }
    }

    public void RefuseInputs()
    {
        if (Path is not null)
        {
            OutputFile.RefuseInputs(Path, inputs);
        }
    }

    public void Dispose() => all.Remove(this);
}
