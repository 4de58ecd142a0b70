using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Sums up alignments from any mapper, and judges those of simulated reads.</summary>
[Cmdlet(VerbsDiagnostic.Measure, "ReadMap", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(MappingSummary), typeof(MappingQualityCount))]
public sealed class MeasureReadMapCommand : PathCmdlet
{
    private readonly List<MappingSummary> runs = [];
    private readonly MappingTally loose = new();
    private readonly HashSet<string> seen = [];
    private List<string> readFiles = [];

    // Not typed: PowerShell would skip an object that does not bind, and the totals would then look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Alias("Alignment", "Summary")]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject?[]? InputObject { get; set; }

    /// <summary>The reads that were mapped. Those without a record, as in most PAF files, count as unmapped.</summary>
    [Parameter]
    [SupportsWildcards]
    public string[]? ReadPath { get; set; }

    /// <summary>Gives a summary for each file in place of their sum.</summary>
    [Parameter]
    public SwitchParameter PerFile { get; set; }

    /// <summary>Gives a row for each mapping quality in place of the summary.</summary>
    [Parameter]
    public SwitchParameter ByMappingQuality { get; set; }

    private protected override void Begin() => readFiles = this.InputFiles(ReadPath, null);

    private protected override void Process()
    {
        CountFiles(this.InputFiles(Path, LiteralPath));
        foreach (PSObject item in (InputObject ?? []).OfType<PSObject>())
        {
            if (item.BaseObject is ReadAlignment alignment && !PerFile)
            {
                Count([alignment], loose);
            }
            else if (!PerFile && ReadPath is null && this.Summary(item, Stopped) is { } summary)
            {
                runs.Add(summary);
            }
            else
            {
                CountFiles(PipedInput.Files(this, item) ?? throw PipedInput.Unusable(
                    item, PerFile ? "files, for -PerFile" : ReadPath is null ? "alignments, their files or summaries" : "alignments or their files, for -ReadPath"));
            }
        }
    }

    private protected override void End()
    {
        if (PerFile)
        {
            return;
        }

        CountAbsentReads(loose);
        MappingSummary known = MappingSummary.Sum(runs);
        TimeSpan elapsed = loose.Lengths.Count == 0 ? known.Elapsed : TimeSpan.Zero;
        loose.Merge(known.Tally);
        Write(loose.ToSummary(elapsed, known.Path));
    }

    private void CountFiles(List<string> files)
    {
        foreach (string file in files)
        {
            var tally = new MappingTally();
            Count(this.ReadAlignments(file, Stopped), tally);
            if (PerFile)
            {
                CountAbsentReads(tally);
                Write(tally.ToSummary(TimeSpan.Zero, file));
            }
            else
            {
                runs.Add(tally.ToSummary(TimeSpan.Zero, file));
            }
        }
    }

    private void Count(IEnumerable<ReadAlignment> alignments, MappingTally tally)
    {
        foreach (ReadAlignment alignment in alignments)
        {
            tally.Add(alignment);
            if (readFiles.Count > 0 && alignment.Kind is AlignmentKind.Primary or AlignmentKind.Unmapped)
            {
                seen.Add(alignment.ReadName);
            }
        }
    }

    private void CountAbsentReads(MappingTally tally)
    {
        HashSet<string> strangers = [.. seen];
        foreach (SequenceRecord read in readFiles.SelectMany(file => SequenceFile.Read(file, Stopped)))
        {
            strangers.Remove(read.Name);
            if (!seen.Contains(read.Name))
            {
                tally.AddUnmapped(read.Length, UnmappedReason.Unknown);
            }
        }

        seen.Clear();
        if (strangers.Count > 0)
        {
            throw new SyncmersException("WrongReads", $"-ReadPath lacks {strangers.Count} of the aligned reads, such as '{strangers.First()}'.", readFiles[0]);
        }
    }

    private void Write(MappingSummary summary) => WriteObject(ByMappingQuality ? summary.GetMappingQualityCounts() : summary, enumerateCollection: true);
}
