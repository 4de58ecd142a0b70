using System.Management.Automation;
using Syncmers.Alignment;
using Syncmers.Mapping;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>The parameters that steer the mapper. One that is left out keeps the preset's value.</summary>
public abstract class MapperCmdlet : AlignmentOutputCmdlet
{
    private const string Forward = "Forward";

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
    [ValidateRange(0, PresetChanges.MostSecondaries)]
    public int MaxSecondary { get; set; } = 5;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double SecondaryRatio { get; set; } = 0.8;

    [Parameter]
    [ValidateRange(0.0, 1.0)]
    public double SecondaryOverlap { get; set; } = 0.5;

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int? MinimumChainScore { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int MinimumSeedCount { get; set; } = 1;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? MinimumOccurrence { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? MaxOccurrence { get; set; }

    [Parameter]
    [ValidateSet(Forward, "Reverse")]
    public string? Strand { get; set; }

    [Parameter]
    public SwitchParameter SkipSelf { get; set; }

    [Parameter]
    public SwitchParameter OncePerPair { get; set; }

    [Parameter]
    public SwitchParameter AllChains { get; set; }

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
    public int? UnknownBasePenalty { get; set; }

    [Parameter]
    [ValidateRange(0, PresetChanges.MostPoints)]
    public int EndBonus { get; set; }

    [Parameter]
    [ValidateRange(1, PresetChanges.MostPoints)]
    public int? ZDrop { get; set; }

    [Parameter]
    [ValidateRange(0, PresetChanges.MostPoints)]
    public int? MinimumScore { get; set; }

    [Parameter]
    [ValidateRange(PresetChanges.ShortestGapLimit, PresetChanges.LongestGap)]
    public int? MaxGapLength { get; set; }

    [Parameter]
    [ValidateRange(0, PresetChanges.LongestGap)]
    public int? MaxIndelLength { get; set; }

    [Parameter]
    public SwitchParameter Splice { get; set; }

    [Parameter]
    public SwitchParameter IgnoreSpliceSites { get; set; }

    [Parameter]
    [ValidateRange(0, PresetChanges.MostSitePoints)]
    public int? NonCanonicalPenalty { get; set; }

    [Parameter]
    [ValidateRange(0, PresetChanges.MostSitePoints)]
    public int? JunctionBonus { get; set; }

    /// <summary>A file of known introns.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Junction { get; set; }

    [Parameter]
    public TranscriptDirection TranscriptStrand { get; set; }

    [Parameter]
    [ValidateRange(Intron.MinLength, PresetChanges.LongestGap)]
    public int? MaxIntronLength { get; set; }

    [Parameter]
    public SwitchParameter MD { get; set; }

    [Parameter]
    public SwitchParameter CS { get; set; }

    [Parameter]
    public SwitchParameter LongCS { get; set; }

    [Parameter]
    public SwitchParameter Eqx { get; set; }

    private static string[] SplicedAlignmentParameters =>
    [
        nameof(Junction), nameof(TranscriptStrand), nameof(IgnoreSpliceSites), nameof(NonCanonicalPenalty),
        nameof(JunctionBonus),
    ];

    /// <summary>The preset with the user's values in place of its own.</summary>
    private protected MapperOptions OptionsFor(Preset preset, KnownIntrons? known = null)
    {
        RefuseWithoutAlignment(SplicedAlignmentParameters);
        RefuseWithoutAlignment(nameof(UnknownBasePenalty), nameof(EndBonus));
        RefuseWithoutAlignment(
            nameof(MD), nameof(CS), nameof(LongCS), nameof(Eqx), nameof(EndToEnd), nameof(ZDrop), nameof(MinimumScore));
        RefuseWithoutAlignment(
            nameof(MatchScore), nameof(MismatchPenalty), nameof(GapOpenPenalty), nameof(GapExtendPenalty));
        var changes = new PresetChanges
        {
            Match = MatchScore,
            Mismatch = MismatchPenalty,
            GapOpen = GapOpenPenalty,
            GapExtend = GapExtendPenalty,
            UnknownCost = UnknownBasePenalty,
            ZDrop = ZDrop,
            MinScore = MinimumScore,
            MaxGap = MaxGapLength,
            MaxIndel = MaxIndelLength,
            Splice = Splice,
            MaxIntron = MaxIntronLength,
            ReadSense = (int)TranscriptStrand,
            IgnoreSpliceSites = IgnoreSpliceSites,
            NonCanonicalCost = NonCanonicalPenalty,
            JunctionBonus = JunctionBonus,
        };
        return new MapperOptions
        {
            Preset = changes.ApplyTo(preset, known),
            Align = !NoAlign,
            MismatchText = MD,
            DifferenceText = CS || LongCS,
            Eqx = Eqx,
            Sensitive = Sensitive,
            EndToEnd = EndToEnd,
            MaxSecondary = MaxSecondary,
            SecondaryRatio = SecondaryRatio,
            SecondaryOverlap = SecondaryOverlap,
            EndBonus = EndBonus,
            MinChainScore = MinimumChainScore,
            MinSeedCount = MinimumSeedCount,
            MinOccurrences = MinimumOccurrence,
            MaxOccurrences = MaxOccurrence,
            OnlyStrand = Strand is null ? null : Strand.Equals(Forward, StringComparison.OrdinalIgnoreCase) ? '+' : '-',
            SkipSelf = SkipSelf,
            OncePerPair = OncePerPair,
            AllChains = AllChains,
        };
    }

    private protected void RefuseIntronsUnder(Preset preset) => RefuseIf(
        preset.Splicing is null && !Splice,
        $"needs -Preset splice or splice:hq, or -Splice, and the preset is {preset.Name}",
        [.. SplicedAlignmentParameters, nameof(MaxIntronLength)]);

    private protected void RefuseWithoutAlignment(params string[] parameters) =>
        RefuseIf(NoAlign, "needs the alignment that -NoAlign skips", parameters);

    private protected void RefuseIf(bool condition, string cause, params string[] parameters)
    {
        foreach (string parameter in parameters)
        {
            if (condition && MyInvocation.BoundParameters.TryGetValue(parameter, out object? value)
                && value is not (null or SwitchParameter { IsPresent: false }))
            {
                throw new SyncmersException("ConflictingParameters", $"-{parameter} {cause}.");
            }
        }
    }
}
