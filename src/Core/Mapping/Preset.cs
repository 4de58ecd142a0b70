using Syncmers.Alignment;
using Syncmers.Chaining;

namespace Syncmers.Mapping;

/// <summary>The settings that suit one kind of read.</summary>
internal sealed record Preset
{
    public const string DefaultName = "map-ont";

    private const long Any = long.MaxValue;

    private readonly (long MaxLength, string Text)[] schemes;

    /// <param name="schemes">For ever larger references.</param>
    private Preset(string name, params (long MaxLength, string Text)[] schemes)
    {
        Name = name;
        this.schemes = schemes;
    }

    public static IReadOnlyList<string> Names { get; } =
        ["map-ont", "lr:hq", "map-hifi", "map-pb", "asm5", "asm10", "asm20", "splice", "splice:hq"];

    public string Name { get; }

    public ChainCosts ChainCosts { get; init; } = new(GapWeight: 0.15);

    public Scoring Scoring { get; init; } = Scoring.ForNoisyReads;

    /// <summary>The distance between the seeds that are tried first. Most reads need no others.</summary>
    public int SampleSpacing { get; init; } = 27;

    /// <summary>The fall in score that ends an alignment.</summary>
    public int ZDrop { get; init; } = 400;

    /// <summary>The least chaining score that is reported without an alignment.</summary>
    public int MinChainScore { get; init; } = 40;

    /// <summary>The least alignment score that is reported.</summary>
    public int MinScore { get; init; } = 80;

    /// <summary>
    /// How introns are sought, or null for DNA. The longest one is among the <see cref="ChainCosts"/>.
    /// </summary>
    public SpliceOptions? Splicing { get; init; }

    /// <summary>Whether reads are spliced RNA.</summary>
    public bool IsRna => Splicing is not null;

    public static Preset Named(string name) => name.ToLowerInvariant() switch
    {
        "map-ont" => new(
            "map-ont",
            (20_000_000, "syncmer k=15 s=5 at=3,9"),
            (200_000_000, "syncmer k=15 s=7 at=5"),
            (Any, "syncmer k=17 s=7 at=6")),
        "lr:hq" => new("lr:hq", (Any, "syncmer k=19 s=7 at=7")) { MinScore = 120 },
        "map-hifi" => new("map-hifi", (Any, "syncmer k=21 s=7 at=8"))
        {
            Scoring = new(1, 4, 6, 2, 26, 1),
            MinScore = 100,
            SampleSpacing = 45,
        },
        "map-pb" => new(
            "map-pb",
            (200_000_000, "syncmer k=16 s=6 at=3,9 hpc"),
            (1_000_000_000, "syncmer k=18 s=8 at=3,9 hpc"),
            (Any, "syncmer k=19 s=7 at=4,10 hpc"))
        {
            ChainCosts = new(GapWeight: 0.06),
            SampleSpacing = 22,
        },
        "asm5" => Assembly("asm5", "syncmer k=21 s=7 at=8", new(1, 19, 39, 3, 81, 1)),
        "asm10" => Assembly("asm10", "syncmer k=19 s=7 at=7", new(1, 9, 16, 2, 41, 1)),
        "asm20" => Assembly("asm20", "syncmer k=17 s=7 at=3,9", new(1, 4, 6, 2, 26, 1)),
        "splice" =>
            Spliced(new("splice", (200_000_000, "syncmer k=15 s=5 at=3,9"), (Any, "syncmer k=16 s=6 at=3,9")), 0.05),
        "splice:hq" => Spliced(new("splice:hq", (Any, "syncmer k=19 s=9 at=3,9")), 0.005) with
        {
            Scoring = new(1, 4, 6, 2, 26, 1),
            MinScore = 50,
        },
        _ => throw new SyncmersException(
            "UnknownPreset", $"There is no preset '{name}'. The presets are {string.Join(", ", Names)}."),
    };

    /// <summary>Short k-mers survive errors, but in a large reference they hit everywhere by chance.</summary>
    public SelectionScheme SchemeFor(long referenceLength)
    {
        int tier = 0;
        while (referenceLength > schemes[tier].MaxLength)
        {
            tier++;
        }

        return SelectionScheme.Parse(schemes[tier].Text);
    }

    private static Preset Spliced(Preset preset, double errorRate) =>
        preset with
        {
            Splicing = new(errorRate),
            SampleSpacing = 0,
            ChainCosts = new(GapWeight: 0.15, MaxGap: 2000, MaxIntron: 200_000),
        };

    private static Preset Assembly(string name, string scheme, Scoring scoring) =>
        new(name, (Any, scheme))
        {
            Scoring = scoring,
            ZDrop = 10_000,
            MinScore = 200,
            SampleSpacing = 0,
            ChainCosts = new(GapWeight: 0.15, MaxGap: 100_000),
        };
}
