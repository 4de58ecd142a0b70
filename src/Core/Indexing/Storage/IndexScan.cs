using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// All that opening a .syx file must know of its large arrays. The time goes to fetching them from memory, so they
/// are fetched once: each piece is hashed, and then searched while it is still in the cache.
/// </summary>
/// <param name="Checksum">What the file should end in.</param>
/// <param name="GreatestPosition">Of the seeds' low 32 bits.</param>
/// <param name="OffsetDrops">How many of the offsets are greater than the next one.</param>
internal readonly unsafe record struct IndexScan(ulong Checksum, uint GreatestPosition, long OffsetDrops)
{
    private const int Piece = 1 << 16;

    /// <param name="covered">The file up to its checksum, which holds the two arrays.</param>
    public static IndexScan Of(Section covered, Section offsets, Section positions, Crew crew)
    {
        var blocks = new IndexScan[(covered.Length + IndexFormat.HashBlock - 1) / IndexFormat.HashBlock];
        crew.Run(blocks.Length, (_, block) =>
        {
            long start = (long)block * IndexFormat.HashBlock;
            int length = (int)Math.Min(IndexFormat.HashBlock, covered.Length - start);
            blocks[block] = OfBlock(covered.Pointer + start, length, offsets, positions);
        });

        ulong[] hashes = new ulong[blocks.Length];
        uint greatest = 0;
        long drops = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            hashes[i] = blocks[i].Checksum;
            greatest = Math.Max(greatest, blocks[i].GreatestPosition);
            drops += blocks[i].OffsetDrops;
        }

        return new(IndexFormat.Checksum(hashes), greatest, drops);
    }

    [MethodImpl(Jit.Hot)]
    public static uint Greatest(ReadOnlySpan<uint> values)
    {
        Vector256<uint> lanes = Vector256<uint>.Zero;
        for (; values.Length >= Vector256<uint>.Count; values = values[Vector256<uint>.Count..])
        {
            lanes = Vector256.Max(lanes, Vector256.Create(values));
        }

        uint greatest = 0;
        for (int i = 0; i < Vector256<uint>.Count; i++)
        {
            greatest = Math.Max(greatest, Math.Max(lanes[i], i < values.Length ? values[i] : 0));
        }

        return greatest;
    }

    /// <summary>How many values are greater than the next one.</summary>
    [MethodImpl(Jit.Hot)]
    public static int CountDrops(ReadOnlySpan<uint> values)
    {
        Vector256<uint> lanes = Vector256<uint>.Zero;
        for (; values.Length > Vector256<uint>.Count; values = values[Vector256<uint>.Count..])
        {
            lanes -= Vector256.GreaterThan(Vector256.Create(values), Vector256.Create(values[1..]));
        }

        int drops = (int)Vector256.Sum(lanes);
        for (int i = 1; i < values.Length; i++)
        {
            drops += values[i - 1] > values[i] ? 1 : 0;
        }

        return drops;
    }

    [MethodImpl(Jit.Hot)]
    private static IndexScan OfBlock(byte* block, int length, Section offsets, Section positions)
    {
        var hash = new XxHash3();
        uint greatest = 0;
        long drops = 0;
        for (byte* piece = block; piece < block + length; piece += Piece)
        {
            int size = (int)Math.Min(Piece, block + length - piece);
            hash.Append(new ReadOnlySpan<byte>(piece, size));
            greatest = Math.Max(greatest, Greatest(Within(positions, piece, piece + size)));

            // The last offset of a piece is compared with the first of the next.
            drops += CountDrops(Within(offsets, piece, piece + size + sizeof(uint)));
        }

        return new(hash.GetCurrentHashAsUInt64(), greatest, drops);
    }

    private static ReadOnlySpan<uint> Within(Section array, byte* from, byte* to)
    {
        long start = Math.Clamp(from - array.Pointer, 0, array.Length);
        long end = Math.Clamp(to - array.Pointer, 0, array.Length);
        return new(array.Pointer + start, (int)((end - start) / sizeof(uint)));
    }
}
