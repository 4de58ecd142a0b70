namespace Syncmers.Formats;

/// <summary>
/// A file that appears under its name only when it is whole: it is written under a temporary name that
/// <see cref="Commit"/> renames and that <see cref="Dispose"/> otherwise deletes. A pipe or a device is written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly FileStream file;
    private readonly string target;
    private readonly string? temporary;
    private readonly bool noClobber;
    private bool committed;

    private OutputFile(string path, bool noClobber, CancellationToken cancellation)
    {
        Path = target = path;
        this.noClobber = noClobber;
        if (FileIdentity.IsPipeOrDevice(path))
        {
            file = OpenInPlace(path, cancellation);
        }
        else
        {
            target = FileIdentity.FollowLinks(path);
            CheckTarget();
            temporary = TemporaryName(target);
            file = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, BufferSize);
            KeepPermissions();
        }

        Stream = new NamedStream(file, path, file.CanSeek ? null : new PipeSender(file, cancellation));
    }

    public string Path { get; }

    /// <summary>Where the contents go. Disposing it has no effect.</summary>
    public Stream Stream { get; }

    public bool IsPipeOrDevice => temporary is null;

    /// <param name="inputs">Files that the output must not replace, under any of their names.</param>
    /// <param name="cancellation">Ends any wait for the reader of a pipe.</param>
    public static OutputFile Create(string path, bool noClobber, IEnumerable<string> inputs, CancellationToken cancellation = default)
    {
        try
        {
            RefuseInputs(path, inputs);
            return new OutputFile(path, noClobber, cancellation);
        }
        catch (Exception problem) when (IsWriteFailure(problem))
        {
            throw Failure(path, problem);
        }
    }

    public static void RefuseInputs(string path, IEnumerable<string> inputs)
    {
        foreach (string input in inputs)
        {
            if (FileIdentity.AreSame(path, input))
            {
                throw new SyncmersException("OutputIsInput", $"Cannot write '{path}': it is also the input '{input}'.", path);
            }
        }
    }

    public static SyncmersException Exists(string path) => new("FileExists", $"'{path}' already exists, and -NoClobber was given.", path);

    /// <summary>A fresh hidden name beside <paramref name="path"/>, which no wildcard for finished files matches.</summary>
    public static string TemporaryName(string path)
    {
        string name = System.IO.Path.GetFileName(path);
        string stem = name.Length <= 60 ? name : "syncmers";
        return System.IO.Path.Join(System.IO.Path.GetDirectoryName(path), $".{stem}.{System.IO.Path.GetRandomFileName()[..8]}.tmp");
    }

    // .NET reports a file that outgrows its limit (EFBIG) as an argument out of range.
    public static bool IsWriteFailure(Exception problem) => problem is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static SyncmersException Failure(string path, Exception problem)
    {
        string cause = problem switch
        {
            DirectoryNotFoundException => "its folder does not exist.",
            UnauthorizedAccessException => "permission is denied.",
            ArgumentOutOfRangeException => "it would be larger than the file system or the user's limit allows.",
            _ => problem.Message,
        };
        return new SyncmersException("WriteFailed", $"Cannot write '{path}': {cause}", path, problem);
    }

    /// <summary>Copies what has been written, from <paramref name="offset"/> on. Not for a pipe or a device.</summary>
    public void CopyTo(Stream destination, long offset, CancellationToken cancellation)
    {
        Stream.Flush();
        file.Position = offset;
        byte[] piece = new byte[1 << 20];
        for (int count; (count = file.Read(piece)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            destination.Write(piece, 0, count);
        }
    }

    public void Commit()
    {
        Stream.Flush();
        try
        {
            file.Dispose();
            if (temporary is not null)
            {
                CheckTarget();
                File.Move(temporary, target, overwrite: !noClobber);
            }

            committed = true;
        }
        catch (Exception problem) when (IsWriteFailure(problem))
        {
            throw Failure(Path, problem);
        }
    }

    public void Dispose()
    {
        if (committed)
        {
            return;
        }

        Attempt(file.Dispose);
        if (temporary is not null)
        {
            Attempt(() => File.Delete(temporary));
        }
    }

    private static FileStream OpenInPlace(string path, CancellationToken cancellation)
    {
        FileStream file = PipeOpening.Await(() => new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0), cancellation);
        if (file.CanSeek)
        {
            // Standard output may be a file that the shell opened for appending.
            file.Seek(0, SeekOrigin.End);
        }

        return file;
    }

    /// <summary>Runs a step whose failure must not hide an earlier error, or is no reason to stop.</summary>
    private static void Attempt(Action step)
    {
        try
        {
            step();
        }
        catch (Exception problem) when (IsWriteFailure(problem))
        {
        }
    }

    private void CheckTarget()
    {
        var existing = new FileInfo(target);
        if (noClobber && existing.Exists)
        {
            throw Exists(Path);
        }

        // A rename would replace even a read-only file.
        if (Directory.Exists(target) || (existing.Exists && existing.IsReadOnly))
        {
            throw new IOException(existing.Exists ? "it is read-only." : "it is a folder.");
        }
    }

    private void KeepPermissions() => Attempt(() =>
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        }
    });
}
