using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Theory;

namespace Syncmers.Commands;

/// <summary>Lists the syncmer schemes that reach a compression, best first.</summary>
[Cmdlet(VerbsCommon.Find, "SyncmerScheme")]
[OutputType(typeof(SchemeMetrics))]
public sealed class FindSyncmerSchemeCommand : SyncmersCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ValidateRange(5, SelectionScheme.MaxK)]
    public int K { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [ValidateRange(1.0, 100_000.0)]
    public double Compression { get; set; }

    [Parameter(Position = 2)]
    [ValidateMutationRate]
    public double MutationRate { get; set; } = ValidateMutationRateAttribute.Default;

    [Parameter]
    [ValidateSet("L2", "Conservation")]
    public string RankBy { get; set; } = "L2";

    /// <summary>By default smer where the positions allow it, and kmer elsewhere.</summary>
    [Parameter]
    public StrandMode? Strand { get; set; }

    private protected override void Process()
    {
        bool byConservation = RankBy.Equals("Conservation", StringComparison.OrdinalIgnoreCase);
        var meter = new ProgressMeter(this, 1, "Searching schemes", "schemes");
        IEnumerable<SchemeMetrics> ranked = new SchemeSearch(K, Compression, MutationRate, Strand) { Progress = meter.Report }.Rank(byConservation, Stopped);
        meter.Complete();
        foreach (SchemeMetrics metrics in ranked)
        {
            WriteObject(metrics);
        }
    }
}
