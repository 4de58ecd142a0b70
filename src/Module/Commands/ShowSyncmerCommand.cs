using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Views;

namespace Syncmers.Commands;

/// <summary>Shows which k-mers of a short sequence a scheme selects, and where each one's smallest s-mer lies.</summary>
[Cmdlet(VerbsCommon.Show, "Syncmer", DefaultParameterSetName = nameof(Sequence))]
[OutputType(typeof(SequenceView))]
public sealed class ShowSyncmerCommand : SyncmersCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Sequence))]
    public string[]? Sequence { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [FlatRecordTransformation]
    public SequenceRecord[]? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [Alias("Preset")]
    [SchemeOrPresetTransformation]
    [ArgumentCompleter(typeof(SchemeOrPresetCompleter))]
    public SelectionScheme Scheme { get; set; } = null!;

    /// <summary>Also shows the k-mers that are not selected.</summary>
    [Parameter]
    public SwitchParameter All { get; set; }

    /// <summary>The columns to wrap at; by default those of the window.</summary>
    [Parameter]
    [ValidateRange(ViewStyle.LeastWidth, ViewStyle.MostWidth)]
    public int Width { get; set; }

    private protected override void Process()
    {
        var style = new ViewStyle(this, Width);
        var view = new SyncmerView(Scheme, style.Columns, All, style.Palette);
        foreach (SequenceRecord record in InputObject ?? Sequence!.Select(bases => new SequenceRecord("sequence", bases)))
        {
            WriteObject(view.Render(record));
        }
    }
}
