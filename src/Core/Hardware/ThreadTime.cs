using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Syncmers.Hardware;

/// <summary>The processor time of the calling thread, to which neither waits nor other programs add.</summary>
internal static unsafe class ThreadTime
{
    private const int LinuxThreadClock = 3;
    private const int MacThreadClock = 16;

    // What Windows takes to mean the calling thread.
    private const nint OwnThread = -2;

    private static readonly nint Function = FindFunction();

    /// <summary>Only the difference of two readings on one thread has a meaning.</summary>
    public static TimeSpan Now
    {
        get
        {
            if (Function == 0)
            {
                return Stopwatch.GetElapsedTime(0);
            }

            if (OperatingSystem.IsWindows())
            {
                long created, ended, system, user;
                var getThreadTimes = (delegate* unmanaged<nint, long*, long*, long*, long*, int>)Function;
                return getThreadTimes(OwnThread, &created, &ended, &system, &user) == 0 ? default : new(system + user);
            }

            nint* time = stackalloc nint[2];
            int clock = OperatingSystem.IsMacOS() ? MacThreadClock : LinuxThreadClock;
            return ((delegate* unmanaged<int, nint*, int>)Function)(clock, time) != 0
                ? default
                : TimeSpan.FromSeconds(time[0]) + new TimeSpan(time[1] / TimeSpan.NanosecondsPerTick);
        }
    }

    private static nint FindFunction()
    {
        (nint library, string name) = OperatingSystem.IsWindows()
            ? (NativeLibrary.Load("kernel32.dll"), "GetThreadTimes")
            : (NativeLibrary.GetMainProgramHandle(), "clock_gettime");
        return NativeLibrary.TryGetExport(library, name, out nint function) ? function : 0;
    }
}
