using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>Takes the seeds of one piece of a stretch. Their starts count from <paramref name="origin"/>.</summary>
internal delegate void SeedVisitor(int stretch, long origin, ReadOnlySpan<SeedSite> seeds);

/// <summary>Selects a reference's seeds on all threads. One thread visits each stretch, in ascending position.</summary>
internal sealed class ReferenceScanner
{
    private const int Piece = 1 << 16;
    private const int MostStretches = 1024;

    private readonly PackedReference reference;
    private readonly Func<SeedSelector> createSelector;
    private readonly Workspace?[] workspaces;
    private readonly long stretchLength;

    public ReferenceScanner(PackedReference reference, Func<SeedSelector> createSelector, int threads)
    {
        this.reference = reference;
        this.createSelector = createSelector;
        workspaces = new Workspace?[threads];
        stretchLength = Math.Max(4 * Piece, (reference.TotalLength / MostStretches) + 1);
        StretchCount = (int)((reference.TotalLength + stretchLength - 1) / stretchLength);
    }

    public int StretchCount { get; }

    public void Scan(Crew crew, SeedVisitor visit, Action<int>? endStretch = null) =>
        crew.Run(StretchCount, (thread, stretch) =>
        {
            Workspace workspace = workspaces[thread] ??= new Workspace(reference, createSelector());
            ScanStretch(stretch, workspace, visit, crew.Cancellation);
            endStretch?.Invoke(stretch);
        });

    private void ScanStretch(int stretch, Workspace workspace, SeedVisitor visit, CancellationToken cancellation)
    {
        long end = Math.Min((stretch + 1) * stretchLength, reference.TotalLength);
        for (long position = stretch * stretchLength; position < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            int contig = reference.ContigAt(position);
            long next = Math.Min(Math.Min(position + Piece, end), reference.StartOf(contig + 1));
            visit(stretch, position, workspace.Select(contig, position, next));
            position = next;
        }
    }

    private sealed class Workspace(PackedReference reference, SeedSelector selector) : ISequenceWindow
    {
        private readonly Buffer<SeedSite> seeds = new();
        private long contigStart;

        public int Length { get; private set; }

        public void CopyTo(int start, Span<byte> destination) => reference.CopyTo(contigStart + start, destination);

        public ReadOnlySpan<SeedSite> Select(int contig, long from, long to)
        {
            contigStart = reference.StartOf(contig);
            Length = reference.Contigs[contig].Length;
            SeedChunks.Select(selector, this, (int)(from - contigStart), (int)(to - contigStart), seeds);
            return seeds.Span;
        }
    }
}
