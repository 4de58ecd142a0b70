using System.ComponentModel;
using System.Diagnostics;

namespace Syncmers.Formats;

/// <summary>
/// One call of samtools, which does all the coding of CRAM, as the stream of what it writes. The stream ends only if
/// samtools has succeeded, and throws otherwise.
/// </summary>
internal sealed class Samtools : ForwardStream
{
    private const int LinesQuoted = 3;

    private readonly Process process;
    private readonly Func<string, SyncmersException> failure;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration stopping;
    private readonly Task<string> said;
    private readonly Task feeding;
    private bool isDisposed;

    /// <param name="feed">Writes its input, on another thread.</param>
    /// <param name="failure">Makes the error for a cause.</param>
    /// <param name="source">What the feed reads, to be closed with this.</param>
    public Samtools(
        string[] arguments,
        Action<Stream> feed,
        Func<string, SyncmersException> failure,
        CancellationToken cancellation,
        IDisposable? source = null)
        : base(source)
    {
        (this.failure, this.cancellation) = (failure, cancellation);
        var start = new ProcessStartInfo(Find(failure), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };

        // Left to itself, samtools asks a server for any contig that it lacks. This is a path where none can be.
        start.Environment["REF_PATH"] = start.Environment["REF_CACHE"] = OperatingSystem.IsWindows()
            ? "NUL/%s"
            : "/dev/null/%s";
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception problem)
        {
            throw failure($"samtools could not be started: {problem.Message}");
        }

        stopping = cancellation.Register(process.Kill);
        said = OnOwnThread(process.StandardError.ReadToEnd);
        feeding = OnOwnThread(() => Feed(feed));
    }

    /// <summary>The program's path. .NET's own search would begin in the current folder.</summary>
    public static string Find(Func<string, SyncmersException> failure)
    {
        string name = OperatingSystem.IsWindows() ? "samtools.exe" : "samtools";
        return (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.GetFullPath(Path.Join(folder, name))).FirstOrDefault(File.Exists)
            ?? throw failure("CRAM needs the program samtools, which is not on the PATH. Install it, or use BAM.");
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        int read = process.StandardOutput.BaseStream.Read(buffer);
        if (read > 0)
        {
            return read;
        }

        process.WaitForExit();
        cancellation.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            string[] lines =
                said.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            throw failure(
                $"samtools failed with exit code {process.ExitCode}. {string.Join(" ", lines.Take(LinesQuoted))}");
        }

        feeding.GetAwaiter().GetResult();
        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (!isDisposed)
        {
            isDisposed = true;
            stopping.Dispose();
            process.Kill();
            process.WaitForExit();
            process.StandardOutput.Dispose();
            process.Dispose();
        }

        base.Dispose(disposing);
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private bool Feed(Action<Stream> feed)
    {
        try
        {
            using Stream input = process.StandardInput.BaseStream;
            feed(input);
            return true;
        }
        catch (IOException problem)
        {
            throw failure($"samtools did not get all of its input: {problem.Message}");
        }
    }
}
