namespace Syncmers.Cli;

/// <summary>What --help prints.</summary>
internal static class Usage
{
    private const int NamesInALine = 6;

    public static string Text() => string.Join(
        Environment.NewLine,
        [
            "Usage: syncmers [options] REFERENCE [READS...]",
            "",
            "Maps long reads, with minimap2's options. '-' is standard input. The default output is PAF of chains.",
            $"Presets: {string.Join(", ", CommandPreset.Names)}",
            "",
            .. Options(Treatment.Honoured).Select(Line),
            "",
            "Accepted, since they cannot change a right result here:",
            .. Options(Treatment.Needless).SelectMany(option => option.Names).Chunk(NamesInALine)
                .Select(names => "    " + string.Join(", ", names)),
            "",
            "Any other option of minimap2 is refused, with the reason.",
        ]);

    private static IEnumerable<Option> Options(Treatment treatment) =>
        OptionTable.All.Where(option => option.Treatment == treatment);

    private static string Line(Option option)
    {
        string form = option.Name + (option.NeedsValue ? " " : "") + option.Value;
        return $"  {form,-26}{option.Help}" + (option.Names is [_, string other] ? $"; also {other}" : "");
    }
}
