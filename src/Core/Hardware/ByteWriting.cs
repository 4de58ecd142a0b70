using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Syncmers.Hardware;

/// <summary>Appends text and little-endian numbers to a byte buffer.</summary>
internal static unsafe class ByteWriting
{
    public static void Put(this Buffer<byte> output, char letter) => output.Add((byte)letter);

    public static void Put(this Buffer<byte> output, string text)
    {
        int room = 3 * text.Length;
        int count = Encoding.UTF8.GetBytes(text, new Span<byte>(output.Reserve(room), room));
        output.Count += count;
    }

    [MethodImpl(Jit.Hot)]
    public static void PutDecimal(this Buffer<byte> output, long value)
    {
        if (value is >= 0 and < 100_000_000)
        {
            // All eight digits at once, one a byte with the first lowest: halves, then pairs, then digits, each by a
            // multiplication that is exact for its range. The leading zeros are shifted out.
            ulong halves = ((uint)value / 10_000) | ((ulong)((uint)value % 10_000) << 32);
            ulong hundreds = ((halves * 10_486) >> 20) & 0x7F_0000_007F;
            ulong pairs = hundreds | ((halves - (100 * hundreds)) << 16);
            ulong tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
            ulong digits = tens | ((pairs - (10 * tens)) << 8);
            int zeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >> 3;
            Unsafe.WriteUnaligned(output.Reserve(8), (digits | 0x3030_3030_3030_3030) >> (8 * zeros));
            output.Count += 8 - zeros;
            return;
        }

        Utf8Formatter.TryFormat(value, new Span<byte>(output.Reserve(20), 20), out int count);
        output.Count += count;
    }

    /// <summary>A number and the tab after it.</summary>
    public static void PutColumn(this Buffer<byte> output, long value)
    {
        output.PutDecimal(value);
        output.Put('\t');
    }

    public static void PutColumn(this Buffer<byte> output, string text)
    {
        output.Put(text);
        output.Put('\t');
    }

    [MethodImpl(Jit.Inline)]
    public static void PutBinary<T>(this Buffer<byte> output, T value)
        where T : unmanaged
    {
        Unsafe.WriteUnaligned(output.Reserve(sizeof(T)), value);
        output.Count += sizeof(T);
    }
}
