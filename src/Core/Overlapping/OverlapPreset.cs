namespace Syncmers.Overlapping;

/// <summary>
/// The scheme that suits overlaps between reads of one kind. docs/overlaps.md tells how they were chosen.
/// </summary>
/// <param name="MappingName">The preset that maps such reads.</param>
internal sealed record OverlapPreset(string Name, string SchemeText, string MappingName)
{
    public const string DefaultName = "ava-ont";

    public static IReadOnlyList<string> Names { get; } = ["ava-ont", "ava-pb", "ava-hifi"];

    public static OverlapPreset Named(string name) => name.ToLowerInvariant() switch
    {
        "ava-ont" => new("ava-ont", "syncmer k=15 s=5 at=3,9", "map-ont"),
        "ava-pb" => new("ava-pb", "syncmer k=18 s=8 at=3,9 hpc", "map-pb"),
        "ava-hifi" => new("ava-hifi", "syncmer k=25 s=7 at=10", "map-hifi"),
        _ => throw new SyncmersException("UnknownPreset", $"There is no preset '{name}' for overlaps. The presets are {string.Join(", ", Names)}."),
    };
}
