using Syncmers.Alignment;
using Syncmers.Mapping;
using Syncmers.Overlapping;

namespace Syncmers.Cli;

/// <summary>
/// A value of -x: the preset that stands for it, and minimap2's defaults where the command follows those.
/// </summary>
/// <param name="Name">The name of Syncmers' preset.</param>
/// <param name="K">
/// With <paramref name="W"/> and the compression, what fills in when only some of -k, -w and -H are given.
/// </param>
internal sealed record CommandPreset(string Name, int K, int W, bool CompressesHomopolymers = false)
{
    public static string[] Names => [.. Preset.Names, .. OverlapPreset.Names];

    /// <summary>The default of -g.</summary>
    public int Gap { get; init; } = 5000;

    /// <summary>The default of -r's first value.</summary>
    public int Band { get; init; } = 500;

    /// <summary>The default of -r's second value.</summary>
    public int LongBand { get; init; } = 20_000;

    /// <summary>The default of -N.</summary>
    public int MaxSecondary { get; init; } = 5;

    /// <summary>minimap2's scores, where they differ from those of the preset in the cmdlets.</summary>
    public Scoring? Scores { get; init; }

    /// <summary>The preset that maps, or for overlaps aligns, on minimap2's scale of scores.</summary>
    public Preset Mapper
    {
        get
        {
            Preset own = Preset.Named(IsForOverlaps ? OverlapPreset.Named(Name).MappingName : Name);
            return Scores is not { } scores ? own : own with
            {
                Scoring = scores,
                MinScore = own.MinScore * scores.Match / own.Scoring.Match,
                ZDrop = own.ZDrop * scores.Match / own.Scoring.Match,
            };
        }
    }

    public bool IsForOverlaps => Name.StartsWith("ava-", StringComparison.Ordinal);

    public bool IsSpliced => Name.StartsWith("splice", StringComparison.Ordinal);

    public static CommandPreset Named(string name) => name.ToLowerInvariant() switch
    {
        "map-ont" or "lr" => new("map-ont", 15, 10),
        "lr:hq" => new("lr:hq", 19, 19) { Gap = 10_000 },
        "lr:hqae" => new("lr:hq", 25, 51) { MaxSecondary = 100 },
        "map-hifi" or "map-ccs" => new("map-hifi", 19, 19) { Gap = 10_000 },
        "map-pb" or "map10k" => new("map-pb", 19, 10, CompressesHomopolymers: true),
        "asm5" => Assembly("asm5", 19),
        "asm10" => Assembly("asm10", 19),
        "asm20" => Assembly("asm20", 10),
        "splice" or "cdna" => Spliced("splice", new(1, 2, 2, 1, 32, 0)),
        "splice:hq" => Spliced("splice:hq", new(1, 4, 6, 1, 24, 0)),
        "ava-ont" => new("ava-ont", 15, 5) { Band = 2000 },
        "ava-pb" => new("ava-pb", 19, 5, CompressesHomopolymers: true),
        "ava-hifi" => new("ava-hifi", 19, 19),
        "sr" or "short" or "splice:sr" =>
            throw Unsupported(name, ": Syncmers maps long reads. Use a short-read mapper."),
        "map-iclr" or "map-iclr-prerender" => throw Unsupported(name, ": it prices transitions apart. Use lr:hq."),
        _ => throw Unsupported(name, ". --help lists those that are."),
    };

    /// <summary>The minimizers that -k, -w and -H ask for, or null if none of them is given.</summary>
    public SelectionScheme? SchemeFor(Arguments arguments)
    {
        if (!arguments.Has("-k") && !arguments.Has("-w") && !arguments.Has("-H"))
        {
            return null;
        }

        string compression = arguments.Has("-H") || CompressesHomopolymers ? " hpc" : "";
        return SelectionScheme.Parse(
            $"minimizer k={arguments.Integer("-k") ?? K} w={arguments.Integer("-w") ?? W}{compression}");
    }

    private static CommandPreset Assembly(string name, int w) =>
        new(name, 19, w) { Gap = 10_000, Band = 1000, LongBand = 100_000, MaxSecondary = 50 };

    private static CommandPreset Spliced(string name, Scoring scores) =>
        new(name, 15, 5) { Gap = 2000, LongBand = 2000, Scores = scores };

    private static SyncmersException Unsupported(string name, string rest) =>
        Command.Refusal($"The preset '{name}' is not supported{rest}");
}
