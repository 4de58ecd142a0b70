using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Builds deflate's canonical prefix codes (RFC 1951, section 3.2.2).</summary>
internal static unsafe class HuffmanCode
{
    private const int SymbolBits = 9;
    private const int MostSymbols = 288;

    /// <summary>
    /// Replaces each symbol's count by its code: the bits in the order of writing, shifted left by eight, then
    /// their number. Unused symbols stay 0, except that a code always has two symbols, so that it is complete.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Build(uint* symbols, int symbolCount, int longest)
    {
        uint* leaves = stackalloc uint[MostSymbols];
        int used = 0;
        for (int symbol = 0; symbol < symbolCount; symbol++)
        {
            leaves[used] = (symbols[symbol] << SymbolBits) | (uint)symbol;
            used += symbols[symbol] == 0 ? 0 : 1;
        }

        for (uint symbol = 0; used < 2; symbol++)
        {
            leaves[used] = (1 << SymbolBits) | symbol;
            used += symbols[symbol] == 0 ? 1 : 0;
        }

        new Span<uint>(leaves, used).Sort();
        int* depths = stackalloc int[2 * MostSymbols];

        // Raising the rarest counts flattens the tree, at the latest when all are equal.
        for (uint floor = 1; FindDepths(leaves, used, floor, depths) > longest;)
        {
            floor *= 4;
        }

        uint* nextCode = stackalloc uint[17];
        new Span<uint>(nextCode, 17).Clear();
        for (int leaf = 0; leaf < used; leaf++)
        {
            symbols[leaves[leaf] & ((1 << SymbolBits) - 1)] = (uint)depths[leaf];
            nextCode[depths[leaf] + 1]++;
        }

        for (int length = 2; length <= longest; length++)
        {
            nextCode[length] = (nextCode[length - 1] + nextCode[length]) << 1;
        }

        for (int symbol = 0; symbol < symbolCount; symbol++)
        {
            int length = (int)symbols[symbol];
            if (length > 0)
            {
                symbols[symbol] |= (Reverse16(nextCode[length]++) >> (16 - length)) << 8;
            }
        }
    }

    /// <summary>Huffman's algorithm on sorted leaves, whose parents arise in order of weight too. Returns the greatest depth.</summary>
    [MethodImpl(Jit.Hot)]
    private static int FindDepths(uint* leaves, int count, uint floor, int* depths)
    {
        uint* weights = stackalloc uint[2 * MostSymbols];
        for (int i = 0; i < count; i++)
        {
            weights[i] = Math.Max(leaves[i] >> SymbolBits, floor);
        }

        // At first, depths holds each node's parent.
        int root = (2 * count) - 2;
        for (int leaf = 0, inner = count, parent = count; parent <= root; parent++)
        {
            weights[parent] = 0;
            for (int side = 0; side < 2; side++)
            {
                int child = leaf < count && (inner == parent || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
                weights[parent] += weights[child];
                depths[child] = parent;
            }
        }

        depths[root] = 0;
        for (int node = root - 1; node >= 0; node--)
        {
            depths[node] = depths[depths[node]] + 1;
        }

        return depths[0];
    }

    [MethodImpl(Jit.Inline)]
    public static uint Reverse16(uint bits)
    {
        bits = ((bits & 0x5555) << 1) | ((bits >> 1) & 0x5555);
        bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
        bits = ((bits & 0x0F0F) << 4) | ((bits >> 4) & 0x0F0F);
        return ((bits & 0xFF) << 8) | (bits >> 8);
    }
}
