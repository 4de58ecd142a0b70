using Syncmers.Chaining;

namespace Syncmers.Overlapping;

/// <summary>The settings that suit overlaps between reads of one kind. docs/overlaps.md tells how the schemes were chosen.</summary>
internal sealed record OverlapPreset(string Name, string SchemeText, ChainCosts ChainCosts)
{
    public const string DefaultName = "ava-ont";

    public static IReadOnlyList<string> Names { get; } = ["ava-ont", "ava-pb", "ava-hifi"];

    /// <summary>The most diagonals between neighbouring seeds of an overlap.</summary>
    public int MaxShift { get; init; } = 2000;

    /// <summary>The chaining score that makes an overlap of any length.</summary>
    public int MinScore { get; init; } = 100;

    public static OverlapPreset Named(string name) => name.ToLowerInvariant() switch
    {
        "ava-ont" => new("ava-ont", "syncmer k=15 s=9 at=4", new(GapWeight: 8 / 100.0)),
        "ava-pb" => new("ava-pb", "syncmer k=17 s=7 at=3,9 hpc", new(GapWeight: 6 / 100.0)),
        "ava-hifi" => new("ava-hifi", "syncmer k=25 s=7 at=10", new(GapWeight: 0.1)),
        _ => throw new SyncmersException("UnknownPreset", $"There is no preset '{name}' for overlaps. The presets are {string.Join(", ", Names)}."),
    };
}
