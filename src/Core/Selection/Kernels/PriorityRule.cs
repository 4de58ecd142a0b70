using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// Minimizers under an adjusted order, in 64-bit ranks. Frequent k-mers move back, as in Winnowmap. The k-mers of a
/// preferred rule move to the front: in their own order for miniception, and tied at zero for a windowed scheme,
/// which selects them all and leaves only the empty windows to other k-mers.
/// </summary>
internal sealed unsafe class PriorityRule(SelectionScheme scheme, SelectionRule? preferred, FrequentKmers? frequent, VectorWidth width, int capacity)
    : MinimizerRule(scheme, RankKernels.For(width, length: 32, scheme.Order), capacity)
{
    private readonly Buffer<ulong> favourites = new(MarkWords(capacity)) { Count = MarkWords(capacity) };
    private readonly int k = scheme.K;
    private readonly KmerOrder order = scheme.Order;
    private readonly bool isWindowed = scheme.Window > 0;
    private readonly ulong downsampleLimit = KmerHash.DownsampleLimit(scheme.Downsample);

    public override void Mark(BaseBlock block, int kmers, ulong* marks)
    {
        new Span<ulong>(favourites.Pointer, MarkWords(kmers)).Clear();
        preferred?.Mark(block, kmers, favourites.Pointer);
        Rank(block, kmers);
        MarkSmallest(kmers, marks);

        // A stretch that is shorter than the window keeps its own seeds.
        for (int word = 0; isWindowed && word < MarkWords(kmers); word++)
        {
            marks[word] |= favourites[word];
        }
    }

    /// <summary>Read as a fraction r, the rank becomes 1 - (1 - r)^8.</summary>
    private static ulong Demote(ulong rank)
    {
        ulong rest = ~rank;
        for (int squarings = 0; squarings < 3; squarings++)
        {
            rest = Math.BigMul(rest, rest, out _);
        }

        return ~rest;
    }

    [MethodImpl(Jit.Hot)]
    private void Rank(BaseBlock block, int kmers)
    {
        int spareBits = 64 - KmerHash.RankBits(k, order);
        for (int i = 0; i < kmers; i++)
        {
            UInt128 code = block.Word(i, k, Reading, out _);
            ulong hash = KmerHash.Of(code);
            ulong rank = KmerHash.Rank(code, k, order) << spareBits;
            bool isFrequent = frequent is not null && frequent.Contains(hash);
            rank = (isFrequent ? Demote(rank) : rank) >> 1;
            if (isWindowed)
            {
                // Downsampled and frequent k-mers go before the windows are filled.
                favourites[i >> 6] &= ~((isFrequent | !KmerHash.Survives(hash, downsampleLimit) ? 1UL : 0UL) << i);
            }

            ulong favourite = (favourites[i >> 6] >> i) & 1;
            rank |= (favourite ^ 1) << 63;
            ((ulong*)Ranks)[i] = isWindowed ? rank & (favourite - 1) : rank;
        }
    }
}
