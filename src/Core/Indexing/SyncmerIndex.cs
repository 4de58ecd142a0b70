using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Selection;

namespace Syncmers;

/// <summary>
/// A reference and the places of its seeds. It never changes, so any number of threads and runspaces may map with it
/// at once. Its memory is released by <see cref="Dispose"/>, or when nothing refers to it any more.
/// </summary>
public sealed class SyncmerIndex : IDisposable
{
    private readonly Lock gate = new();
    private readonly FrequentKmers? frequentKmers;
    private int leases;

    internal SyncmerIndex(IndexOptions options, PackedReference reference, SeedTable seeds, ulong[]? frequentHashes)
    {
        Scheme = options.Scheme;
        Preset = options.Preset;
        HasCustomScheme = options.HasCustomScheme;
        Reference = reference;
        Seeds = seeds;
        FrequentHashes = frequentHashes;
        frequentKmers = frequentHashes is null ? null : new FrequentKmers(frequentHashes);
    }

    public SelectionScheme Scheme { get; }

    /// <summary>The preset that mapping uses unless it is given another.</summary>
    public string Preset { get; }

    public int ContigCount => Contigs.Count;

    public long TotalLength => Reference.TotalLength;

    public long SeedCount => Seeds.Count;

    /// <summary>Seeds that occur more often than this are used only where rarer ones do not place a read.</summary>
    public int MaxOccurrence => Seeds.FrequentCutoff;

    public bool IsWeighted => FrequentHashes is not null;

    public bool IsDisposed { get; private set; }

    /// <summary>The .syx file that the index was opened from or last saved to, if any. Jobs find the index by it.</summary>
    public string? Path { get; internal set; }

    internal IReadOnlyList<Contig> Contigs => Reference.Contigs;

    internal bool HasCustomScheme { get; }

    /// <summary>The files that the reference was read from, which no output may replace.</summary>
    internal IReadOnlyList<string> Sources { get; set; } = [];

    internal PackedReference Reference { get; }

    internal SeedTable Seeds { get; }

    /// <summary>The k-mers that a weighted index avoids, in ascending order.</summary>
    internal ulong[]? FrequentHashes { get; }

    /// <summary>Releases the memory, as soon as any mapping that is under way has ended.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            IsDisposed = true;
            ReleaseIfUnused();
        }
    }

    /// <summary>The contigs, in order. As a property they would fill the index's JSON and its copies from jobs.</summary>
    public Contig[] GetContigs() => [.. Contigs];

    public override string ToString() => Path ?? FormattableString.Invariant($"{ContigCount} contigs, {TotalLength} bases, {Scheme}");

    /// <summary>Indexes a reference, which then belongs to the result; on failure it is disposed.</summary>
    /// <param name="progress">Told the share that is done, on the calling thread.</param>
    internal static SyncmerIndex Build(PackedReference reference, IndexOptions options, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        try
        {
            var crew = new Crew(options.Threads, progress, cancellation);
            ulong[]? hashes = options.Weighted ? FrequentKmerCounter.Find(reference, options.Scheme, options.Width, crew.Stage(0, 0.7)) : null;
            FrequentKmers? frequent = hashes is null ? null : new FrequentKmers(hashes);
            var scanner = new ReferenceScanner(reference, () => new SeedSelector(options.Scheme, options.Width) { FrequentKmers = frequent }, options.Threads);
            var layout = SeedLayout.For(reference.TotalLength, (long)(reference.TotalLength / Math.Max(1, options.Scheme.ExpectedCompression)));
            SeedTable seeds = SeedTableBuilder.Build(layout, scanner.StretchCount, scanner.Scan, options, options.Weighted ? crew.Stage(0.7, 1) : crew);
            return new SyncmerIndex(options, reference, seeds, hashes);
        }
        catch
        {
            reference.Dispose();
            throw;
        }
    }

    internal static SyncmerIndex Build(IEnumerable<SequenceRecord> contigs, IndexOptions options, Func<string, bool>? isCircular = null)
    {
        using var builder = new ReferenceBuilder(isCircular: isCircular);
        foreach (SequenceRecord contig in contigs)
        {
            builder.Add(contig);
        }

        return Build(builder.Finish(), options);
    }

    /// <summary>A selector for one thread that picks a read's seeds the way the reference's were picked.</summary>
    internal SeedSelector CreateSelector(VectorWidth width) => new(Scheme, width) { FrequentKmers = frequentKmers };

    /// <summary>Call it once, before the index goes to a user who may never dispose it.</summary>
    internal void ReportToCollector()
    {
        foreach (Section section in (Section[])[Reference.Bases, .. Seeds.Sections])
        {
            (section.Owner as NativeBlock)?.ReportToCollector();
        }
    }

    /// <summary>Takes the place of an opened index. Its bases are a copy, so that they can outlast the file.</summary>
    internal SyncmerIndex WithOwnBases()
    {
        var options = new IndexOptions(Scheme, Preset) { HasCustomScheme = HasCustomScheme };
        return new SyncmerIndex(options, Reference.Clone(), Seeds, FrequentHashes) { Path = Path, Sources = Sources };
    }

    /// <summary>
    /// For an index with bases of its own that no user holds and that will map no more: frees the seeds or closes their
    /// file, and leaves the bases to the collector.
    /// </summary>
    internal void ReleaseSeeds()
    {
        Seeds.Dispose();
        (Reference.Bases.Owner as NativeBlock)?.ReportToCollector();
    }

    /// <summary>Keeps the memory behind <see cref="Reference"/> and <see cref="Seeds"/> until the result is disposed.</summary>
    internal IDisposable Lease()
    {
        lock (gate)
        {
            if (IsDisposed)
            {
                throw new SyncmersException("Disposed", "The index has been disposed. Build it again with New-SyncmerIndex, or open it with Import-SyncmerIndex.", Path);
            }

            leases++;
            return new Holder(this);
        }
    }

    private void ReleaseIfUnused()
    {
        if (IsDisposed && leases == 0)
        {
            Reference.Dispose();
            Seeds.Dispose();
        }
    }

    private sealed class Holder(SyncmerIndex index) : IDisposable
    {
        private bool returned;

        public void Dispose()
        {
            lock (index.gate)
            {
                index.leases -= returned ? 0 : 1;
                returned = true;
                index.ReleaseIfUnused();
            }
        }
    }
}
