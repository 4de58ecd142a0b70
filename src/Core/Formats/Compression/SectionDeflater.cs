using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Match = Syncmers.Formats.MatchFinder.Match;

namespace Syncmers.Formats;

/// <summary>
/// Deflate (RFC 1951) for data whose sections are known. A long read's CIGAR, bases and qualities use different
/// bytes and hold few useful copies. zlib mixes them under one Huffman table and makes up for it with a slow search;
/// a table for each section gets the same size with hardly any search.
/// </summary>
internal sealed unsafe class SectionDeflater
{
    private const int EndOfBlock = 256;
    private const int LiteralSymbols = 286;
    private const int DistanceSymbols = 30;
    private const int LengthSymbols = 19;

    // One less than deflate allows, so that four codes fit between flushes.
    private const int LongestCode = 14;

    // More than the tables of a block can take.
    private const int HeaderRoom = 512;

    private readonly MatchFinder finder = new();
    private readonly Buffer<byte> output = new();

    private static ReadOnlySpan<byte> LengthOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>Compresses [start, end), of 1 to 65,535 bytes, as one stream. The result lasts until the next call.</summary>
    /// <param name="sections">The first ends after <paramref name="start"/>, and the last at or after <paramref name="end"/>.</param>
    public ReadOnlySpan<byte> Deflate(byte* data, int start, int end, ReadOnlySpan<Section> sections)
    {
        int count = 1;
        while (sections[count - 1].End < end)
        {
            count++;
        }

        // A match of three bytes takes at most 46 bits, so no byte takes more than two.
        var bits = new BitWriter(output.Reset((2 * (end - start)) + (count * HeaderRoom)));
        finder.StartMember();
        int from = 0;
        foreach (Section section in sections[..count])
        {
            int to = Math.Min(section.End, end) - start;
            if (section.Repeats)
            {
                finder.FindRepeats(data + start, from, to);
            }
            else
            {
                finder.FindRuns(data + start, from, to);
            }

            PutBlock(data + start, from, to, last: to == end - start, ref bits);
            from = to;
        }

        return new ReadOnlySpan<byte>(output.Pointer, (int)(bits.End - output.Pointer));
    }

    [MethodImpl(Jit.Inline)]
    private static int LengthSymbol(int length, out int extraBits)
    {
        extraBits = length == 258 ? 0 : Math.Max(BitOperations.Log2((uint)length - 3) - 2, 0);
        return length == 258 ? 285 : 257 + (4 * extraBits) + ((length - 3) >> extraBits);
    }

    [MethodImpl(Jit.Inline)]
    private static int DistanceSymbol(int distance, out int extraBits)
    {
        extraBits = Math.Max(BitOperations.Log2((uint)distance - 1) - 1, 0);
        return (2 * extraBits) + ((distance - 1) >> extraBits);
    }

