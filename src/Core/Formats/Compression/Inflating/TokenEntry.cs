using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// What a symbol of deflate means (RFC 1951, section 3.2.5), in one word. A token is a literal byte, or a match: the
/// length and the distance of a repeat. From the lowest bit up, an entry holds the bits that the symbol takes with
/// its extra bits (8), those of its code alone (6), two flags, and the least value that it stands for (16).
/// </summary>
internal static class TokenEntry
{
    public const int EndOfBlock = 256;
    public const int LongestMatch = 258;

    public const uint Literal = 0x8000;

    /// <summary>Marks the end of a block, an invalid symbol, and in a table a code that is too long for it.</summary>
    public const uint Rare = 0x4000;

    /// <summary>By symbol, with <see cref="PrefixCode.NoSymbol"/>.</summary>
    public static uint[] LiteralsAndLengths { get; } = Tabulate(symbol => symbol switch
    {
        < EndOfBlock => Of(symbol, 0) | Literal,
        EndOfBlock or > 285 => Rare,
        < 265 => Of(symbol - 254, 0),
        < 285 => Of(3 + ((4 + ((symbol - 261) % 4)) << ((symbol - 261) / 4)), (symbol - 261) / 4),
        285 => Of(LongestMatch, 0),
    });

    /// <inheritdoc cref="LiteralsAndLengths"/>
    public static uint[] Distances { get; } = Tabulate(symbol => symbol switch
    {
        < 2 => Of(1 + symbol, 0),
        < 30 => Of(1 + ((2 + (symbol % 2)) << ((symbol / 2) - 1)), (symbol / 2) - 1),
        _ => Rare,
    });

    public static uint WithCodeLength(uint meaning, int length) => meaning + (uint)(length + (length << 8));

    [MethodImpl(Jit.Inline)]
    public static int BitCount(uint entry) => (byte)entry;

    /// <param name="bits">The input, from the symbol's first bit.</param>
    [MethodImpl(Jit.Inline)]
    public static uint Value(uint entry, ulong bits)
    {
        uint own = Bmi2.IsSupported
            ? Bmi2.ZeroHighBits((uint)bits, entry)
            : (uint)bits & ~(uint.MaxValue << (int)entry);
        return (entry >> 16) + (own >> (int)(entry >> 8));
    }

    private static uint Of(int least, int extraBits) => (uint)((least << 16) | extraBits);

    private static uint[] Tabulate(Func<int, uint> meaning)
    {
        uint[] entries = new uint[PrefixCode.NoSymbol + 1];
        for (int symbol = 0; symbol < entries.Length; symbol++)
        {
            entries[symbol] = meaning(symbol);
        }

        return entries;
    }
}
