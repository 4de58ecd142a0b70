using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Seeding;

/// <summary>
/// Where each key of one gapped shape occurs in the reference: four bytes a position and four a key. A reference
/// of more than <see cref="MaxEntries"/> bases keeps a pseudo-random share of the keys, so memory stays bounded.
/// </summary>
internal sealed unsafe class GappedIndex
{
    private const int MaxEntries = 1 << 28;
    private const int Chunk = 1 << 20;

    private readonly int[] starts = GC.AllocateArray<int>(GappedShapes.KeyCount + 2, pinned: true);
    private readonly uint[] positions = [];
    private readonly uint keptHashes;
    private readonly int maxCount;

    public GappedIndex(PackedReference reference, bool hasTwoGaps, CancellationToken cancellation)
    {
        long total = reference.TotalLength;
        keptHashes = (uint)(uint.MaxValue * Math.Min(1, (double)MaxEntries / total));
        PositionShift = Math.Max(0, BitOperations.Log2((ulong)total) - 31);
        maxCount = (int)(24 + (8 * total / GappedShapes.KeyCount));
        Scan(reference, hasTwoGaps, counting: true, cancellation);

        // A key's count sits two places up, so that filling can advance the next slot from its start to its end.
        int sum = 0;
        for (int key = 0; key < GappedShapes.KeyCount; key++)
        {
            int count = starts[key + 2];
            starts[key + 1] = count > maxCount ? ~sum : sum;
            sum += count > maxCount ? 0 : count;
        }

        positions = GC.AllocateUninitializedArray<uint>(sum + 1, pinned: true);
        Scan(reference, hasTwoGaps, counting: false, cancellation);
        foreach (ref int start in starts.AsSpan())
        {
            start ^= start >> 31;
        }
    }

    /// <summary>Positions lose this many low bits to fit 32. Voting needs them only roughly.</summary>
    public int PositionShift { get; }

    [MethodImpl(Jit.Inline)]
    public void PrefetchKey(int key) => Machine.Prefetch(Unsafe.AsPointer(ref starts[key]));

    [MethodImpl(Jit.Inline)]
    public void PrefetchPositions(int key) => Machine.Prefetch(Unsafe.AsPointer(ref positions[starts[key]]));

    /// <summary>Empty for a key that is too frequent to tell regions apart.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<uint> PositionsOf(int key) => positions.AsSpan(starts[key], starts[key + 1] - starts[key]);

    [MethodImpl(Jit.Hot)]
    private void Scan(PackedReference reference, bool hasTwoGaps, bool counting, CancellationToken cancellation)
    {
        byte[] bases = new byte[Chunk];
        RollingWord word = default;
        for (long from = 0; from < reference.TotalLength; from += Chunk)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = (int)Math.Min(Chunk, reference.TotalLength - from);
            reference.CopyTo(from, bases.AsSpan(0, length));
            for (int at = 0; at < length; at++)
            {
                bool isWhole = word.Push(bases[at]);
                int key = hasTwoGaps ? GappedShapes.FourFourFour(word.Value, 1, 1) : GappedShapes.SixSix(word.Value, 1);
                if (!isWhole || (uint)key * 0x9E3779B1 > keptHashes)
                {
                    continue;
                }

                if (counting)
                {
                    starts[key + 2] += Branchless.Bit(starts[key + 2] <= maxCount);
                }
                else if (starts[key + 1] >= 0)
                {
                    positions[starts[key + 1]++] = (uint)((from + at + 1 - GappedShapes.WordLength) >> PositionShift);
                }
            }
        }
    }
}
