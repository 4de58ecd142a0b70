using Syncmers.Formats;
using Syncmers.Mapping;
using Syncmers.Overlapping;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>
/// Finds the overlaps between reads, for the presets that begin with ava. With an option that only the mapper has,
/// such as -a, the mapper does that work instead, as -X has it do.
/// </summary>
internal static class OverlapCommand
{
    private static readonly string[] Honoured =
    [
        "-x", "-t", "-o", "-v", "-k", "-w", "-H", "--dual", "-m", "-n", "-g", "-r",
        "-c", "--cs", "--eqx", "-A", "-B", "-O", "-E", "--score-N", "-z", "-s",
    ];

    /// <summary>What the presets imply, and what has no effect where every chain is reported.</summary>
    private static readonly string[] Implied = ["-X", "-D", "-P", "--no-long-join", "-N", "-p", "-M", "--secondary"];

    private static readonly string[] SeedLimits = ["-f", "-U", "--min-occ-floor"];

    public static bool CanRun(Arguments arguments, CommandFiles files) =>
        !arguments.Options.Select(option => option.Name).Except([.. Honoured, .. Implied, .. SeedLimits]).Any()
        && arguments.Text("--cs") != "long"
        && !files.HasOwnIndex
        && !MmiReader.IsMmi(files.Reference);

    public static void Run(
        Arguments arguments,
        CommandPreset preset,
        CommandFiles files,
        Terminal terminal,
        CancellationToken cancellation)
    {
        OverlapOptions overlapping = OptionsFor(arguments, preset);
        foreach (string name in SeedLimits.Where(arguments.Has))
        {
            arguments.Remarks.Add(
                $"{name} has no effect on overlaps: the depth of the reads tells which seeds are too frequent.");
        }

        var reading = new ReadOptions { Threads = arguments.Threads, Cancellation = cancellation };
        List<string> targets = terminal.ReadFiles([files.Reference], []);
        var writing = new WriterOptions { Inputs = [.. targets, .. files.Reads], Cancellation = cancellation };
        terminal.RecordsGoToOutput = files.Output == StandardOutput.Path;
        using AlignmentWriter writer = OverlapRun.CreateWriter(files.Output, writing);
        using var run = new OverlapRun(terminal, new OverlapJob(overlapping, reading) { Writer = writer });
        run.Add(files.Reads, moreMayFollow: false);
        run.AddTargets(targets, files.Reads);
        run.Finish();
    }

    private static OverlapOptions OptionsFor(Arguments arguments, CommandPreset preset)
    {
        const int LongestIndel = 1_000_000;
        MapperOptions mapping = new MappingChoices(arguments, preset).OptionsWith(null);
        var own = OverlapPreset.Named(preset.Name);
        var usual = new OverlapOptions(own, preset.SchemeFor(arguments) ?? SelectionScheme.Parse(own.SchemeText));
        return usual with
        {
            BothWays = !mapping.OncePerPair,
            MinChainScore = arguments.Integer("-m"),
            MinSeedCount = arguments.Has("-n") ? mapping.MinSeedCount : usual.MinSeedCount,
            MaxGap = arguments.Integer("-g") is { } gap
                ? Math.Clamp(gap, PresetChanges.ShortestGapLimit, PresetChanges.LongestGap)
                : usual.MaxGap,
            MaxIndel = Math.Min(arguments.Integer("-r") ?? usual.MaxIndel, LongestIndel),
            Align = mapping.Align,
            Aligning = mapping.Preset,
            Eqx = mapping.Eqx,
            DifferenceText = mapping.DifferenceText,
        };
    }
}
