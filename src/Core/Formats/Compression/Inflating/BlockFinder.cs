using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Finds by trial where a deflate block may start. Only blocks with codes of their own can be found: few other
/// bits make a valid header of that kind.
/// </summary>
internal static class BlockFinder
{
    // A header starts with: last block (1 bit), kind (2), and the sizes of three codes (5, 5 and 4).
    private const int ThirdSizeAt = 13;

    // Then come the lengths of the third code, which is the header's own: up to 19 of 3 bits each.
    private const int LengthsAt = 17;

    // The places that are tried together, and the bytes that their tests read.
    private const int Step = 48;
    private const int StepReach = 24;

    // The header's own code has up to 7 bits, so its codes share so many patterns.
    private const int Patterns = 1 << 7;

    // By four of those lengths, the patterns that their codes use up.
    private static readonly ushort[] PatternsOfFour = CountPatterns();

    /// <summary>
    /// Moves to the first bit before <paramref name="end"/> where a valid header starts, if there is one.
    /// </summary>
    public static bool TryFind(StoredBits input, long end)
    {
        var codes = new BlockCodes();
        for (long from = input.Position; from < end;)
        {
            input.Position = from;
            ReadOnlySpan<byte> bytes = input.Bytes;
            bool isFound = TryFindCompleteCode(bytes, (int)(from & 7), out int bit);
            long start = (from & ~7) + bit;
            input.Position = start + 3;
            if (isFound && start < end && codes.TryRead(input))
            {
                input.Position = start;
                return true;
            }

            // The last few bytes at hand are passed over: a block that is missed only costs time.
            from = isFound ? start + 1 : (from & ~7) + (8L * bytes.Length);
            if (bytes.IsEmpty)
            {
                break;
            }
        }

        return false;
    }

    /// <summary>
    /// The first place from <paramref name="skipped"/> bits on that passes the tests that need no decoding.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static unsafe bool TryFindCompleteCode(ReadOnlySpan<byte> bytes, int skipped, out int bit)
    {
        fixed (byte* first = bytes)
        fixed (ushort* patterns = PatternsOfFour)
        {
            ulong wanted = ulong.MaxValue << skipped;
            byte* end = first + bytes.Length;
            for (byte* step = first; step + StepReach <= end; step += Step / 8, wanted = ulong.MaxValue)
            {
                ulong bits = Unsafe.ReadUnaligned<ulong>(step);
                ulong thirdSizes = Unsafe.ReadUnaligned<ulong>(step + 1) >> (ThirdSizeAt - 8);
                for (ulong starts = LikelyStarts(bits) & wanted; starts != 0; starts &= starts - 1)
                {
                    int start = BitOperations.TrailingZeroCount(starts);
                    int count = 4 + (int)((thirdSizes >> start) & 15);
                    int lengthsAt = start + LengthsAt;
                    ulong lengths = Unsafe.ReadUnaligned<ulong>(step + (lengthsAt >> 3)) >> (lengthsAt & 7);
                    lengths &= (1UL << (3 * count)) - 1;
                    int used = patterns[lengths & 4095] + patterns[(lengths >> 12) & 4095]
                        + patterns[(lengths >> 24) & 4095] + patterns[(lengths >> 36) & 4095] + patterns[lengths >> 48];
                    if (used == Patterns)
                    {
                        bit = (8 * (int)(step - first)) + start;
                        return true;
                    }
                }
            }
        }

        bit = 0;
        return false;
    }

    /// <summary>
    /// A bit for each place that has the right kind, and neither of whose first two sizes is 30 or 31.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static ulong LikelyStarts(ulong bits)
    {
        ulong fourOnes = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
        return ~(bits >> 1) & (bits >> 2) & ~(fourOnes >> 4) & ~(fourOnes >> 9) & ((1UL << Step) - 1);
    }

    private static ushort[] CountPatterns()
    {
        ushort[] counts = new ushort[4096];
        for (int lengths = 1; lengths < counts.Length; lengths++)
        {
            counts[lengths] = (ushort)(counts[lengths >> 3] + ((Patterns >> (lengths & 7)) % Patterns));
        }

        return counts;
    }
}
