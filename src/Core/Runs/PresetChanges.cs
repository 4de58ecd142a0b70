using Syncmers.Alignment;
using Syncmers.Mapping;

namespace Syncmers.Runs;

/// <summary>The values that a user has put in place of a preset's own. Null keeps the preset's.</summary>
internal sealed record PresetChanges
{
    public const int MostPoints = 1_000_000;
    public const int MostSitePoints = 100;
    public const int MostSecondaries = 100_000;
    public const int ShortestGapLimit = 100;
    public const int LongestGap = 10_000_000;

    public int? Match { get; init; }

    public int? Mismatch { get; init; }

    /// <summary>For short gaps and for long ones. One value stands for both.</summary>
    public int[]? GapOpen { get; init; }

    /// <inheritdoc cref="GapOpen"/>
    public int[]? GapExtend { get; init; }

    public int? UnknownCost { get; init; }

    public int? ZDrop { get; init; }

    public int? MinScore { get; init; }

    public int? MaxGap { get; init; }

    public int? MaxIndel { get; init; }

    /// <summary>Whether introns are sought even under a preset for DNA.</summary>
    public bool Splice { get; init; }

    public int? MaxIntron { get; init; }

    /// <inheritdoc cref="SpliceOptions.ReadSense"/>
    public int ReadSense { get; init; }

    public bool IgnoreSpliceSites { get; init; }

    public int? NonCanonicalCost { get; init; }

    public int? JunctionBonus { get; init; }

    public Preset ApplyTo(Preset preset, KnownIntrons? known = null)
    {
        preset = Splice && preset.Splicing is null ? Spliced(preset) : preset;
        Scoring scoring = ScoringFor(preset.Scoring);
        return preset with
        {
            Scoring = scoring,
            ZDrop = ZDropFor(scoring, preset.ZDrop),
            MinScore = Math.Max(1, MinScore ?? preset.MinScore), // Mapping qualities divide by it.
            ChainCosts = preset.ChainCosts with
            {
                MaxGap = MaxGap ?? Math.Max(preset.ChainCosts.MaxGap, MaxIndel ?? 0),
                MaxIndel = MaxIndel ?? preset.ChainCosts.MaxIndel,
                MaxIntron = MaxIntron ?? preset.ChainCosts.MaxIntron,
            },
            Splicing = preset.Splicing is { } splicing ? SplicingFor(splicing, known) : null,
        };
    }

    /// <summary>The preset for RNA reads of the same accuracy, with the scores of the one for DNA.</summary>
    private static Preset Spliced(Preset dna)
    {
        Preset rna = Preset.Named(dna.Name is "map-ont" or "map-pb" ? "splice" : "splice:hq");
        return rna with { Scoring = dna.Scoring, MinScore = dna.MinScore };
    }

    private SpliceOptions SplicingFor(SpliceOptions usual, KnownIntrons? known) => usual with
    {
        ReadSense = ReadSense,
        Known = known,
        IgnoreSpliceSites = IgnoreSpliceSites,
        NonCanonicalCost = NonCanonicalCost ?? usual.NonCanonicalCost,
        JunctionBonus = JunctionBonus ?? usual.JunctionBonus,
    };

    /// <summary>
    /// A z-drop that a few errors reach would cut a read into thousands of records, each of which lists all the others.
    /// </summary>
    private int ZDropFor(Scoring scoring, int usual)
    {
        int least = 4 * Math.Max(scoring.Match + scoring.Mismatch, scoring.GapCost(1));
        if (ZDrop < least)
        {
            throw new SyncmersException("InvalidScore", FormattableString.Invariant(
                $"The z-drop is {ZDrop}, and with these scores it must be at least {least}, the cost of four errors."));
        }

        return ZDrop ?? Math.Max(usual, least);
    }

    private Scoring ScoringFor(Scoring usual) => (usual with
    {
        Match = Match ?? usual.Match,
        Mismatch = Mismatch ?? usual.Mismatch,
        GapOpen = GapOpen?[0] ?? usual.GapOpen,
        LongGapOpen = GapOpen?[^1] ?? usual.LongGapOpen,
        GapExtend = GapExtend?[0] ?? usual.GapExtend,
        LongGapExtend = GapExtend?[^1] ?? usual.LongGapExtend,
        UnknownCost = UnknownCost ?? usual.UnknownCost,
    }).Checked();
}
