using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Checks a CIGAR from a file and adds it up. Damage throws <see cref="InvalidDataException"/>.</summary>
internal readonly struct CigarTotals
{
    private const int LongestOperation = (1 << 28) - 1;

    [MethodImpl(Jit.Hot)]
    public CigarTotals(ReadOnlySpan<uint> operations)
    {
        int start = 0, end = operations.Length;
        while (start < end && Cigar.Kind(operations[start]) is Cigar.SoftClip or Cigar.HardClip)
        {
            ClippedBefore += Cigar.Length(operations[start++]);
        }

        while (end > start && Cigar.Kind(operations[end - 1]) is Cigar.SoftClip or Cigar.HardClip)
        {
            end--;
        }

        Aligned = start..end;
        Span<long> sums = stackalloc long[16];
        sums.Clear();
        long total = 0;
        for (int i = 0; i < operations.Length; i++)
        {
            uint kind = Cigar.Kind(operations[i]);
            if (kind > Cigar.Mismatch || (kind is Cigar.SoftClip or Cigar.HardClip && i >= start && i < end))
            {
                throw new InvalidDataException("the CIGAR has an unknown operation, or a clip in its middle.");
            }

            sums[(int)kind] += Cigar.Length(operations[i]);
            total += Cigar.Length(operations[i]);
            GapCount += kind is Cigar.Insertion or Cigar.Deletion ? 1 : 0;
        }

        if (total > int.MaxValue)
        {
            throw new InvalidDataException("the CIGAR covers more than 2^31 bases.");
        }

        Pairs = (int)(sums[(int)Cigar.Match] + sums[(int)Cigar.Equal] + sums[(int)Cigar.Mismatch]);
        Mismatches = sums[(int)Cigar.Match] == 0 ? (int)sums[(int)Cigar.Mismatch] : null;
        GapBases = (int)(sums[(int)Cigar.Insertion] + sums[(int)Cigar.Deletion]);
        ReadSpan = Pairs + (int)sums[(int)Cigar.Insertion];
        TargetSpan = Pairs + (int)(sums[(int)Cigar.Deletion] + sums[(int)Cigar.Skip]);
        StoredBases = ReadSpan + (int)sums[(int)Cigar.SoftClip];
        ReadLength = StoredBases + (int)sums[(int)Cigar.HardClip];
    }

    /// <summary>The operations between the clips.</summary>
    public Range Aligned { get; }

    public int ClippedBefore { get; }

    /// <summary>Columns with a base on both sides.</summary>
    public int Pairs { get; }

    /// <summary>Known only if the CIGAR uses = and X throughout.</summary>
    public int? Mismatches { get; }

    public int GapCount { get; }

    public int GapBases { get; }

    public int ReadSpan { get; }

    public int TargetSpan { get; }

    /// <summary>The read's bases but for the hard-clipped ones.</summary>
    public int StoredBases { get; }

    public int ReadLength { get; }

    /// <summary>Replaces the content of <paramref name="operations"/> with those of a CIGAR's text.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Parse(ReadOnlySpan<byte> text, Buffer<uint> operations)
    {
        operations.Clear();
        long length = -1;
        foreach (byte letter in text)
        {
            if (char.IsAsciiDigit((char)letter) && length <= LongestOperation)
            {
                length = (10 * Math.Max(length, 0)) + letter - '0';
                continue;
            }

            int kind = letter == 'M' ? 0 : Cigar.Letters.IndexOf(letter);
            if (kind < 0 || length is < 0 or > LongestOperation)
            {
                throw NotACigar(text);
            }

            operations.Add(Cigar.Pack((uint)kind, (int)length));
            length = -1;
        }

        if (length >= 0)
        {
            throw NotACigar(text);
        }
    }

    private static InvalidDataException NotACigar(ReadOnlySpan<byte> text) => new($"'{Fields.Show(text)}' is not a CIGAR.");
}