    /// <summary>Counts in four tables by turns, since a count that waits for its own last increment is slow.</summary>
    [MethodImpl(Jit.Hot)]
    private static void CountLiterals(byte* next, byte* end, ushort* counts)
    {
        for (; next + 4 <= end; next += 4)
        {
            counts[next[0]]++;
            counts[256 + next[1]]++;
            counts[512 + next[2]]++;
            counts[768 + next[3]]++;
        }

        for (; next < end; next++)
        {
            counts[*next]++;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void PutLiterals(byte* next, byte* end, uint* codes, ref BitWriter writer)
    {
        BitWriter bits = writer;
        for (; next + 4 <= end; next += 4)
        {
            bits.Put(codes[next[0]]);
            bits.Put(codes[next[1]]);
            bits.Put(codes[next[2]]);
            bits.Put(codes[next[3]]);
            bits.Flush();
        }

        for (; next < end; next++)
        {
            bits.Put(codes[*next]);
        }

        bits.Flush();
        writer = bits;
    }

    /// <summary>Writes the lengths of both codes, with runs of zeros shortened, under a Huffman code of their own.</summary>
    [MethodImpl(Jit.Hot)]
    private static void PutTables(uint* codes, ref BitWriter bits)
    {
        const int Total = LiteralSymbols + DistanceSymbols;
        uint* lengthCodes = stackalloc uint[LengthSymbols];
        new Span<uint>(lengthCodes, LengthSymbols).Clear();
        byte* symbols = stackalloc byte[Total];
        byte* extras = stackalloc byte[Total];
        int count = 0;
        for (int next = 0; next < Total; count++)
        {
            int zeros = 0;
            while (zeros < 138 && next + zeros < Total && codes[next + zeros] == 0)
            {
                zeros++;
            }

            symbols[count] = (byte)(zeros >= 11 ? 18 : zeros >= 3 ? 17 : codes[next]);
            extras[count] = (byte)(zeros >= 11 ? zeros - 11 : zeros >= 3 ? zeros - 3 : 0);
            lengthCodes[symbols[count]]++;
            next += zeros >= 3 ? zeros : 1;
        }

        HuffmanCode.Build(lengthCodes, LengthSymbols, 7);
        bits.Put(LiteralSymbols - 257, 5);
        bits.Put(DistanceSymbols - 1, 5);
        bits.Put(LengthSymbols - 4, 4);
        foreach (byte symbol in LengthOrder)
        {
            bits.Put((byte)lengthCodes[symbol], 3);
            bits.Flush();
        }

        for (int i = 0; i < count; i++)
        {
            bits.Put(lengthCodes[symbols[i]]);
            bits.Put(extras[i], symbols[i] == 18 ? 7 : symbols[i] == 17 ? 3 : 0);
            bits.Flush();
        }
    }

    [MethodImpl(Jit.Hot)]
    private void PutBlock(byte* data, int start, int end, bool last, ref BitWriter bits)
    {
        uint* codes = stackalloc uint[LiteralSymbols + DistanceSymbols];
        uint* distances = codes + LiteralSymbols;
        ushort* counts = stackalloc ushort[4 * 256];
        new Span<uint>(codes, LiteralSymbols + DistanceSymbols).Clear();
        new Span<ushort>(counts, 4 * 256).Clear();
        int next = start;
        foreach (Match match in finder.Matches.Span)
        {
            CountLiterals(data + next, data + match.Position, counts);
            codes[LengthSymbol(match.Length, out _)]++;
            distances[DistanceSymbol(match.Distance, out _)]++;
            next = match.Position + match.Length;
        }

        CountLiterals(data + next, data + end, counts);
        for (int symbol = 0; symbol < 256; symbol++)
        {
            codes[symbol] = (uint)(counts[symbol] + counts[256 + symbol] + counts[512 + symbol] + counts[768 + symbol]);
        }

        codes[EndOfBlock] = 1;
        HuffmanCode.Build(codes, LiteralSymbols, LongestCode);
        HuffmanCode.Build(distances, DistanceSymbols, LongestCode);

        const int DynamicCodes = 2;
        bits.Put(last ? 1 : 0, 1);
        bits.Put(DynamicCodes, 2);
        PutTables(codes, ref bits);
        next = start;
        foreach (Match match in finder.Matches.Span)
        {
            PutLiterals(data + next, data + match.Position, codes, ref bits);
            bits.Put(codes[LengthSymbol(match.Length, out int extraBits)]);
            bits.Put((match.Length - 3) & ((1 << extraBits) - 1), extraBits);
            bits.Put(distances[DistanceSymbol(match.Distance, out extraBits)]);
            bits.Put((match.Distance - 1) & ((1 << extraBits) - 1), extraBits);
            bits.Flush();
            next = match.Position + match.Length;
        }

        PutLiterals(data + next, data + end, codes, ref bits);
        bits.Put(codes[EndOfBlock]);
        bits.Flush();
    }
}
