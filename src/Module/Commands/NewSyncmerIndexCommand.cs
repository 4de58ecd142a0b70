using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Runs;

namespace Syncmers.Commands;

/// <summary>Indexes the contigs of files and records as one reference; once for each scheme, if schemes are piped in.</summary>
[Cmdlet(VerbsCommon.New, "SyncmerIndex", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(SyncmerIndex))]
public sealed class NewSyncmerIndexCommand : ThreadedOutputCmdlet
{
    private readonly List<object> inputs = [];
    private readonly List<SelectionScheme?> schemes = [];
    private bool isFirst = true;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    /// <summary>Records or files; or, beside a path, schemes or objects with a Scheme property.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(LiteralPath))]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(PresetCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Preset { get; set; }

    [Parameter]
    [SchemeTransformation]
    [SchemeCompleter]
    [ValidateNotNull]
    public SelectionScheme? Scheme { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    [Parameter]
    public SwitchParameter Weighted { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ContigNameCompleter))]
    [ValidateNotNullOrEmpty]
    public string[] Circular { get; set; } = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? MaxOccurrence { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double? FrequentFraction { get; set; }

    private bool HasPath => (Path ?? LiteralPath) is not null;

    private protected override void Begin() => inputs.AddRange(this.InputFiles(Path, LiteralPath));

    private protected override void Process()
    {
        foreach (PSObject item in InputObject is null ? [] : PipedInput.Items(InputObject))
        {
            if (HasPath)
            {
                schemes.Add(new SchemeTransformationAttribute().Transform(null!, item) as SelectionScheme
                    ?? throw PipedInput.Unusable(item, "a scheme or an object with a Scheme property, since the reference is given by its path"));
            }
            else if (PipedInput.Record(item) is { } record)
            {
                inputs.Add(record);
            }
            else
            {
                inputs.AddRange(PipedInput.Files(this, item) ?? throw PipedInput.Unusable(item, "sequence records or files, or schemes beside -Path"));
            }
        }
    }

    private protected override void End()
    {
        string? conflict = schemes.Count > 0 && Scheme is not null ? "A scheme was piped in, and -Scheme gives another. Drop one."
            : schemes.Count > 1 && OutFile is not null ? $"-OutFile holds one index, and {schemes.Count} schemes were piped in. Choose one with Select-Object -First 1."
            : schemes.Count == 0 && HasPath && MyInvocation.ExpectingInput ? "No scheme came down the pipeline."
            : MaxOccurrence is not null && FrequentFraction is not null ? "-MaxOccurrence and -FrequentFraction set the same count. Drop one."
            : null;
        if (conflict is not null)
        {
            throw new SyncmersException("ConflictingParameters", conflict);
        }

        string? path = OutFile is null ? null : this.FullPath(OutFile);
        if (path is null || ShouldProcess(path, "Write the index"))
        {
            string[] sources = [.. inputs.Select(input => input is SequenceRecord record ? record.SourcePath : input).OfType<string>().Distinct()];
            using OutputFile? file = path is null ? null : OutputFile.Create(path, NoClobber, sources, Stopped);
            file?.IsDurable = Durable;
            foreach (SelectionScheme? scheme in schemes.Count > 0 ? schemes : [Scheme])
            {
                SyncmerIndex index = Build(scheme, sources, file);
                if (WritesStandardOutput)
                {
                    index.Dispose();
                }
                else
                {
                    WriteObject(index);
                }
            }
        }
    }

    private SyncmerIndex Build(SelectionScheme? scheme, string[] sources, OutputFile? file)
    {
        IndexOptions options = IndexSteps.OptionsFor(Preset, scheme, ThreadCount);
        options = options with { Weighted = Weighted, MaxOccurrence = MaxOccurrence, FrequentFraction = FrequentFraction ?? options.FrequentFraction };
        var circular = new ContigPatterns(Circular);
        PackedReference reference =
            RunHost.ReadReference(inputs, circular.Match, Stopped, isFirst ? WriteWarning : null);
        isFirst = false;
        SyncmerIndex? index = null;
        try
        {
            circular.ReportUnmatched(this);
            index = RunHost.BuildIndex(reference, options, Stopped);
            index.Sources = sources;
            if (file is not null)
            {
                RunHost.SaveIndex(index, file, Stopped);
            }

            index.ReportToCollector();
            return index;
        }
        catch
        {
            ((IDisposable?)index ?? reference).Dispose();
            throw;
        }
    }
}
