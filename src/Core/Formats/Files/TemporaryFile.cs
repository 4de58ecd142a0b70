using System.IO.Hashing;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

/// <summary>The hidden files that outputs are written to. A live one is locked, so one that is not was left by a killed run.</summary>
internal static class TemporaryFile
{
    private const int RandomLetters = 8;
    private const string Ending = ".tmp";

    /// <summary>A fresh name beside <paramref name="target"/>, which no wildcard for finished files matches.</summary>
    public static string NameFor(string target) => Path.Join(Path.GetDirectoryName(target), Beginning(target) + Path.GetRandomFileName()[..RandomLetters] + Ending);

    /// <summary>A file beside <paramref name="neighbour"/> that the system removes even if the process is killed.</summary>
    public static SafeFileHandle OpenScratch(string neighbour)
    {
        string name = NameFor(neighbour);
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        SafeFileHandle handle = File.OpenHandle(name, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, options);
        if (options == FileOptions.None)
        {
            File.Delete(name);
        }

        return handle;
    }

    /// <summary>Whether a program has the file open: on Windows any, and elsewhere one that locks it.</summary>
    public static bool IsInUse(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
            return false;
        }
        catch (IOException problem)
        {
            return problem is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    /// <summary>Deletes what killed runs have left of <paramref name="target"/>.</summary>
    public static void DeleteStale(string target, string own)
    {
        string beginning = Beginning(target);
        foreach (string file in Directory.EnumerateFiles(Path.GetDirectoryName(target)!, ".*" + Ending))
        {
            string name = Path.GetFileName(file);
            if (name.Length == beginning.Length + RandomLetters + Ending.Length && name.StartsWith(beginning, StringComparison.Ordinal)
                && name[beginning.Length..^Ending.Length].All(char.IsAsciiLetterOrDigit) && file != own && !IsInUse(file))
            {
                File.Delete(file);
            }
        }
    }

    // A long name leaves no room for more letters.
    private static string Beginning(string target) => Path.GetFileName(target) is { Length: <= 60 } name ? $".{name}." : HashedBeginning(Path.GetFileName(target));

    private static string HashedBeginning(string name) => $".syncmers-{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(name)):x16}.";
}
