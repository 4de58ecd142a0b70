using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

/// <summary>The standard output of the process, as a place for records.</summary>
internal static class StandardOutput
{
    /// <summary>What stands for it on every system.</summary>
    public const string Path = "/dev/stdout";

    public static bool IsNamedBy(string path) => path is "-" or Path or "/dev/fd/1" or "/proc/self/fd/1";

    public static Stream Open()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        // Console's stream ignores a reader that has gone, and FileStream does not move on the position that a file shares with the shell.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        stream.Dispose();
        return Console.OpenStandardOutput();
    }
}
