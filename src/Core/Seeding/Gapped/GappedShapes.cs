using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Seeding;

/// <summary>
/// GraphMap's two gapped seeds, 6-1-6 and 4-1-4-1-4, each of twelve bases. Both take a word of 2-bit codes with
/// the first base lowest. The reference skips one base at each gap. A read skips none, one or two, which
/// forgives a deletion, a mismatch or an insertion there.
/// </summary>
internal static class GappedShapes
{
    public const int KeyCount = 1 << 24;

    /// <summary>The bases in a word: the span of the longest form.</summary>
    public const int WordLength = 16;

    [MethodImpl(Jit.Inline)]
    public static int SixSix(uint word, int skip) => (int)((word & 0xFFF) | ((word >> (2 * skip)) & 0xFFF000));

    [MethodImpl(Jit.Inline)]
    public static int FourFourFour(uint word, int firstSkip, int secondSkip) =>
        (int)((word & 0xFF) | ((word >> (2 * firstSkip)) & 0xFF00) | ((word >> (2 * (firstSkip + secondSkip))) & 0xFF0000));
}

/// <summary>The last <see cref="GappedShapes.WordLength"/> bases of a sequence.</summary>
internal struct RollingWord
{
    private int length;

    public uint Value { get; private set; }

    /// <summary>Returns whether the word holds only A, C, G and T.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Push(byte letter)
    {
        Value = (Value >> 2) | ((uint)QuickCode.Of(letter) << 30);
        length = (length + 1) & QuickCode.PlainMask(letter);
        return length >= GappedShapes.WordLength;
    }
}
