using System.Runtime.InteropServices;
using Syncmers.Indexing;

namespace Syncmers.Formats;

/// <summary>What a path leads to once every link is followed.</summary>
internal static unsafe class FileIdentity
{
    private const int TypeMask = 0xF000;
    private const int RegularFile = 0x8000;
    private const int Folder = 0x4000;

    /// <summary>Whether the path names something that must be written in place and cannot be replaced.</summary>
    public static bool IsPipeOrDevice(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            return path == StandardOutput.Path || path.StartsWith(@"\\.\", StringComparison.Ordinal);
        }

        // These name an open descriptor, which stays attached to the old file if a new one takes its name.
        bool descriptor = path is StandardOutput.Path or "/dev/stderr"
            || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
            || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);
        return descriptor || (TryGetStatus(path, out Status status) && (status.Mode & TypeMask) is not (RegularFile or Folder));
    }

    /// <summary>Whether both paths lead to one existing file.</summary>
    public static bool AreSame(string first, string second)
    {
        if (OperatingSystem.IsWindows())
        {
            return File.Exists(first) && File.Exists(second) && FollowLinks(first).Equals(FollowLinks(second), StringComparison.OrdinalIgnoreCase);
        }

        // A terminal or a socket may well be both read and written.
        const int CharacterDevice = 0x2000, Socket = 0xC000;
        return TryGetStatus(first, out Status a) && TryGetStatus(second, out Status b)
            && a.Device == b.Device && a.Inode == b.Inode && (a.Mode & TypeMask) is not (CharacterDevice or Socket);
    }

    /// <inheritdoc cref="RealPath.Of"/>
    public static string FollowLinks(string path) => RealPath.Of(path);

    private static bool TryGetStatus(string path, out Status status)
    {
        Status result = default;
        fixed (byte* text = System.Text.Encoding.UTF8.GetBytes(path + '\0'))
        {
            bool found = Stat(text, &result) == 0;
            status = result;
            return found;
        }
    }

    // .NET exposes neither a file's type nor its inode. Its own shim over stat() has one layout on every Unix, unlike libc's.
    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte* path, Status* status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct Status
    {
        [FieldOffset(4)]
        public int Mode;

        [FieldOffset(88)]
        public long Device;

        [FieldOffset(104)]
        public long Inode;
    }
}
