using System.Management.Automation;
using System.Text;

namespace Syncmers.Binding;

/// <summary>
/// While records go to standard output, sends what PowerShell would print there, from any command, to standard error.
/// The state is static because a process has one standard output.
/// </summary>
internal sealed class QuietConsole : IDisposable
{
    private static int holders;

    public QuietConsole()
    {
        Interlocked.Increment(ref holders);
        _ = Junction.Installed.Value;
    }

    public static bool IsOn => Volatile.Read(ref holders) > 0;

    /// <summary>Started from a terminal, PowerShell prints a final error to standard output, where the user would not see it.</summary>
    public static void Show(ErrorRecord error)
    {
        if (IsOn && Console.IsOutputRedirected && !Console.IsErrorRedirected)
        {
            Console.Error.WriteLine(error.Exception.Message);
        }
    }

    public void Dispose() => Interlocked.Decrement(ref holders);

    /// <summary>It stays in place, since PowerShell may keep the first writer that it finds.</summary>
    private sealed class Junction(TextWriter output) : TextWriter
    {
        public static readonly Lazy<Junction> Installed = new(() =>
        {
            var junction = new Junction(Console.Out);
            Console.SetOut(junction);
            return junction;
        });

        public override Encoding Encoding => output.Encoding;

        private TextWriter Current => IsOn ? Console.Error : output;

        public override void Write(char value) => Current.Write(value);

        public override void Write(string? value) => Current.Write(value);

        public override void Write(char[] buffer, int index, int count) => Current.Write(buffer, index, count);

        public override void Flush() => Current.Flush();
    }
}
