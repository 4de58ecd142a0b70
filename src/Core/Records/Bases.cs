using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>Checks, normalises and complements the letters of DNA.</summary>
internal static unsafe class Bases
{
    private const byte Blank = 1;

    // The complement of each upper-case letter, by its low five bits.
    private static ReadOnlySpan<byte> Complements => "NTVGHNNCDNNMNKNNNNYSAABWNRNNNNNN"u8;

    // What each letter reads as, by its low five bits; a dot marks those that are not bases.
    private static ReadOnlySpan<byte> Readings => ".ABCD..GH..K.MN...RSTTVWNY......"u8;

    [MethodImpl(Jit.Inline)]
    public static byte Complement(byte letter) => Complements[letter & 31];

    /// <summary>Writes the reverse complement of upper-case IUPAC letters.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ReverseComplement(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        destination = destination[..source.Length];
        fixed (byte* from = source.Overlaps(destination) ? source.ToArray() : source, to = destination, table = Complements)
        {
            Vector128<byte> low = Vector128.Load(table), high = Vector128.Load(table + 16);
            int length = source.Length, i = 0;
            for (; length >= 16 && i < length; i += 16)
            {
                i = Math.Min(i, length - 16);
                Vector128<byte> letters = Vector128.Shuffle(
                    Vector128.Load(from + length - i - 16), Vector128.Create((byte)15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
                Vector128<byte> column = letters & Vector128.Create((byte)15);
                Vector128<byte> isLow = Vector128.Equals(letters & Vector128.Create((byte)16), Vector128<byte>.Zero);
                Vector128.ConditionalSelect(isLow, Vector128.ShuffleNative(low, column), Vector128.ShuffleNative(high, column)).Store(to + i);
            }

            for (; i < length; i++)
            {
                to[i] = table[from[length - 1 - i] & 31];
            }
        }
    }

    /// <summary>Whether the text holds only A, C, G, T and N in upper case, and so needs no normalising.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> text, VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => IsPlain<Simd512<byte>, Vector512<byte>>(text),
        VectorWidth.Bits256 => IsPlain<Simd256<byte>, Vector256<byte>>(text),
        _ => IsPlain<Simd128<byte>, Vector128<byte>>(text),
    };

    /// <summary>
    /// Copies bases in upper case, with T for U and N for X and '-', and drops blanks and line ends. It stops at any
    /// other byte and returns how many it took. The destination is other memory, at least as long as the text.
    /// </summary>
    public static int Normalise(ReadOnlySpan<byte> text, Span<byte> destination, out int written, VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => Normalise<Simd512<byte>, Vector512<byte>>(text, destination[..text.Length], out written),
        VectorWidth.Bits256 => Normalise<Simd256<byte>, Vector256<byte>>(text, destination[..text.Length], out written),
        _ => Normalise<Simd128<byte>, Vector128<byte>>(text, destination[..text.Length], out written),
    };

    /// <summary>The error for a byte that <see cref="Normalise"/> stopped at, after so many bases.</summary>
    public static InvalidDataException NotABase(byte letter, long basesBefore)
    {
        string hint = char.IsAsciiLetter((char)letter) || letter == '*' ? " Is this protein?" : "";
        return new InvalidDataException($"{Describe(letter)} at base {basesBefore + 1} is not a DNA or RNA letter.{hint}");
    }

    public static string Describe(byte letter) => letter is >= 32 and < 127 ? $"'{(char)letter}'" : $"the byte 0x{letter:X2}";

    [MethodImpl(Jit.Inline)]
    private static ulong OtherBits<TSimd, TVector>(TVector letters)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        // The least of the five differences is zero just where a lane holds one of the letters.
        TVector ac = TSimd.Min(TSimd.Xor(letters, TSimd.Create((byte)'A')), TSimd.Xor(letters, TSimd.Create((byte)'C')));
        TVector gt = TSimd.Min(TSimd.Xor(letters, TSimd.Create((byte)'G')), TSimd.Xor(letters, TSimd.Create((byte)'T')));
        TVector least = TSimd.Min(TSimd.Min(ac, gt), TSimd.Xor(letters, TSimd.Create((byte)'N')));
        return TSimd.EqualBits(least, TSimd.Create(0)) ^ (ulong.MaxValue >> (64 - TSimd.Lanes));
    }

    [MethodImpl(Jit.Hot)]
    private static bool IsPlain<TSimd, TVector>(ReadOnlySpan<byte> text)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        fixed (byte* from = text)
        {
            int i = 0;
            while (text.Length >= TSimd.Lanes && i < text.Length && OtherBits<TSimd, TVector>(TSimd.Load(from + (i = Math.Min(i, text.Length - TSimd.Lanes)))) == 0)
            {
                i += TSimd.Lanes;
            }

            while (i < text.Length && (char)from[i] is 'A' or 'C' or 'G' or 'T' or 'N')
            {
                i++;
            }

            return i == text.Length;
        }
    }

    // Each step stores a whole vector and keeps the lanes before the first unusual byte, which is then read alone.
    // The output never runs ahead of the input, so the store stays inside the destination.
    [MethodImpl(Jit.Hot)]
    private static int Normalise<TSimd, TVector>(ReadOnlySpan<byte> text, Span<byte> destination, out int written)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        fixed (byte* from = text, to = destination)
        {
            nint read = 0, count = 0, length = text.Length;
            while (read < length)
            {
                if (read + TSimd.Lanes <= length)
                {
                    TVector upper = TSimd.And(TSimd.Load(from + read), TSimd.Create(0xDF));
                    upper = TSimd.SelectEqual(upper, TSimd.Create((byte)'U'), TSimd.Create((byte)'T'), upper);
                    TSimd.Store(upper, to + count);
                    ulong others = OtherBits<TSimd, TVector>(upper);
                    int usual = others == 0 ? TSimd.Lanes : BitOperations.TrailingZeroCount(others);
                    read += usual;
                    count += usual;
                    if (others == 0)
                    {
                        continue;
                    }
                }

                byte reading = Reading(from[read]);
                if (reading == '.')
                {
                    break;
                }

                if (reading != Blank)
                {
                    to[count++] = reading;
                }

                read++;
            }

            written = (int)count;
            return (int)read;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static byte Reading(byte letter) =>
        letter == '\n' ? Blank
        : letter is >= 64 and < 128 ? Readings[letter & 31]
        : (char)letter is '\r' or ' ' or '\t' ? Blank
        : (byte)(letter == '-' ? 'N' : '.');
}
