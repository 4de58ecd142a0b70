using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Overlapping;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Finds the overlaps between reads, and gives them as objects or writes them as PAF.</summary>
[Cmdlet(VerbsCommon.Find, "ReadOverlap", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(ReadAlignment), typeof(OverlapSummary))]
public sealed class FindReadOverlapCommand : ThreadedOutputCmdlet
{
    private List<string> files = [];
    private List<string> targets = [];
    private OverlapRun? run;
    private PipedReads? piped;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    /// <summary>Records, alignments, files, folders or paths.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    public PSObject? InputObject { get; set; }

    /// <summary>Files or folders of other reads, to compare the reads with instead of with each other.</summary>
    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[]? Target { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(OverlapPresetCompleter))]
    [ValidateNotNullOrEmpty]
    public string Preset { get; set; } = OverlapPreset.DefaultName;

    [Parameter]
    [SchemeTransformation]
    [SchemeCompleter]
    [ValidateNotNull]
    public SelectionScheme? Scheme { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    [Parameter]
    [ValidateRange(1, ushort.MaxValue)]
    public int MaxOverlapCount { get; set; } = OverlapOptions.DefaultMaxOverlapCount;

    [Parameter]
    public SwitchParameter BothWays { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? MinimumChainScore { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinimumSeedCount { get; set; } = OverlapOptions.DefaultMinSeedCount;

    [Parameter]
    [ValidateRange(100, 10_000_000)]
    public int MaxGapLength { get; set; } = OverlapOptions.DefaultMaxGap;

    [Parameter]
    [ValidateRange(0, 1_000_000)]
    public int MaxIndelLength { get; set; } = OverlapOptions.DefaultMaxIndel;

    [Parameter]
    public SwitchParameter Align { get; set; }

    [Parameter]
    [ValidateRange(50, 1_000_000)]
    public int? ZDrop { get; set; }

    [Parameter]
    public SwitchParameter Eqx { get; set; }

    [Parameter]
    public SwitchParameter CS { get; set; }

    /// <summary>In bytes.</summary>
    [Parameter]
    [ValidateRange(1L << 20, long.MaxValue)]
    public long? Memory { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Shard { get; set; }

    private protected override void Begin()
    {
        if (OutFile is null && (NoClobber || Durable))
        {
            throw new SyncmersException("ConflictingParameters", $"-{(NoClobber ? nameof(NoClobber) : nameof(Durable))} needs -OutFile.");
        }

        OverlapOptions overlapping = ChosenOptions();
        if (!overlapping.Scheme.IsStrandSymmetric)
        {
            throw new SyncmersException("UnsuitableScheme", $"'{overlapping.Scheme}' selects other seeds on the reverse strand, so half of the overlaps would be missed. Use strand=kmer or strand=smer.");
        }

        Shard shard = Shard is null ? default : Formats.Shard.Parse(Shard);
        files = this.ReadFiles(this.InputEntries(Path, LiteralPath), []);
        targets = this.ReadFiles(this.InputEntries(Target, null), []);
        string? output = OutFile is null ? null : this.FullPath(OutFile);
        if (output is null || ShouldProcess(output, "Write overlaps"))
        {
            var job = new OverlapJob(overlapping, new ReadOptions { Threads = ThreadCount, Cancellation = Stopped })
            {
                Memory = Memory,
                Shard = shard,
                Writer = output is null ? null : CreateWriter(output),
                Emit = WriteObject,
            };
            run = Own(new OverlapRun(RunHost, job));
            piped = new PipedReads(this, run, []);
        }
    }

    private protected override void Process()
    {
        if (InputObject is null)
        {
            run?.Add(files, moreMayFollow: false);
        }
        else
        {
            piped?.Add(InputObject);
        }
    }

    private protected override void ProcessFolders(List<string> folders) => piped?.AddEntries(folders);

    private protected override void End()
    {
        run?.AddTargets(targets, files);
        if (run?.Finish(beforeCommit: piped!.WarnOfMissing) is { } summary && OutFile is not null
            && !WritesStandardOutput)
        {
            WriteObject(summary);
        }
    }

    private OverlapOptions ChosenOptions()
    {
        if (!Align && (Eqx ? nameof(Eqx) : CS ? nameof(CS) : ZDrop is null ? null : nameof(ZDrop)) is { } parameter)
        {
            throw new SyncmersException("ConflictingParameters", $"-{parameter} needs -Align.");
        }

        var preset = OverlapPreset.Named(Preset);
        var usual = new OverlapOptions(preset, Scheme ?? SelectionScheme.Parse(preset.SchemeText));
        return usual with
        {
            MaxOverlapCount = MaxOverlapCount,
            BothWays = BothWays,
            MinChainScore = MinimumChainScore,
            MinSeedCount = MinimumSeedCount,
            MaxGap = MaxGapLength,
            MaxIndel = MaxIndelLength,
            Align = Align,
            Aligning = usual.Aligning with { ZDrop = ZDrop ?? usual.Aligning.ZDrop },
            Eqx = Eqx,
            DifferenceText = CS,
        };
    }

    private AlignmentWriter CreateWriter(string output)
    {
        var options = new WriterOptions
        {
            NoClobber = NoClobber,
            Durable = Durable,
            Inputs = [.. files, .. targets],
            Cancellation = Stopped,
        };
        AlignmentWriter writer = Own(OverlapRun.CreateWriter(output, options));
        RefusePipedInput(output);
        return writer;
    }
}
