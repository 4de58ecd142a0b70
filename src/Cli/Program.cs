using System.Runtime.InteropServices;

namespace Syncmers.Cli;

/// <summary>The process of the command: its signals, and its standard streams.</summary>
internal static class Program
{
    private static int Main(string[] words)
    {
        Hardware.AddressSpace.Conserve();
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
        {
            context.Cancel = true;
            stop.Cancel();
        });
        return Command.Run(words, new Terminal(), stop.Token);
    }
}
