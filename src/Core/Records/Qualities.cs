using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>Checks and averages Phred+33 text.</summary>
internal static unsafe class Qualities
{
    public const byte Lowest = (byte)'!';
    public const byte Highest = (byte)'~';

    private static readonly double[] ErrorChances =
        [.. Enumerable.Range(0, 256).Select(letter => Math.Pow(10, (Lowest - letter) / 10.0))];

    /// <summary>The number of wrong bases that the qualities promise: the sum of their error probabilities.</summary>
    [MethodImpl(Jit.Hot)]
    public static double ExpectedErrors(ReadOnlySpan<byte> text)
    {
        // Four sums, so that no addition waits for the one before it.
        double first = 0, second = 0, third = 0, fourth = 0;
        fixed (double* chances = ErrorChances)
        {
            for (; text.Length >= 4; text = text[4..])
            {
                first += chances[text[0]];
                second += chances[text[1]];
                third += chances[text[2]];
                fourth += chances[text[3]];
            }

            foreach (byte letter in text)
            {
                first += chances[letter];
            }
        }

        return first + second + third + fourth;
    }

    /// <summary>The Phred quality of an error rate, rounded so that bases of Q20 average to exactly 20.</summary>
    public static double Mean(double expectedErrors, long bases) =>
        Math.Round(10 * Math.Log10(bases / expectedErrors), 6);

    /// <summary>Throws <see cref="InvalidDataException"/> unless every byte is a quality.</summary>
    public static void Validate(ReadOnlySpan<byte> text)
    {
        int valid = CountValid(text, Machine.BestWidth);
        if (valid < text.Length)
        {
            throw new InvalidDataException($"{Bases.Describe(text[valid])} at quality {valid + 1} is not a quality letter ('!' to '~').");
        }
    }

    public static InvalidDataException WrongLength(int bases, int qualities) =>
        new($"the sequence and the quality differ in length: {bases} bases, {qualities} qualities.");

    /// <summary>The number of qualities that the text starts with.</summary>
    public static int CountValid(ReadOnlySpan<byte> text, VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => CountValid<Simd512<byte>, Vector512<byte>>(text),
        VectorWidth.Bits256 => CountValid<Simd256<byte>, Vector256<byte>>(text),
        _ => CountValid<Simd128<byte>, Vector128<byte>>(text),
    };

    [MethodImpl(Jit.Hot)]
    private static int CountValid<TSimd, TVector>(ReadOnlySpan<byte> text)
        where TSimd : ISimd<TVector, byte>
        where TVector : unmanaged
    {
        fixed (byte* from = text)
        {
            int i = 0;
            for (; text.Length >= TSimd.Lanes && i < text.Length; i += TSimd.Lanes)
            {
                i = Math.Min(i, text.Length - TSimd.Lanes);
                TVector letters = TSimd.Load(from + i);
                TVector clamped = TSimd.Min(TSimd.Max(letters, TSimd.Create(Lowest)), TSimd.Create(Highest));
                if (TSimd.EqualBits(letters, clamped) != ulong.MaxValue >> (64 - TSimd.Lanes))
                {
                    break;
                }
            }

            while (i < text.Length && from[i] is >= Lowest and <= Highest)
            {
                i++;
            }

            return i;
        }
    }
}
