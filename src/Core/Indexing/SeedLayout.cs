using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// How a <see cref="SeedTable"/> cuts up hashes and positions. A hash's highest bits choose a partition and the next
/// ones a bucket in it. A seed's tag holds, from the top: a fingerprint from the middle of the hash, the position's
/// bits above 32, and the strand.
/// </summary>
internal readonly record struct SeedLayout(int PartitionBits, int BucketBits, int HighPositionBits)
{
    public const int MaxPartitionBits = 12;
    public const int MaxBucketBits = 16;
    public const int MaxHighPositionBits = 7;

    private const int FingerprintShift = 20;

    public int PartitionCount => 1 << PartitionBits;

    public int BucketsPerPartition => 1 << BucketBits;

    /// <summary>Each partition has an offset for every bucket, and one for its end.</summary>
    public long OffsetCount => (long)PartitionCount * (BucketsPerPartition + 1);

    public int FingerprintMask => (0xFFFF << (HighPositionBits + 1)) & 0xFFFF;

    public int HighPositionMask => 0xFFFE & ~FingerprintMask;

    /// <summary>Partitions that sort in cache, yet few enough to be written to all at once. The buckets come later.</summary>
    public static SeedLayout For(long totalLength, long expectedSeeds)
    {
        int seedBits = BitOperations.Log2((ulong)expectedSeeds);
        int partitionBits = Math.Clamp(Math.Max(Math.Min(seedBits - 14, 10), seedBits - 2 - MaxBucketBits), 1, MaxPartitionBits);
        return new(partitionBits, 0, HighBitsFor(totalLength));
    }

    public static int HighBitsFor(long totalLength) => 64 - BitOperations.LeadingZeroCount((ulong)(totalLength - 1) >> 32);

    [MethodImpl(Jit.Inline)]
    public static int Fingerprint(ulong hash, int mask) => (int)(hash >> FingerprintShift) & mask;

    /// <summary>Four to eight seeds a bucket.</summary>
    public SeedLayout WithBucketsFor(long seeds) =>
        this with { BucketBits = Math.Clamp(BitOperations.Log2((ulong)seeds) - 2 - PartitionBits, 0, MaxBucketBits) };
}
