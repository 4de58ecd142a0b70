using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Gives the depth and breadth of alignments by contig, region or window.</summary>
[Cmdlet(VerbsCommon.Get, "AlignmentCoverage", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(AlignmentCoverage))]
public sealed class GetAlignmentCoverageCommand : PathCmdlet
{
    private CoverageTally tally = null!;
    private RegionSet? regions;

    // Not typed: PowerShell would skip an object that does not bind, and the depth would then look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Alias("Alignment")]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject?[]? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    /// <summary>Cuts each contig or region into windows of this many bases.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? WindowSize { get; set; }

    [Parameter]
    [ValidateRange(0, byte.MaxValue)]
    public int MinimumMappingQuality { get; set; }

    private protected override void Begin()
    {
        regions = Region is null ? null : new RegionSet(Region);
        tally = new CoverageTally(new(_ => WindowSize ?? int.MaxValue, CountsBreadth: true, MinimumMappingQuality, regions));
    }

    private protected override void Process()
    {
        List<string> files = this.InputFiles(Path, LiteralPath);
        files.ForEach(file => AddFile(file, isOnlyInput: files.Count == 1));
        foreach (PSObject item in (InputObject ?? []).OfType<PSObject>())
        {
            if (item.BaseObject is ReadAlignment alignment)
            {
                regions?.Require(alignment);
                tally.Add(alignment);
            }
            else
            {
                (this.FilesNamedBy(item) ?? throw PipedInput.Unusable(item, "alignments or their files"))
                    .ForEach(file => AddFile(file, isOnlyInput: false));
            }
        }
    }

    private protected override void End()
    {
        WriteFinished(int.MaxValue, 0);
        this.WarnOfUnmet(tally.Unmet);
    }

    private void AddFile(string path, bool isOnlyInput)
    {
        using AlignmentFile file = this.OpenAlignments(path, regions, Stopped);

        // A sorted file is done with a window once it has passed it, which frees its memory.
        bool streams = isOnlyInput && file.SortOrder == "coordinate", isPaf = file.Format == AlignmentFormat.Paf;
        ProgressMeter meter = this.MeterFor(path);
        var order = new CoordinateOrder(path);
        for (long count = 1; file.TryRead(out Footprint record); count++)
        {
            tally.Add(file.Header, record, mayWrap: isPaf);
            if (streams)
            {
                order.Require(record);
            }

            if (streams && (record.Flag & RecordLayout.Unmapped) == 0)
            {
                WriteFinished(record.TargetId, record.Start);
            }

            meter.Report(count, file.Progress);
        }

        tally.Include(file.Header);
        meter.Complete();
    }

    private void WriteFinished(int contig, int position)
    {
        while (tally.Take(contig, position) is { } window)
        {
            WriteObject(window);
        }
    }
}
