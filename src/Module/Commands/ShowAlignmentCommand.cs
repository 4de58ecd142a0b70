using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Views;

namespace Syncmers.Commands;

/// <summary>Shows alignments base by base: each by itself, or those of a region stacked under the reference.</summary>
[Cmdlet(VerbsCommon.Show, "Alignment", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(SequenceView))]
public sealed class ShowAlignmentCommand : LocusCmdlet
{
    private const int MostStackedColumns = 10_000_000;

    private readonly List<ShownAlignment> stack = [];
    private ViewStyle style = null!;
    private long stackedColumns;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string? Region { get; set; }

    /// <summary>The columns to wrap at; by default those of the window.</summary>
    [Parameter]
    [ValidateRange(ViewStyle.LeastWidth, ViewStyle.MostWidth)]
    public int Width { get; set; }

    private protected override void Begin()
    {
        style = new ViewStyle(this, Width);
        Open(Region is null ? null : [Region], skipsSecondaries: Region is not null);
    }

    private protected override void Take(ReadAlignment alignment)
    {
        if (Regions is null && alignment.Kind == AlignmentKind.Unmapped)
        {
            WriteObject(AlignmentView.Unmapped(alignment, style.Palette));
        }
        else if (Regions is null)
        {
            Source.Use(alignment, columns => WriteObject(Render(ShownAlignment.Of(columns, 0, int.MaxValue))));
        }
        else if (alignment.TargetName is { } contig)
        {
            (int start, int end) = Regions.On(contig)[0];
            Source.Use(alignment, columns => Stack(ShownAlignment.Of(columns, start, end)));
        }
    }

    private protected override void End()
    {
        Source.Finish();
        if (stack is [{ } only])
        {
            WriteObject(Render(only));
        }
        else if (stack.Count > 0)
        {
            WriteObject(new StackView(stack, Stopped).Render(Region!, style.Columns, style.Palette));
        }
        else if (Regions is not null)
        {
            WriteWarning($"There is no alignment to show in the region '{Region}'.");
        }
    }

    private SequenceView Render(ShownAlignment shown) => AlignmentView.Render(shown, style.Columns, style.Palette);

    private void Stack(ShownAlignment shown)
    {
        stackedColumns += shown.Columns.Count;
        if (stackedColumns > MostStackedColumns)
        {
            throw Regions!.Regions[0].Refusal(
                $"its alignments have more than {MostStackedColumns / 1_000_000} million bases in it. Show a shorter "
                    + "stretch, or fewer reads.");
        }

        if (shown.Columns.Count > 0)
        {
            stack.Add(shown);
        }
    }
}
