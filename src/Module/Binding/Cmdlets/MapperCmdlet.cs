using System.Management.Automation;
using Syncmers.Alignment;
using Syncmers.Mapping;

namespace Syncmers.Binding;

/// <summary>The parameters that steer the mapper. One that is left out keeps the preset's value.</summary>
public abstract class MapperCmdlet : AlignmentOutputCmdlet
{
    private const int MostPoints = 1_000_000;

    private protected MapperCmdlet()
    {
    }

    [Parameter]
    public SwitchParameter NoAlign { get; set; }

    [Parameter]
    public SwitchParameter Sensitive { get; set; }

    [Parameter]
    public SwitchParameter EndToEnd { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int MaxSecondary { get; set; } = 5;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double SecondaryRatio { get; set; } = 0.8;

    [Parameter]
    public int? MatchScore { get; set; }

    [Parameter]
    public int? MismatchPenalty { get; set; }

    /// <summary>For short gaps and for long ones. One value stands for both.</summary>
    [Parameter]
    [ValidateCount(1, 2)]
    public int[]? GapOpenPenalty { get; set; }

    /// <inheritdoc cref="GapOpenPenalty"/>
    [Parameter]
    [ValidateCount(1, 2)]
    public int[]? GapExtendPenalty { get; set; }

    [Parameter]
    [ValidateRange(1, MostPoints)]
    public int? ZDrop { get; set; }

    [Parameter]
    [ValidateRange(0, MostPoints)]
    public int? MinimumScore { get; set; }

    [Parameter]
    [ValidateRange(100, 10_000_000)]
    public int? MaxGapLength { get; set; }

    /// <summary>A file of known introns.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Junction { get; set; }

    [Parameter]
    public TranscriptDirection TranscriptStrand { get; set; }

    [Parameter]
    [ValidateRange(Intron.MinLength, 10_000_000)]
    public int? MaxIntronLength { get; set; }

    [Parameter]
    public SwitchParameter MD { get; set; }

    [Parameter]
    public SwitchParameter CS { get; set; }

    [Parameter]
    public SwitchParameter LongCS { get; set; }

    [Parameter]
    public SwitchParameter Eqx { get; set; }

    /// <summary>The preset with the user's values in place of its own.</summary>
    private protected MapperOptions OptionsFor(Preset preset, KnownIntrons? known = null)
    {
        RefuseWithoutAlignment(nameof(Junction), nameof(TranscriptStrand));
        RefuseWithoutAlignment(nameof(MD), nameof(CS), nameof(LongCS), nameof(Eqx), nameof(EndToEnd), nameof(ZDrop), nameof(MinimumScore));
        RefuseWithoutAlignment(nameof(MatchScore), nameof(MismatchPenalty), nameof(GapOpenPenalty), nameof(GapExtendPenalty));
        Scoring scoring = ScoringFor(preset.Scoring);
        return new MapperOptions
        {
            Preset = preset with
            {
                Scoring = scoring,
                ZDrop = ZDropFor(scoring, preset.ZDrop),
                MinScore = Math.Max(1, MinimumScore ?? preset.MinScore), // Mapping qualities divide by it.
                ChainCosts = preset.ChainCosts with { MaxGap = MaxGapLength ?? preset.ChainCosts.MaxGap, MaxIntron = MaxIntronLength ?? preset.ChainCosts.MaxIntron },
                Splicing = preset.Splicing is { } splicing ? splicing with { ReadSense = (int)TranscriptStrand, Known = known } : null,
            },
            Align = !NoAlign,
            MismatchText = MD,
            DifferenceText = CS || LongCS,
            Eqx = Eqx,
            Sensitive = Sensitive,
            EndToEnd = EndToEnd,
            MaxSecondary = MaxSecondary,
            SecondaryRatio = SecondaryRatio,
        };
    }

    private protected void RefuseIntronsUnder(Preset preset) =>
        RefuseIf(preset.Splicing is null, $"needs -Preset splice or splice:hq, and the preset is {preset.Name}", nameof(Junction), nameof(TranscriptStrand), nameof(MaxIntronLength));

    private protected void RefuseWithoutAlignment(params string[] parameters) => RefuseIf(NoAlign, "needs the alignment that -NoAlign skips", parameters);

    private protected void RefuseIf(bool condition, string cause, params string[] parameters)
    {
        foreach (string parameter in parameters)
        {
            if (condition && MyInvocation.BoundParameters.TryGetValue(parameter, out object? value) && value is not (null or SwitchParameter { IsPresent: false }))
            {
                throw new SyncmersException("ConflictingParameters", $"-{parameter} {cause}.");
            }
        }
    }

    /// <summary>A z-drop that a few errors reach would cut a read into thousands of records, each of which lists all the others.</summary>
    private int ZDropFor(Scoring scoring, int usual)
    {
        int least = 4 * Math.Max(scoring.Match + scoring.Mismatch, scoring.GapCost(1));
        return ZDrop < least
            ? throw new SyncmersException("InvalidScore", FormattableString.Invariant($"The z-drop is {ZDrop}, and with these scores it must be at least {least}, the cost of four errors."))
            : ZDrop ?? Math.Max(usual, least);
    }

    private Scoring ScoringFor(Scoring usual) => MatchScore is null && MismatchPenalty is null && GapOpenPenalty is null && GapExtendPenalty is null ? usual : (usual with
    {
        Match = MatchScore ?? usual.Match,
        Mismatch = MismatchPenalty ?? usual.Mismatch,
        GapOpen = GapOpenPenalty?[0] ?? usual.GapOpen,
        LongGapOpen = GapOpenPenalty?[^1] ?? usual.LongGapOpen,
        GapExtend = GapExtendPenalty?[0] ?? usual.GapExtend,
        LongGapExtend = GapExtendPenalty?[^1] ?? usual.LongGapExtend,
    }).Checked();
}
