namespace Syncmers.Formats;

/// <summary>
/// A file that appears under its name only when it is whole: it is written under a temporary name that
/// <see cref="Commit"/> renames and that <see cref="Dispose"/> otherwise deletes. If the renaming fails, the
/// file is kept under another name. A pipe or a device is written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly Stream file;
    private readonly string? temporary;
    private readonly Task? tidying;
    private readonly bool noClobber;
    private bool committed;

    private OutputFile(string path, bool noClobber, CancellationToken cancellation)
    {
        Path = Target = path;
        this.noClobber = noClobber;
        if (FileIdentity.IsPipeOrDevice(path))
        {
            file = path == StandardOutput.Path ? StandardOutput.Open() : OpenInPlace(path, cancellation);
        }
        else
        {
            Target = FileIdentity.FollowLinks(path);
            CheckTarget();
            RefuseIfOpen(Target, OperatingSystem.IsWindows());
            temporary = TemporaryFile.NameFor(Target);
            Leftovers.Add(temporary);
            file = KeepPermissions(new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferSize));
            tidying = Task.Run(() => Attempt(() => TemporaryFile.DeleteStale(Target, temporary)), CancellationToken.None);
        }

        Stream = new NamedStream(file, path, file.CanSeek ? null : new PipeSender(file, cancellation));
    }

    public string Path { get; }

    /// <summary>Where <see cref="Path"/> leads.</summary>
    public string Target { get; }

    /// <summary>Whether <see cref="Commit"/> waits until the file and its name would last through a power cut.</summary>
    public bool IsDurable { get; set; }

    /// <summary>Where the contents go. Disposing it has no effect.</summary>
    public Stream Stream { get; }

    public Renamer Renamer { get; set; } = Renamer.Usual;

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
            if (FileIdentity.AreSame(path, input == InputFile.StandardInput ? "/dev/stdin" : input))
            {
                throw new SyncmersException("OutputIsInput", $"Cannot write '{path}': it is also the input '{input}'.", path);
            }
        }
    }

    public static SyncmersException Exists(string path) => new("FileExists", $"'{path}' already exists, and -NoClobber was given.", path);

    /// <summary>Finds out before the work, not after it, that a file cannot be replaced.</summary>
    /// <param name="openFilesStay">Whether the system refuses to replace or delete an open file, as Windows does.</param>
    public static void RefuseIfOpen(string path, bool openFilesStay)
    {
        if (openFilesStay && TemporaryFile.IsInUse(path))
        {
            throw new SyncmersException("WriteFailed", $"Cannot replace '{path}': it is open in a program. Close it there, or choose another name.", path);
        }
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
            if (temporary is null)
            {
                file.Dispose();
            }
            else
            {
                Rename(temporary);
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
        tidying?.Wait();
        if (committed)
        {
            return;
        }

        Attempt(file.Dispose);
        if (temporary is not null)
        {
            Leftovers.Delete(temporary);
        }
    }

    private static FileStream OpenInPlace(string path, CancellationToken cancellation)
    {
        FileStream file = PipeOpening.Await(() => new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0), cancellation);
        if (file.CanSeek)
        {
            // A descriptor may be a file that the shell opened for appending.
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

    private void Rename(string whole)
    {
        tidying!.Wait();
        ((FileStream)file).Flush(flushToDisk: IsDurable);
        file.Dispose();
        try
        {
            CheckTarget();
            Renamer.Rename(whole, Target, overwrite: !noClobber);
        }
        catch (Exception problem) when (IsWriteFailure(problem) && File.Exists(whole))
        {
            // From here on nothing may delete it.
            committed = true;
            Leftovers.Forget(whole);
            string message = $"{Failure(Path, problem).Message} {Renamer.Rescue(whole, Target)}";
            throw new SyncmersException("WriteFailed", message, Path, problem);
        }

        Leftovers.Forget(whole);
        if (IsDurable)
        {
            Disk.FlushFolderOf(Target);
        }
    }

    private void CheckTarget()
    {
        var existing = new FileInfo(Target);
        if (noClobber && existing.Exists)
        {
            throw Exists(Path);
        }

        // A rename would replace even a read-only file.
        if (Directory.Exists(Target) || (existing.Exists && existing.IsReadOnly))
        {
            throw new IOException(existing.Exists ? "it is read-only." : "it is a folder.");
        }
    }

    private FileStream KeepPermissions(FileStream replacement)
    {
        Attempt(() =>
        {
            if (!OperatingSystem.IsWindows() && File.Exists(Target))
            {
                File.SetUnixFileMode(replacement.SafeFileHandle, File.GetUnixFileMode(Target));
            }
        });
        return replacement;
    }
}
