using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;

namespace Syncmers.Commands;

/// <summary>Gives each substitution, insertion, deletion and intron of alignments as an object.</summary>
[Cmdlet(VerbsCommon.Get, "AlignmentDifference", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(AlignmentDifference))]
public sealed class GetAlignmentDifferenceCommand : LocusCmdlet
{
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinimumLength { get; set; } = 1;

    private protected override void Begin() => Open(Region, skipsSecondaries: true);

    private protected override void Take(ReadAlignment alignment)
    {
        if (alignment.TargetName is { } contig && DifferenceLister.MayDiffer(alignment, MinimumLength))
        {
            (int, int)[] stretches = Regions?.On(contig) ?? [(0, int.MaxValue)];
            Source.Use(alignment, columns => new DifferenceLister(columns).List(stretches, MinimumLength, WriteObject));
        }
    }

    private protected override void End()
    {
        Source.Finish();
        this.WarnOfUnmet(Regions?.Unmet ?? []);
    }
}
