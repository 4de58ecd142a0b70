using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// The functions of a word's code: two bits a base, ACGT as 0 to 3, the first base highest.
/// Saved indexes depend on every constant here, and docs/schemes.md publishes them.
/// </summary>
internal static class KmerHash
{
    private const ulong Salt = 0x2545F491;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const ulong DownsampleMultiplier = 0x9E3779B97F4A7C15;

    /// <summary>The hash that names a seed. No two k-mers of up to 32 bases share one.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Of(ulong code)
    {
        ulong x = (code + Salt) * FirstMultiplier;
        x = (x ^ (x >> 32)) * SecondMultiplier;
        return x ^ (x >> 32);
    }

    [MethodImpl(Jit.Inline)]
    public static ulong Of(UInt128 code) => Of(Fold(code));

    [MethodImpl(Jit.Inline)]
    public static Vector512<ulong> Of(Vector512<ulong> codes)
    {
        Vector512<ulong> x = (codes + Vector512.Create(Salt)) * FirstMultiplier;
        x = (x ^ (x >> 32)) * SecondMultiplier;
        return x ^ (x >> 32);
    }

    /// <summary>The limit for <see cref="Survives"/> that keeps one seed in <paramref name="rate"/>.</summary>
    public static ulong DownsampleLimit(double rate) => Share(ulong.MaxValue, rate);

    /// <summary>Multiplies once more, so that the survivors' hashes stay uniform in their high bits and in their low.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool Survives(ulong hash, ulong limit) => hash * DownsampleMultiplier <= limit;

    [MethodImpl(Jit.Inline)]
    public static Vector512<ulong> Survives(Vector512<ulong> hashes, Vector512<ulong> limit) => Vector512.LessThanOrEqual(hashes * DownsampleMultiplier, limit);

    /// <summary>The last of the lowest 1/<paramref name="divisor"/> of the values from 0 to <paramref name="largest"/>.</summary>
    public static ulong Share(ulong largest, double divisor) => divisor == 1 ? largest : (ulong)Math.Ceiling((largest + 1.0) / divisor) - 1;

    /// <summary>The narrowest lane that holds a word of this length.</summary>
    [MethodImpl(Jit.Inline)]
    public static int LaneBits(int length) => length <= 8 ? 16 : length <= 16 ? 32 : 64;

    [MethodImpl(Jit.Inline)]
    public static int RankBits(int length, KmerOrder order) => order == KmerOrder.Lex ? 2 * length : LaneBits(length);

    [MethodImpl(Jit.Inline)]
    public static (ulong First, ulong Second) RankMultipliers(int laneBits) => laneBits switch
    {
        16 => (0x9E3B, 0x6C8D),
        32 => (0x85EBCA6B, 0xC2B2AE35),
        _ => (0xFF51AFD7ED558CCD, 0xC4CEB9FE1A85EC53),
    };

    /// <summary>Where a word stands in the order. The hashed order is a bijection of the lane that puts poly-A last.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Rank(UInt128 code, int length, KmerOrder order)
    {
        int bits = LaneBits(length);
        return order == KmerOrder.Lex ? (ulong)code : Scramble(Fold(code), bits) ^ (ulong.MaxValue >> (64 - bits));
    }

    [MethodImpl(Jit.Inline)]
    private static ulong Fold(UInt128 code) => (ulong)(code >> 64) is not 0 and ulong high ? (ulong)code ^ Scramble(high, 64) : (ulong)code;

    [MethodImpl(Jit.Inline)]
    private static ulong Scramble(ulong x, int bits)
    {
        (ulong first, ulong second) = RankMultipliers(bits);
        ulong lane = ulong.MaxValue >> (64 - bits);
        x = (x * first) & lane;
        return ((x ^ (x >> (bits / 2))) * second) & lane;
    }
}
