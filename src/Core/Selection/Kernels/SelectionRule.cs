using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>Decides which k-mers of a block are selected. A rule holds scratch memory, so it belongs to one thread.</summary>
internal abstract unsafe class SelectionRule
{
    /// <summary>The rule of a scheme, for blocks of the given <see cref="BaseBlock.Capacity"/>.</summary>
    public static SelectionRule For(SelectionScheme scheme, FrequentKmers? frequent, VectorWidth width, int capacity)
    {
        if (scheme.Kind == SchemeKind.Minimizer)
        {
            return frequent is null ? new MinimizerRule(scheme, width, capacity) : new PriorityRule(scheme, null, frequent, width, capacity);
        }

        if (scheme.Kind == SchemeKind.Miniception)
        {
            var closed = new SelectionScheme(new SchemeSettings(SchemeKind.Closed) { K = scheme.K, S = scheme.K0, Order = scheme.Order, Strand = scheme.Strand });
            return new PriorityRule(scheme, new SyncmerRule(closed, width, capacity), frequent, width, capacity);
        }

        SelectionRule rule = scheme.IsSyncmer && !scheme.Circular ? new SyncmerRule(scheme, width, capacity) : new KmerRule(scheme);
        return scheme.Window > 0 ? new PriorityRule(scheme, rule, frequent, width, capacity) : rule;
    }

    /// <summary>The strand on which a scheme reads whole k-mers.</summary>
    public static Reading ReadingOf(SelectionScheme scheme) => scheme.IsStrandSymmetric ? Reading.Canonical : Reading.Forward;

    /// <summary>
    /// Sets bit i of <paramref name="marks"/> if k-mer i is selected and clears it if not, as though the block
    /// were the whole sequence. Bits from <paramref name="kmers"/> on are undefined.
    /// </summary>
    public abstract void Mark(BaseBlock block, int kmers, ulong* marks);

    protected static int MarkWords(int kmers) => (kmers + 63) / 64;
}
