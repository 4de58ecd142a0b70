using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Selection;

namespace Syncmers.Commands;

/// <summary>Makes a selection scheme from parameters, or from another scheme or its text with some modifiers changed.</summary>
[Cmdlet(VerbsCommon.New, "SyncmerScheme", DefaultParameterSetName = FromParameters)]
[OutputType(typeof(SelectionScheme))]
public sealed class NewSyncmerSchemeCommand : SyncmersCmdlet
{
    private const string FromParameters = "Parameters";
    private const string FromScheme = "Scheme";

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = FromScheme)]
    [Alias("Text")]
    [SchemeTransformation]
    [SchemeCompleter]
    public SelectionScheme? Scheme { get; set; }

    /// <summary>Left out, it follows from the other parameters.</summary>
    [Parameter(ParameterSetName = FromParameters)]
    public SchemeKind? Kind { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = FromParameters)]
    public int K { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public int? S { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    [Alias("At")]
    [ValidateNotNullOrEmpty]
    public int[]? Position { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public int? W { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public int? K0 { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public double? C { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public int? N { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    [Alias("Set")]
    [ValidateNotNullOrEmpty]
    public string[]? Word { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public SwitchParameter Circular { get; set; }

    [Parameter(ParameterSetName = FromParameters)]
    public int? Prefix { get; set; }

    [Parameter]
    public double? Downsample { get; set; }

    [Parameter]
    public int? Window { get; set; }

    [Parameter]
    public SwitchParameter Hpc { get; set; }

    [Parameter]
    public KmerOrder? Order { get; set; }

    [Parameter]
    public StrandMode? Strand { get; set; }

    private SchemeKind ImpliedKind => this switch
    {
        { Position: not null } => SchemeKind.Syncmer,
        { S: not null } => SchemeKind.Open,
        { K0: not null } => SchemeKind.Miniception,
        { W: not null } => SchemeKind.Minimizer,
        { C: not null } => SchemeKind.Mincode,
        { N: not null } => SchemeKind.Abn,
        { Word: not null } => SchemeKind.Words,
        _ => throw SchemeText.Invalid("-K is not enough; add -S for a syncmer, -W for a minimizer, -C for mincode, or -N or -Word for words"),
    };

    private protected override void Process()
    {
        SchemeSettings settings = Scheme?.Settings ?? new SchemeSettings(Kind ?? ImpliedKind)
        {
            K = K,
            S = S,
            Positions = Position,
            W = W,
            K0 = K0,
            C = C,
            N = N,
            Words = Word,
            Circular = Circular,
            Prefix = Prefix,
        };
        WriteObject(new SelectionScheme(settings with
        {
            Downsample = Downsample ?? settings.Downsample,
            Window = Window ?? settings.Window,
            Hpc = MyInvocation.BoundParameters.ContainsKey(nameof(Hpc)) ? Hpc : settings.Hpc,
            Order = Order ?? settings.Order,
            Strand = Strand ?? settings.Strand,
        }));
    }
}
