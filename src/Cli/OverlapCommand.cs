using Syncmers.Formats;
using Syncmers.Overlapping;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>Finds the overlaps between reads, for the presets that begin with ava.</summary>
internal static class OverlapCommand
{
    /// <summary>The options that have an effect, and those that the presets imply.</summary>
    private static readonly string[] Taken = ["-x", "-t", "-o", "-v", "-k", "-w", "-H", "-X", "-D", "-P", "--no-long-join"];

    public static void Run(
        Arguments arguments, CommandPreset preset, CommandFiles files, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.Options.FirstOrDefault(option => !Taken.Contains(option.Name)) is { } other)
        {
            throw Command.Refusal($"The option '{other.Name}' is not supported with -x {preset.Name}.");
        }

        var own = OverlapPreset.Named(preset.Name);
        var overlapping = new OverlapOptions(own, preset.SchemeFor(arguments) ?? SelectionScheme.Parse(own.SchemeText));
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
}
