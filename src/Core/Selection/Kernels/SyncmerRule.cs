using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>Linear syncmers: a sliding minimum over the s-mers' ranks, compared with the ranks at the listed positions.</summary>
internal sealed unsafe class SyncmerRule : SelectionRule
{
    private readonly SelectionScheme scheme;
    private readonly RankKernels kernels;
    private readonly int span;
    private readonly int[] offsets;
    private readonly Buffer<byte> ranks;
    private readonly Buffer<byte> least;
    private readonly Buffer<byte> leastBefore;
    private readonly Buffer<ulong> hits;
    private readonly Buffer<ulong> ties;
    private readonly Buffer<ulong> reverseMarks;

    public SyncmerRule(SelectionScheme scheme, VectorWidth width, int capacity)
    {
        this.scheme = scheme;
        kernels = RankKernels.For(width, scheme.S, scheme.Order);
        span = scheme.SmerCount;
        offsets = new int[scheme.Positions.Count];
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = scheme.Positions[i] - 1;
        }

        ranks = new(capacity * kernels.LaneBytes);
        least = new(capacity * kernels.LaneBytes);
        leastBefore = new(capacity * kernels.LaneBytes);
        hits = new(MarkWords(capacity)) { Count = MarkWords(capacity) };
        ties = new(MarkWords(capacity)) { Count = MarkWords(capacity) };
        reverseMarks = new(MarkWords(capacity)) { Count = MarkWords(capacity) };
    }

    [MethodImpl(Jit.Hot)]
    public override void Mark(BaseBlock block, int kmers, ulong* marks)
    {
        if (scheme.Strand == StrandMode.Smer)
        {
            kernels.Rank(block, Reading.Canonical, kmers + span - 1, ranks.Pointer);
            kernels.SlideMinimum(ranks.Pointer, span, kmers, least.Pointer);
            kernels.MarkEqual(ranks.Pointer, offsets, least.Pointer, kmers, marks);
            return;
        }

        MarkOneStrand(block, Reading.Forward, kmers, marks);
        if (scheme.Strand == StrandMode.Kmer)
        {
            MarkOneStrand(block, Reading.Reverse, kmers, reverseMarks.Pointer);
            KeepCanonical(block, kmers, marks);
        }
    }

    /// <summary>Of equal s-mers the first on the strand wins, so one that ties with an earlier one does not count.</summary>
    private void MarkOneStrand(BaseBlock block, Reading reading, int kmers, ulong* marks)
    {
        bool isReverse = reading == Reading.Reverse;
        kernels.Rank(block, reading, block.Count - scheme.S + 1, ranks.Pointer);

        // The prefix of a reverse complement lies at the k-mer's end.
        byte* first = ranks.Pointer + (isReverse ? (scheme.K - scheme.RuleLength) * kernels.LaneBytes : 0);
        kernels.SlideMinimum(first, span, kmers, least.Pointer);
        int words = MarkWords(kmers);
        new Span<ulong>(marks, words).Clear();
        foreach (int offset in offsets)
        {
            int place = isReverse ? span - 1 - offset : offset;
            kernels.MarkEqual(first, new ReadOnlySpan<int>(in place), least.Pointer, kmers, hits.Pointer);
            if (offset > 0)
            {
                kernels.SlideMinimum(first + (isReverse ? (place + 1) * kernels.LaneBytes : 0), offset, kmers, leastBefore.Pointer);
                kernels.MarkEqual(leastBefore.Pointer, [0], least.Pointer, kmers, ties.Pointer);
            }

            for (int word = 0; word < words; word++)
            {
                marks[word] |= offset > 0 ? hits[word] & ~ties[word] : hits[word];
            }
        }
    }

    /// <summary>Where the strands disagree, the one that holds the canonical k-mer decides if its hash is even, and else the other.</summary>
    [MethodImpl(Jit.Hot)]
    private void KeepCanonical(BaseBlock block, int kmers, ulong* marks)
    {
        int k = scheme.K;
        for (int word = 0; word < MarkWords(kmers); word++)
        {
            ulong overruled = 0;
            for (ulong disputed = marks[word] ^ reverseMarks[word]; disputed != 0; disputed &= disputed - 1)
            {
                int bit = BitOperations.TrailingZeroCount(disputed);
                ulong hash = KmerHash.Of(block.Word((64 * word) + bit, k, Reading.Canonical, out bool isReverse));
                overruled |= ((isReverse ? 1UL : 0UL) ^ (hash & 1)) << bit;
            }

            marks[word] ^= overruled;
        }
    }
}
