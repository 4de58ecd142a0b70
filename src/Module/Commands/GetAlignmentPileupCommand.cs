using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;

namespace Syncmers.Commands;

/// <summary>Counts the bases, deletions and insertions that the reads show at each position.</summary>
[Cmdlet(VerbsCommon.Get, "AlignmentPileup", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(AlignmentPileup))]
public sealed class GetAlignmentPileupCommand : LocusCmdlet
{
    private PileupTally tally = null!;
    private bool hasRows;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    [Parameter]
    [ValidateRange(0, byte.MaxValue)]
    public int MinimumMappingQuality { get; set; }

    [Parameter]
    [ValidateRange(0, 93)]
    public int MinimumBaseQuality { get; set; }

    private protected override bool NeedsOrder => true;

    private protected override void Begin()
    {
        Open(Region, skipsSecondaries: true);
        tally = new PileupTally(Regions, MinimumMappingQuality, MinimumBaseQuality);
    }

    private protected override void Take(ReadAlignment alignment)
    {
        if (!tally.Admits(alignment))
        {
            return;
        }

        // A sorted file is done with a position once it has passed it, which frees its memory.
        if (IsInOrder)
        {
            Write(tally.Take(alignment.TargetId, alignment.TargetStart));
        }

        // A pileup without one of its reads would look complete, so a record that cannot be used ends the command.
        Source.Require(alignment, tally.Add);
    }

    private protected override void End()
    {
        Write(tally.Take());
        this.WarnOfUnmet(Regions?.Unmet ?? []);
        if (!hasRows && Regions?.Unmet.Any() != true)
        {
            WriteWarning($"There is no alignment to count{(Region is null ? "" : " in the region")}.");
        }
    }

    private void Write(IEnumerable<AlignmentPileup> rows)
    {
        foreach (AlignmentPileup row in rows)
        {
            hasRows = true;
            WriteObject(row);
        }
    }
}
