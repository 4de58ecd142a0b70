using Syncmers.Hardware;

namespace Syncmers.Cli;

/// <summary>One call of <c>syncmers</c>, from its words to its exit code.</summary>
internal static class Command
{
    public const int Failed = 1;
    public const int Interrupted = 130;
    public const int ReaderHasGone = 141;

    /// <summary>The virtual memory that a thread takes on ordinary long reads.</summary>
    private const long AddressesPerThread = 100L << 20;

    public static int Run(string[] words, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            Arguments arguments = Arguments.Read(words);
            terminal.Verbosity = arguments.Integer("-v") ?? terminal.Verbosity;
            Dispatch(arguments, terminal, cancellation);

            // These wait for the end, so that a failure is the only line.
            arguments.Remarks.ForEach(terminal.Warn);
            return 0;
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (SyncmersException problem) when (IsBrokenPipe(problem))
        {
            return ReaderHasGone;
        }
        catch (OutOfMemoryException problem)
        {
            terminal.Fail(SyncmersException.OutOfMemory("The memory has run out.", problem).Message);
            return Failed;
        }
        catch (Exception problem) when (problem is SyncmersException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(problem.Message);
            return Failed;
        }
    }

    /// <summary>A mistake in the command line.</summary>
    public static SyncmersException Refusal(string message) => new("InvalidOption", message);

    private static void Dispatch(Arguments arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.Has("--help"))
        {
            terminal.Print(Usage.Text());
            return;
        }

        if (arguments.Has("--version"))
        {
            terminal.Print(VersionText.For(VersionText.CalledName()));
            return;
        }

        CommandPreset preset = CommandPreset.Named(arguments.Text("-x") ?? Mapping.Preset.DefaultName);
        var files = new CommandFiles(arguments, terminal);
        if (AddressSpace.Limit < arguments.Threads * AddressesPerThread)
        {
            // Said at once, since .NET may crash without a word when its reserved addresses are used up.
            terminal.Warn($"The memory may run out on {arguments.Threads} threads. {AddressSpace.Advice}");
        }

        if (preset.IsForOverlaps && OverlapCommand.CanRun(arguments, files))
        {
            OverlapCommand.Run(arguments, preset, files, terminal, cancellation);
        }
        else
        {
            new MappingCommand(arguments, files, terminal, cancellation).Run(preset);
        }
    }

    private static bool IsBrokenPipe(SyncmersException problem)
    {
        const int BrokenPipe = 32;
        return !OperatingSystem.IsWindows() && problem.InnerException is IOException { HResult: BrokenPipe };
    }
}
