using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// The seeds of some consecutive reads, dealt into partitions by their hash, so that equal seeds of all blocks meet in one
/// partition. A partition's slice is empty or a heading and its seeds, so slices can be laid end to end.
/// <code>
/// heading: the first read's number (31) | the bits of a position (5) | the seeds that follow (28)
/// seed:    32 more bits of the hash | reads since the first | the position of the middle base | the strand (1)
/// </code>
/// </summary>
internal sealed class SeedBlock
{
    public const int PartitionBits = 9;
    public const int PartitionCount = 1 << PartitionBits;
    public const int CountBits = 28;

    public Buffer<ulong> Words { get; } = new();

    /// <summary>Where each partition's slice starts in <see cref="Words"/>, and where the last ends.</summary>
    public int[] Starts { get; } = new int[PartitionCount + 1];

    public int ReadCount { get; set; }

    [MethodImpl(Jit.Inline)]
    public static ulong Heading(int positionBits, int count) => ((ulong)positionBits << CountBits) | (uint)count;

    [MethodImpl(Jit.Inline)]
    public static int CountOf(ulong heading) => (int)heading & ((1 << CountBits) - 1);

    [MethodImpl(Jit.Inline)]
    public static int PositionBitsOf(ulong heading) => (int)(heading >> CountBits) & 31;

    /// <summary>Completes the headings, once it is known how many reads came before.</summary>
    [MethodImpl(Jit.Hot)]
    public void NumberFrom(int firstRead)
    {
        for (int partition = 0; partition < PartitionCount; partition++)
        {
            if (Starts[partition] < Starts[partition + 1])
            {
                Words[Starts[partition]] |= (ulong)firstRead << Occurrence.ReadShift;
            }
        }
    }
}
