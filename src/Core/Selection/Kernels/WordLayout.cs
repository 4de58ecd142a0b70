using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// How to cut consecutive words out of 16 packed bytes, one word a lane. A strand's plan is three vectors: a shuffle
/// that fills each lane from the byte that holds its word's first base; a power of four that shifts that base to the
/// top; and a shuffle that fetches one more byte, for words that spill out of the lane before the shift.
/// </summary>
internal sealed unsafe class WordLayout
{
    public const int Shifts = VectorBytes;
    public const int Spills = 2 * VectorBytes;

    private const int VectorBytes = 64;
    private const int PlanBytes = 3 * VectorBytes;

    private readonly Buffer<byte> plans = new(2 * PlanBytes);

    public WordLayout(int length, int laneBytes)
    {
        // On the reverse strand a word starts at its last base and runs towards lower addresses.
        int last = length - 1;
        ReverseOffset = (last / 4) - laneBytes;
        for (int i = 0; i < VectorBytes; i++)
        {
            (int lane, int place) = Math.DivRem(i, laneBytes);
            (int ahead, int aheadPhase) = Math.DivRem(lane, 4);
            (int back, int backPhase) = Math.DivRem(lane + (last % 4), 4);
            Set(Forward + i, place, ahead + laneBytes - 1 - place, aheadPhase, ahead + laneBytes);
            Set(Reverse + i, place, back + 1 + place, 3 - backPhase, back);
        }
    }

    public byte* Forward => plans.Pointer;

    public byte* Reverse => plans.Pointer + PlanBytes;

    /// <summary>Where the reverse strand's 16 bytes start, relative to the forward strand's.</summary>
    public int ReverseOffset { get; }

    private static void Set(byte* plan, int place, int source, int skippedBases, int spill)
    {
        plan[0] = (byte)source;
        plan[Shifts] = (byte)(place == 0 ? 1 << (2 * skippedBases) : 0);
        plan[Spills] = place == 0 ? (byte)spill : ByteShuffles.Zero;
    }
}
