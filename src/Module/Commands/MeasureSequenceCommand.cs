using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;

namespace Syncmers.Commands;

/// <summary>Sums up the lengths and qualities of reads or contigs.</summary>
[Cmdlet(VerbsDiagnostic.Measure, "Sequence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SequenceSummary))]
public sealed class MeasureSequenceCommand : PathCmdlet
{
    private readonly SequenceTally total = new();
    private readonly HashSet<string?> sources = [];
    private readonly AlignedReads aligned = new();

    // Not typed: PowerShell would skip an object that does not bind, and the totals would look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject?[]? InputObject { get; set; }

    /// <summary>Gives a summary for each file or folder in place of their sum.</summary>
    [Parameter]
    public SwitchParameter PerFile { get; set; }

    private protected override void Process()
    {
        AddEntries(this.InputEntries(Path, LiteralPath));
        foreach (PSObject item in (InputObject ?? []).OfType<PSObject>())
        {
            if (!PerFile && item.BaseObject is ReadAlignment alignment)
            {
                AddRead(aligned.Take(alignment));
            }
            else if (!PerFile && PipedInput.Record(item) is { } record)
            {
                AddRead(record);
            }
            else if (item.BaseObject is SequenceSummary summary)
            {
                Add(summary);
            }
            else
            {
                string wanted = PerFile ? "files or folders, for -PerFile" : "sequences, alignments, files or folders";
                AddEntries(PipedInput.Entries(this, item) ?? throw PipedInput.Unusable(item, wanted));
            }
        }
    }

    private protected override void ProcessFolders(List<string> folders) => AddEntries(folders);

    private protected override void End()
    {
        aligned.WarnOfMissing(this);
        if (!PerFile)
        {
            WriteObject(new SequenceSummary(total, sources.Count == 1 ? sources.Single() : null));
        }
    }

    private void AddRead(SequenceRecord? read)
    {
        sources.Add(null);
        if (read is not null)
        {
            total.Add(read);
        }
    }

    private void AddEntries(List<string> entries)
    {
        foreach (SequenceSummary summary in this.Summarise(entries, Stopped))
        {
            Add(summary);
        }
    }

    private void Add(SequenceSummary summary)
    {
        if (PerFile)
        {
            WriteObject(summary);
            return;
        }

        sources.Add(summary.Path);
        total.Merge(summary.Tally);
    }
}
