using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Syncmers.Formats;

internal static class Disk
{
    /// <summary>Makes a file's name last through a power cut, by forcing its folder to disk. Windows has no call for that.</summary>
    public static unsafe void FlushFolderOf(string file)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        const int ReadOnlyAndCloseOnExec = 0x10;
        string folder = Path.GetDirectoryName(file)!;
        fixed (byte* text = Encoding.UTF8.GetBytes(folder + '\0'))
        {
            using var handle = new SafeFileHandle(Open(text, ReadOnlyAndCloseOnExec, 0), ownsHandle: true);
            RandomAccess.FlushToDisk(handle.IsInvalid ? throw new IOException($"its folder '{folder}' cannot be opened to force it to disk.") : handle);
        }
    }

    // .NET refuses to open a folder. Its own shim over open() has the same flags on every Unix.
    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Open")]
    private static extern unsafe nint Open(byte* path, int flags, int mode);
}
