using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Decodes one of deflate's canonical prefix codes (RFC 1951, section 3.2.2).</summary>
internal sealed class PrefixCode
{
    public const int MostSymbols = 288;

    /// <summary>What bits decode to that are no symbol's code.</summary>
    public const int NoSymbol = MostSymbols;

    private const int LongestCode = 15;

    private readonly int[] countOfLength = new int[LongestCode + 1];

    // By the length of their code, and then by value: the order of their codes.
    private readonly short[] symbols = new short[MostSymbols];

    /// <summary>
    /// Takes the length of each symbol's code, where 0 means that it has none. The codes must use up all patterns of
    /// bits. As in zlib, a single code of one bit is accepted too, and so is no code at all.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool TrySet(ReadOnlySpan<byte> lengths)
    {
        Array.Clear(countOfLength);
        foreach (byte length in lengths)
        {
            countOfLength[length]++;
        }

        Span<int> next = stackalloc int[LongestCode + 1];
        int unusedPatterns = 1;
        int used = 0;
        for (int length = 1; length <= LongestCode; length++)
        {
            next[length] = used;
            used += countOfLength[length];
            unusedPatterns = (2 * unusedPatterns) - countOfLength[length];
        }

        if (unusedPatterns != 0 && (used > 1 || used != countOfLength[1]))
        {
            return false;
        }

        for (short symbol = 0; symbol < lengths.Length; symbol++)
        {
            if (lengths[symbol] > 0)
            {
                symbols[next[lengths[symbol]]++] = symbol;
            }
        }

        return true;
    }

    /// <summary>Takes one symbol, a bit at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public int Take(StoredBits input)
    {
        ulong bits = input.Peek();
        int shorter = 0;

        // The bits so far, less the first code of their length.
        int rank = 0;
        for (int length = 1; length <= LongestCode; length++, bits >>= 1)
        {
            rank = (2 * rank) + (int)(bits & 1);
            int count = countOfLength[length];
            if (rank < count)
            {
                input.Position += length;
                return symbols[shorter + rank];
            }

            rank -= count;
            shorter += count;
        }

        input.Position++;
        return NoSymbol;
    }

    /// <summary>
    /// Writes the entry of each symbol whose code is short enough, at every index that starts with that code.
    /// </summary>
    /// <param name="meanings">Each symbol's entry, as if its code had no bits.</param>
    [MethodImpl(Jit.Hot)]
    public void FillTable(Span<uint> table, ReadOnlySpan<uint> meanings)
    {
        table[0] = TokenEntry.Rare;
        uint code = 0;
        int next = 0;
        for (int length = 1, size = 1; size < table.Length; length++, size *= 2, code *= 2)
        {
            table[..size].CopyTo(table[size..]);
            for (int end = next + countOfLength[length]; next < end; next++, code++)
            {
                int index = (int)(HuffmanCode.Reverse16(code) >> (16 - length));
                table[index] = TokenEntry.WithCodeLength(meanings[symbols[next]], length);
            }
        }
    }
}
