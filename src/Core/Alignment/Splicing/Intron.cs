using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>An intron, with the score of its two sites less the cost of its length.</summary>
internal readonly record struct Intron(int Start, int End, int Score, bool IsKnown = false)
{
    /// <summary>A shorter gap is a deletion.</summary>
    public const int MinLength = 20;

    /// <summary>Nearly every real intron scores at least this.</summary>
    public const int Fair = -36;

    /// <summary>
    /// The most that two sites count for or against an intron. Every long intron holds decoys that score more, and a
    /// join that lacks one site, as a viral leader's does, mostly lacks the other too.
    /// </summary>
    public const int GoodSites = 36;

    public int Length => End - Start;

    /// <summary>
    /// How unlikely an intron is before its bases are seen, in half bits. One place in about 130 has one, each
    /// doubling of length from 64 to 8,192 holds about a sixth of them, and beyond those they get rarer.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int CostOf(int length)
    {
        const int AnyLength = 19;
        const int UsualShortest = 64;
        const float UsualLongest = 8192;
        float choices = Math.Max(UsualShortest, length) * Math.Max(1, length / UsualLongest);
        return AnyLength + (int)(2 * MathF.Log2(choices)) + (Math.Max(0, UsualShortest - length) / 2);
    }

    public Intron Mirrored() => this with { Start = -End, End = -Start };
}
