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
                List<string>? named = item.BaseObject is MappingSummary { Path: { } path } ? [this.InputFile(path)] : PipedInput.Files(this, item);
                (named ?? throw PipedInput.Unusable(item, "alignments or their files")).ForEach(file => AddFile(file, isOnlyInput: false));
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
        PendingOutput.NoteInputs([path]);
        using AlignmentFile file = AlignmentFile.Open(path, Stopped);
        if (regions is not null)
        {
            this.Restrict(file, path, regions);
        }

        // A sorted file is done with a window once it has passed it, which frees its memory.
        bool streams = isOnlyInput && file.SortOrder == "coordinate", isPaf = file.Format == AlignmentFormat.Paf;
        var meter = new ProgressMeter(this, 0, $"Reading {System.IO.Path.GetFileName(path)}", "alignments");
        (int contig, int position) = (0, 0);
        for (long count = 1; file.TryRead(out Footprint record); count++)
        {
            tally.Add(file.Header, record, mayWrap: isPaf);
            if (streams && (record.Flag & RecordLayout.Unmapped) == 0)
            {
                (contig, position) = record.TargetId > contig || (record.TargetId == contig && record.Start >= position)
                    ? (record.TargetId, record.Start)
                    : throw SyncmersException.Malformed(path, $"record {count}", "the header says that the records are sorted by coordinate, and they are not.");
                WriteFinished(contig, position);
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
