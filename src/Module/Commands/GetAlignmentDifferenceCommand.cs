using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Gives each substitution, insertion, deletion and intron of alignments as an object.</summary>
[Cmdlet(VerbsCommon.Get, "AlignmentDifference")]
[OutputType(typeof(AlignmentDifference))]
public sealed class GetAlignmentDifferenceCommand : SyncmersCmdlet
{
    private ColumnSource source = null!;
    private RegionSet? regions;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Alignment")]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>An index, a .syx file or a FASTA file, for alignments that have no MD or cs tag and no index of their own.</summary>
    [Parameter(Position = 0)]
    [Alias("Index")]
    [ValidateNotNullOrEmpty]
    public PSObject? Reference { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Region { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinimumLength { get; set; } = 1;

    private protected override void Begin()
    {
        regions = Region is null ? null : new RegionSet(Region);
        source = Own(new ColumnSource(this, Reference, Stopped) { SkipsSecondaries = true });
    }

    private protected override void Process()
    {
        foreach (ReadAlignment alignment in InputObject.Select(PipedInput.Alignment))
        {
            Stopped.ThrowIfCancellationRequested();
            if (regions?.Admit(alignment) != false && alignment.TargetName is { } contig && DifferenceLister.MayDiffer(alignment, MinimumLength))
            {
                source.Use(alignment, columns => new DifferenceLister(columns).List(regions?.On(contig) ?? [(0, int.MaxValue)], MinimumLength, WriteObject));
            }
        }
    }

    private protected override void End()
    {
        source.Finish();
        this.WarnOfUnmet(regions?.Unmet ?? []);
    }
}
