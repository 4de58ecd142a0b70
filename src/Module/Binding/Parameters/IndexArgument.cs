using System.Management.Automation;
using Syncmers.Indexing;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>
/// What an -Index parameter was given: an index, one that a job or remoting has flattened, or a file.
/// </summary>
internal sealed class IndexArgument : IDisposable
{
    private readonly PSCmdlet cmdlet;
    private readonly SyncmerIndex? given;
    private readonly IDisposable? lease;
    private readonly PSObject? flattened;
    private readonly string path = "";
    private SyncmerIndex? loaded;
    private bool keepsBases;

    public IndexArgument(PSCmdlet cmdlet, PSObject value)
    {
        this.cmdlet = cmdlet;
        if (value.BaseObject is SyncmerIndex index)
        {
            given = index;
            lease = index.Lease();
        }
        else if (PipedInput.IsFlattened(value, typeof(SyncmerIndex)))
        {
            flattened = value;
            string? saved = value.Properties[nameof(SyncmerIndex.Path)]?.Value as string;
            path = cmdlet.InputFile(saved ?? throw new SyncmersException(
                "IndexNotSaved",
                "The index was never saved, and its memory cannot pass to another process. "
                + "Save it first, with Export-SyncmerIndex or New-SyncmerIndex -OutFile."));
        }
        else
        {
            List<string> files = PipedInput.Files(cmdlet, value)
                ?? throw new SyncmersException(
                    "NotAnIndex",
                    $"-Index takes one index, or one .syx, .mmi or FASTA file, not a {value.TypeNames[0]}.");
            path = files.Count == 1
                ? files[0]
                : throw new SyncmersException(
                    "NotAnIndex",
                    $"-Index takes one file, and '{value}' matches {files.Count}. New-SyncmerIndex can join several.");
        }
    }

    /// <summary>The files that the index comes from.</summary>
    public IReadOnlyList<string> Sources => given?.Sources ?? [path];

    /// <summary>Whether <see cref="Load"/> has warned that the file is no reference.</summary>
    public bool HasWarned { get; private set; }

    /// <summary>The index, safe to use until this is disposed.</summary>
    /// <param name="options">How to index a FASTA file.</param>
    public SyncmerIndex Load(IndexOptions options, CancellationToken cancellation)
    {
        if (given is not null)
        {
            return given;
        }

        var host = new CmdletHost(cmdlet);
        if (IndexReader.LooksLikeIndex(path))
        {
            // Alignments may be kept for long, and must not hold the file open.
            loaded = host.OpenIndex(path, options.Threads, cancellation);
            loaded = keepsBases ? loaded.WithOwnBases() : loaded;
        }
        else
        {
            loaded = host.BuildIndex(host.ReadReference([path], null, cancellation, Warn), options, cancellation);
            loaded.Sources = [path];
        }

        bool isUnchanged = flattened is null
            || (Has(nameof(loaded.TotalLength), loaded.TotalLength) && Has(nameof(loaded.SeedCount), loaded.SeedCount));
        return isUnchanged ? loaded : throw new SyncmersException(
            "IndexChanged", $"'{path}' no longer holds the index that was saved to it.", path);

        bool Has(string property, long value) =>
            LanguagePrimitives.Equals(value, flattened.Properties[property]?.Value);
    }

    /// <summary>
    /// Leaves the bases of an index from a file to the alignments that refer to it, for Show-Alignment.
    /// </summary>
    public void KeepBases() => keepsBases = true;

    public void Dispose()
    {
        lease?.Dispose();
        if (keepsBases)
        {
            loaded?.ReleaseSeeds();
        }
        else
        {
            loaded?.Dispose();
        }
    }

    private void Warn(string warning)
    {
        HasWarned = true;
        cmdlet.WriteWarning(warning);
    }
}
