using System.Runtime.InteropServices;

namespace Syncmers.Cli;

/// <summary>What --version prints.</summary>
internal static class VersionText
{
    /// <summary>The release of minimap2 whose options the command follows.</summary>
    private const string Minimap2 = "2.30-r1287";

    /// <summary>
    /// Pipelines ask minimap2 for its version, and compare it with the least that they need. The answer is one word,
    /// since medaka reads the part before the first dash and CoverM the part after the last space.
    /// </summary>
    public static string For(string calledName)
    {
        string own = typeof(SyncmerIndex).Assembly.GetName().Version!.ToString(3);
        bool standsIn = Path.GetFileName(calledName).Contains("minimap2", StringComparison.OrdinalIgnoreCase);
        return standsIn ? $"{Minimap2}+Syncmers.{own}" : own;
    }

    /// <summary>
    /// The name that the program was started by, which may be a link's. .NET keeps only where that leads.
    /// </summary>
    public static string CalledName()
    {
        const string Words = "/proc/self/cmdline";
        if (Environment.GetEnvironmentVariable("SYNCMERS_CALLED_AS") is { } byLauncher)
        {
            return byLauncher;
        }

        if (OperatingSystem.IsMacOS())
        {
            return Marshal.PtrToStringUTF8(Marshal.ReadIntPtr(Marshal.ReadIntPtr(AddressOfWords()))) ?? "";
        }

        return File.Exists(Words) ? File.ReadAllText(Words).Split('\0')[0] : Environment.ProcessPath ?? "";
    }

    [DllImport("libc", EntryPoint = "_NSGetArgv")]
    private static extern nint AddressOfWords();
}
