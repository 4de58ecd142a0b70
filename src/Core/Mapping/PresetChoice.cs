namespace Syncmers.Mapping;

internal static class PresetChoice
{
    /// <summary>
    /// The preset to map with: the one asked for, else the index's. Settings that contradict the index are refused.
    /// </summary>
    public static Preset For(SyncmerIndex index, string? presetName, SelectionScheme? scheme)
    {
        if (scheme is not null && scheme != index.Scheme)
        {
            throw Mismatch(index, $"-Scheme is '{scheme}'", "-Scheme");
        }

        Preset preset = Preset.Named(presetName ?? index.Preset);
        SelectionScheme wanted = preset.SchemeFor(index.TotalLength);
        bool fits =
            index.HasCustomScheme || scheme is not null || preset.Name == index.Preset || wanted == index.Scheme;
        return fits ? preset : throw Mismatch(index, $"-Preset {preset.Name} needs '{wanted}'", "-Preset");
    }

    private static SyncmersException Mismatch(SyncmerIndex index, string wish, string parameter) => new(
        "SchemeMismatch",
        $"The index was built for {index.Preset} with '{index.Scheme}', but {wish}. "
            + $"Drop {parameter}, or build the index again with it.",
        index.Path);
}
