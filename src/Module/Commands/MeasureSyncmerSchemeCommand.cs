using System.Globalization;
using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Theory;

namespace Syncmers.Commands;

/// <summary>Measures schemes by formula, on random bases, or on the user's sequences taken together.</summary>
[Cmdlet(VerbsDiagnostic.Measure, "SyncmerScheme", DefaultParameterSetName = "Model")]
[OutputType(typeof(SchemeMetrics))]
public sealed class MeasureSyncmerSchemeCommand : PathCmdlet
{
    private readonly List<SchemeTrial> trials = [];
    private readonly List<string> sources = [];
    private byte[]? randomBases;
    private ProgressMeter? progress;
    private long basesDone;

    /// <summary>Schemes to measure. They may be piped in instead, unless sequences are.</summary>
    [Parameter(Position = 0)]
    [ValidateNotNullOrEmpty]
    [Alias("Preset")]
    [SchemeOrPresetTransformation]
    [ArgumentCompleter(typeof(SchemeOrPresetCompleter))]
    public SelectionScheme[]? Scheme { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [ValidateMutationRate]
    public double[] MutationRate { get; set; } = [ValidateMutationRateAttribute.Default];

    [Parameter(ParameterSetName = "Model")]
    public SwitchParameter Simulate { get; set; }

    /// <summary>The length of the random sequence, where one is needed.</summary>
    [Parameter(ParameterSetName = "Model")]
    [ValidateRange(1000, 1_000_000_000)]
    public int Length { get; set; } = 4_000_000;

    [Parameter(Mandatory = true, ParameterSetName = "Path")]
    [SupportsWildcards]
    public override string[]? Path { get; set; }

    /// <summary>With -Scheme, a sequence record or a file. Without it, a scheme, its text or its metrics.</summary>
    [Parameter(ValueFromPipeline = true)]
    [ValidateNotNull]
    public PSObject? InputObject { get; set; }

    [Parameter]
    public int RandomSeed { get; set; } = 1;

    private bool MeasuresInput => Scheme is not null && (MyInvocation.ExpectingInput || InputObject is not null);

    private protected override void Process()
    {
        if (InputObject is null)
        {
            return;
        }

        if (Scheme is null)
        {
            object? piped = new SchemeOrPresetTransformationAttribute().Transform(null!, InputObject);
            Measure([piped as SelectionScheme ?? throw Unusable($"'{InputObject}' is not a scheme. To measure piped sequences, give -Scheme.")]);
            return;
        }

        if (Simulate || Path is not null || LiteralPath is not null)
        {
            throw Unusable("Give only one of -Simulate, a path, and piped sequences.");
        }

        StartTrials(Scheme);
        switch (PipedInput.Record(InputObject) ?? InputObject.BaseObject)
        {
            case SequenceRecord record:
                Add(record, "piped sequences");
                break;
            case FileSystemInfo file:
                this.InputFiles(null, [file.FullName]).ForEach(AddFile);
                break;
            default:
                throw Unusable($"With -Scheme, the pipeline takes sequence records and files, not a {InputObject.BaseObject.GetType().Name}.");
        }
    }

    private protected override void End()
    {
        if (MeasuresInput)
        {
            StartTrials(Scheme!);
            WriteTrials();
        }
        else if (Scheme is not null)
        {
            Measure(Scheme);
        }
        else if (!MyInvocation.ExpectingInput && InputObject is null)
        {
            throw Unusable("Give -Scheme, such as 'syncmer k=15 s=5 at=3,9', or pipe schemes in.");
        }

        progress?.Complete();
    }

    private static SyncmersException Unusable(string message) => new("InvalidInput", message);

    private void Measure(SelectionScheme[] schemes)
    {
        if (Path is not null || LiteralPath is not null)
        {
            StartTrials(schemes);
            this.InputFiles(Path, LiteralPath).ForEach(AddFile);
            WriteTrials();
            return;
        }

        foreach (SelectionScheme scheme in schemes)
        {
            foreach (double rate in MutationRate)
            {
                WriteObject((Simulate ? null : SchemeTheory.Exact(scheme, rate)) ?? Simulation(scheme, rate));
            }
        }
    }

    private SchemeMetrics Simulation(SelectionScheme scheme, double rate)
    {
        var trial = new SchemeTrial(scheme, rate, RandomSeed);
        trial.Add(randomBases ??= SubstitutedBases.Random(Length, RandomSeed), Advance);
        SchemeMetrics metrics = trial.ToMetrics("Simulated", string.Create(CultureInfo.InvariantCulture, $"{Length} random bases"));
        SchemeTheory.AddMinimizerTheory(metrics, scheme, preferTheory: !Simulate);
        return metrics;
    }

    private void StartTrials(SelectionScheme[] schemes)
    {
        if (trials.Count == 0)
        {
            trials.AddRange(schemes.SelectMany(scheme => MutationRate.Select(rate => new SchemeTrial(scheme, rate, RandomSeed))));
        }
    }

    private void AddFile(string file)
    {
        sources.Add(file);
        foreach (SequenceRecord record in SequenceFile.Read(file, Stopped))
        {
            Add(record, file);
        }
    }

    private void Add(SequenceRecord record, string source)
    {
        if (sources.Count == 0 || sources[^1] != source)
        {
            sources.Add(source);
        }

        trials.ForEach(trial => trial.Add(record.Bases, Advance));
    }

    private void WriteTrials()
    {
        string source = sources.Count > 0 ? string.Join(", ", sources.Distinct()) : "the empty input";
        trials.ForEach(trial => WriteObject(trial.ToMetrics("Measured", source)));
        trials.Clear();
        sources.Clear();
    }

    private void Advance(int bases)
    {
        Stopped.ThrowIfCancellationRequested();
        (progress ??= new ProgressMeter(this, 1, "Measuring schemes")).Report(basesDone += bases, null);
    }
}
