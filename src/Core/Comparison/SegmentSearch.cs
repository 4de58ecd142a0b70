using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Comparison;

/// <summary>Edgar's aligner for one strand of a query: every pair of equal seeds is extended both ways without gaps.</summary>
internal sealed class SegmentSearch(JoinedGenome reference, SeedPlaces places, JoinedGenome query, bool isReverse, List<UngappedAlignment> found)
{
    // A seed with more places than this tries only a few of them, and only where one of the two bases is still
    // unaligned. Otherwise a tandem repeat would cost the square of its length.
    private const int MostPlaces = 64;
    private const int SampledPlaces = 4;

    // For each diagonal, where in the query its last segment ended.
    private readonly Dictionary<int, int> reached = [];
    private readonly bool[] referenceAligned = new bool[reference.Length];
    private int queryAlignedTo;
    private uint sampleCount;

    public void Run(SeedSelector selector, Action<int> advance)
    {
        Buffer<SeedSite> seeds = new();
        for (int from = 0; from < query.Length; from += SeedPlaces.ChunkLength)
        {
            int to = Math.Min(query.Length, from + SeedPlaces.ChunkLength);
            SeedChunks.Select(selector, query, from, to, seeds);
            TrySeeds(seeds.Span, from);
            advance(to - from);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TrySeeds(ReadOnlySpan<SeedSite> seeds, int offset)
    {
        foreach (SeedSite seed in seeds)
        {
            ReadOnlySpan<ulong> entries = places.Find(seed);
            int q = offset + seed.Start;
            if (entries.Length <= MostPlaces)
            {
                foreach (ulong entry in entries)
                {
                    TryPair(SeedPlaces.PositionOf(entry), q);
                }

                continue;
            }

            for (int sample = 0; sample < SampledPlaces; sample++)
            {
                // Steps of the golden ratio visit the places evenly, starting with the first.
                int r = SeedPlaces.PositionOf(entries[(int)((sampleCount++ * 0x9E3779B9u * (ulong)entries.Length) >> 32)]);
                if (q >= queryAlignedTo || !referenceAligned[r])
                {
                    TryPair(r, q);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void TryPair(int r, int q)
    {
        if (reached.TryGetValue(r - q, out int done) && q < done)
        {
            return;
        }

        (int rightScore, int right) = UngappedAlignment.Extend(reference.Bases, r, query.Bases, q, 1, int.MaxValue);
        (int leftScore, int left) = UngappedAlignment.Extend(reference.Bases, r - 1, query.Bases, q - 1, -1, q - done);
        if (leftScore + rightScore >= UngappedAlignment.LeastScore)
        {
            found.Add(new UngappedAlignment(r - left, q - left, left + right, leftScore + rightScore, isReverse));
            reached[r - q] = q + right;
            queryAlignedTo = Math.Max(queryAlignedTo, q + right);
            referenceAligned.AsSpan(r - left, left + right).Fill(true);
        }
    }
}
