using System.Runtime.InteropServices;

namespace Syncmers.Formats;

/// <summary>
/// The temporary files and folders of this process. A scheduler's SIGTERM, and the SIGHUP of a closed terminal, end a
/// process without unwinding it, so these are deleted first. The state is static because signals are a process's.
/// </summary>
internal static class Leftovers
{
    private static readonly HashSet<string> Paths = [];

    // Only here to keep the handlers alive.
    private static PosixSignalRegistration[]? handlers;

    public static void Add(string path)
    {
        lock (Paths)
        {
            handlers ??=
            [
                PosixSignalRegistration.Create(PosixSignal.SIGTERM, DeleteAll),
                PosixSignalRegistration.Create(PosixSignal.SIGHUP, DeleteAll),
            ];
            Paths.Add(path);
        }
    }

    /// <summary>For a path that is gone, or that is to stay.</summary>
    public static void Forget(string path)
    {
        lock (Paths)
        {
            Paths.Remove(path);
        }
    }

    /// <summary>A failure is passed over: it must not hide an earlier error, and is no reason to stop.</summary>
    public static void Delete(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                Directory.Delete(path, recursive: true);
            }
            else
            {
                File.Delete(path);
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
        }

        Forget(path);
    }

    private static void DeleteAll(PosixSignalContext signal)
    {
        lock (Paths)
        {
            new List<string>(Paths).ForEach(Delete);
        }
    }
}
