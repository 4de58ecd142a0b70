using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Records;
using Syncmers.Views;

namespace Syncmers.Commands;

/// <summary>Shows alignments base by base: each by itself, or those of a region stacked under the reference.</summary>
[Cmdlet(VerbsCommon.Show, "Alignment")]
[OutputType(typeof(SequenceView))]
public sealed class ShowAlignmentCommand : ViewCmdlet
{
    private const int MostStackedColumns = 10_000_000;

    private readonly List<ShownAlignment> stack = [];
    private ColumnSource source = null!;
    private RegionSet? regions;
    private long stackedColumns;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Alignment")]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>An index, a .syx file or a FASTA file, for alignments that have no MD or cs tag and no index of their own.</summary>
    [Parameter(Position = 0)]
    [Alias("Index")]
    [ValidateNotNullOrEmpty]
    public PSObject? Reference { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Region { get; set; }

    private protected override void Begin()
    {
        regions = Region is null ? null : new RegionSet([Region]);
        source = Own(new ColumnSource(this, Reference, Stopped) { SkipsSecondaries = regions is not null });
    }

    private protected override void Process()
    {
        foreach (ReadAlignment alignment in InputObject.Select(PipedInput.Alignment))
        {
            if (regions is null && alignment.Kind == AlignmentKind.Unmapped)
            {
                WriteObject(AlignmentView.Unmapped(alignment, Palette));
            }
            else if (regions is null)
            {
                source.Use(alignment, columns => WriteObject(AlignmentView.Render(ShownAlignment.Of(columns, 0, int.MaxValue), Columns, Palette)));
            }
            else if (regions.Admit(alignment) && alignment.TargetName is { } contig)
            {
                source.Use(alignment, columns => Stack(ShownAlignment.Of(columns, regions.On(contig)[0].Start, regions.On(contig)[0].End)));
            }
        }
    }

    private protected override void End()
    {
        source.Finish();
        if (stack.Count > 0)
        {
            WriteObject(stack is [{ } only] ? AlignmentView.Render(only, Columns, Palette) : new StackView(stack, Stopped).Render(Region!, Columns, Palette));
        }
        else if (regions is not null)
        {
            WriteWarning($"There is no alignment to show in the region '{Region}'.");
        }
    }

    private void Stack(ShownAlignment shown)
    {
        stackedColumns += shown.Columns.Count;
        if (stackedColumns > MostStackedColumns)
        {
            throw regions!.Regions[0].Refusal($"its alignments have more than {MostStackedColumns / 1_000_000} million bases in it. Show a shorter stretch, or fewer reads.");
        }

        if (shown.Columns.Count > 0)
        {
            stack.Add(shown);
        }
    }
}
