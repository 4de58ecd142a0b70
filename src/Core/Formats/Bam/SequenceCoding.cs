using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Bases and qualities between text and BAM's encoding, where a base is four bits, the first of a pair in the high
/// half. These loops are bound by memory, so they use 128-bit vectors on every machine. A last vector overlaps the one before.
/// </summary>
internal static unsafe class SequenceCoding
{
    private const int Phred = 33;

    // Indexed by a letter's low five bits. Complementing a code reverses its bits.
    private static ReadOnlySpan<byte> Codes => [15, 1, 14, 2, 13, 15, 15, 4, 11, 15, 15, 12, 15, 3, 15, 15, 15, 15, 5, 6, 8, 8, 7, 9, 15, 10, 15, 15, 15, 0, 15, 15];

    private static ReadOnlySpan<byte> Complements => [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];

    private static ReadOnlySpan<byte> Letters => "=ACMGRSVTWYHKDBN"u8;

    /// <summary>Appends the bases, or their reverse complement, two to a byte.</summary>
    [MethodImpl(Jit.Hot)]
    public static void PackBases(ReadOnlySpan<byte> bases, bool reverse, Buffer<byte> output)
    {
        int count = bases.Length;
        byte* packed = output.Reserve((count + 1) / 2);
        output.Count += (count + 1) / 2;
        Vector128<byte> complements = Vector128.Create(Complements);
        Vector128<byte> low = Vector128.Create(Codes);
        Vector128<byte> high = Vector128.Create(Codes[16..]);
        if (reverse)
        {
            low = Vector128.ShuffleNative(complements, low);
            high = Vector128.ShuffleNative(complements, high);
        }

        int done = 0;
        fixed (byte* source = bases)
        {
            for (; count >= 16 && done + 1 < count; done += 16)
            {
                done = Math.Min(done, (count - 16) & -2);
                Vector128<byte> letters = Next(source, count, done, reverse);
                Vector128<byte> index = letters & Vector128.Create((byte)15);
                Vector128<byte> inLow = Vector128.Equals(letters & Vector128.Create((byte)16), Vector128<byte>.Zero);
                Vector128<ushort> pairs = Vector128.ConditionalSelect(inLow, Vector128.ShuffleNative(low, index), Vector128.ShuffleNative(high, index)).AsUInt16();
                pairs = (pairs << 4) | (pairs >> 8);
                *(ulong*)(packed + (done >> 1)) = Vector128.Narrow(pairs, pairs).AsUInt64().ToScalar();
            }

            for (; done < count; done++)
            {
                int code = reverse ? Complements[Codes[source[count - 1 - done] & 31]] : Codes[source[done] & 31];
                packed[done >> 1] = (byte)((done & 1) == 0 ? code << 4 : packed[done >> 1] | code);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void UnpackBases(ReadOnlySpan<byte> packed, int count, Buffer<byte> output)
    {
        byte* text = output.Reserve(count);
        output.Count += count;
        Vector128<byte> letters = Vector128.Create(Letters);
        int done = 0;
        fixed (byte* source = packed)
        {
            for (; count >= 16 && done + 1 < count; done += 16)
            {
                done = Math.Min(done, (count - 16) & -2);
                Vector128<ushort> pairs = Vector128.WidenLower(Vector128.CreateScalar(*(ulong*)(source + (done >> 1))).AsByte());
                Vector128<byte> codes = ((pairs >> 4) | (pairs << 8)).AsByte() & Vector128.Create((byte)15);
                Vector128.ShuffleNative(letters, codes).Store(text + done);
            }

            for (; done < count; done++)
            {
                text[done] = Letters[(source[done >> 1] >> ((~done & 1) * 4)) & 15];
            }
        }
    }

    public static void PackQualities(ReadOnlySpan<byte> text, bool reverse, Buffer<byte> output) => Shift(text, reverse, 256 - Phred, output);

    public static void UnpackQualities(ReadOnlySpan<byte> qualities, Buffer<byte> output) => Shift(qualities, false, Phred, output);

    [MethodImpl(Jit.Hot)]
    private static void Shift(ReadOnlySpan<byte> values, bool reverse, byte amount, Buffer<byte> output)
    {
        int count = values.Length;
        byte* shifted = output.Reserve(count);
        output.Count += count;
        int done = 0;
        fixed (byte* source = values)
        {
            for (; count >= 16 && done < count; done += 16)
            {
                done = Math.Min(done, count - 16);
                (Next(source, count, done, reverse) + Vector128.Create(amount)).Store(shifted + done);
            }

            for (; done < count; done++)
            {
                shifted[done] = (byte)(source[reverse ? count - 1 - done : done] + amount);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<byte> Next(byte* source, int count, int done, bool reverse) => reverse
        ? Vector128.Shuffle(Vector128.Load(source + count - done - 16), Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0))
        : Vector128.Load(source + done);
}
