using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>A CRAM file, which samtools makes from a finished BAM file that never gets a name.</summary>
internal sealed class CramOutput : IDisposable
{
    private const string IndexExtension = ".crai";

    private readonly string path;
    private readonly WriterOptions options;
    private readonly OutputFile file;
    private IDisposable? lease;
    private CramReference? ownReference;

    public CramOutput(string path, WriterOptions options)
    {
        (this.path, this.options) = (path, options);
        Samtools.Find(Failure);
        if (options.NoClobber && File.Exists(path + IndexExtension))
        {
            throw OutputFile.Exists(File.Exists(path) ? path : path + IndexExtension);
        }

        file = Create(path);
        StagingPath = file.IsPipeOrDevice ? TemporaryPath() : path;
    }

    /// <summary>The name beside which the BAM file is written.</summary>
    public string StagingPath { get; }

    private CramReference? Reference => options.CramReference ?? ownReference;

    /// <summary>
    /// Takes the reference of alignments that were made in this process, and refuses others without one.
    /// </summary>
    public void Include(AlignmentHeader source)
    {
        if (Reference is null && source.Index is SyncmerIndex { IsDisposed: false } index)
        {
            lease = index.Lease();
            ownReference = new CramReference(index.Reference, index.Sources);
        }

        RequireBasesOf(source.Contigs);
    }

    public void Commit(OutputFile bam, IReadOnlyList<Contig> contigs, CancellationToken cancellation)
    {
        RequireBasesOf(contigs);
        string? index = options.Sort && !file.IsPipeOrDevice ? TemporaryPath() + IndexExtension : null;
        try
        {
            Convert(bam, index, cancellation);
            using OutputFile? indexFile = index is null ? null : Create(path + IndexExtension);
            indexFile?.Stream.Write(File.ReadAllBytes(index!));
            indexFile?.Stream.Flush();
            file.Commit();
            if (indexFile is not null)
            {
                indexFile.Commit();
            }
            else if (!file.IsPipeOrDevice)
            {
                // The index of the file that has been replaced would give wrong answers for the new one.
                File.Delete(path + IndexExtension);
            }
        }
        finally
        {
            if (index is not null)
            {
                Leftovers.Delete(index);
            }
        }
    }

    public void Dispose()
    {
        file.Dispose();
        ownReference?.Dispose();
        lease?.Dispose();
    }

    private static string TemporaryPath() => Path.Join(Path.GetTempPath(), $"syncmers-{Guid.NewGuid():N}");

    private void RequireBasesOf(IReadOnlyList<Contig> contigs)
    {
        HashSet<(string, int)> known = [.. Reference?.Contigs.Select(contig => (contig.Name, contig.Length)) ?? []];
        if (contigs.FirstOrDefault(contig => !known.Contains((contig.Name, contig.Length))) is { } lacking)
        {
            throw Failure(
                $"it needs the bases of '{lacking.Name}', a contig of length {lacking.Length}. "
                + "Give them with -Reference.");
        }
    }

    private void Convert(OutputFile bam, string? index, CancellationToken cancellation)
    {
        List<string> arguments = ["view", "--no-PG", "-C", "-@", $"{options.Threads - 1}"];
        arguments.AddRange(Reference is null ? [] : ["-T", Reference.Fasta(cancellation)]);
        if (index is not null)
        {
            Leftovers.Add(index);
            arguments.AddRange(["--write-index", "-o", $"-##idx##{index}"]);
        }

        using var cram =
            new Samtools([.. arguments, "-"], input => bam.CopyTo(input, 0, cancellation), Failure, cancellation);
        cram.CopyTo(file.Stream);
        file.Stream.Flush();
    }

    private OutputFile Create(string name)
    {
        var created = OutputFile.Create(name, options.NoClobber, options.Inputs, options.Cancellation);
        created.IsDurable = options.Durable;
        return created;
    }

    private SyncmersException Failure(string cause) =>
        new("SamtoolsFailed", $"Cannot write the CRAM file '{path}': {cause}", path);
}
