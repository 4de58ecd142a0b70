using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// The two prefix codes of a deflate block, and the block header that gives them (RFC 1951, section 3.2.7).
/// </summary>
internal sealed class BlockCodes
{
    private const int MostLiteralsAndLengths = 286;
    private const int MostDistances = 30;

    private readonly PrefixCode codeOfLengths = new();

    public PrefixCode LiteralsAndLengths { get; } = new();

    public PrefixCode Distances { get; } = new();

    private static ReadOnlySpan<byte> HeaderOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>The codes of a block that brings none (section 3.2.6).</summary>
    public void SetFixed()
    {
        Span<byte> lengths = stackalloc byte[PrefixCode.MostSymbols];
        lengths.Fill(8);
        lengths[144..256].Fill(9);
        lengths[256..280].Fill(7);
        LiteralsAndLengths.TrySet(lengths);
        lengths.Fill(5);
        Distances.TrySet(lengths[..32]);
    }

    /// <summary>Reads the codes that follow a block's first three bits. False if they are not valid.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryRead(StoredBits input)
    {
        int literalCount = 257 + (int)input.Take(5);
        int distanceCount = 1 + (int)input.Take(5);
        int headerCount = 4 + (int)input.Take(4);
        Span<byte> headerLengths = stackalloc byte[HeaderOrder.Length];
        headerLengths.Clear();
        foreach (byte symbol in HeaderOrder[..headerCount])
        {
            headerLengths[symbol] = (byte)input.Take(3);
        }

        Span<byte> lengths = stackalloc byte[literalCount + distanceCount];
        return literalCount <= MostLiteralsAndLengths && distanceCount <= MostDistances
            && codeOfLengths.TrySet(headerLengths)
            && TryReadLengths(input, lengths)
            && lengths[TokenEntry.EndOfBlock] > 0
            && LiteralsAndLengths.TrySet(lengths[..literalCount])
            && Distances.TrySet(lengths[literalCount..]);
    }

    [MethodImpl(Jit.Hot)]
    private bool TryReadLengths(StoredBits input, Span<byte> lengths)
    {
        for (int done = 0; done < lengths.Length;)
        {
            int symbol = codeOfLengths.Take(input);
            (int length, int times) = symbol switch
            {
                < 16 => (symbol, 1),
                16 when done > 0 => (lengths[done - 1], 3 + (int)input.Take(2)),
                17 => (0, 3 + (int)input.Take(3)),
                18 => (0, 11 + (int)input.Take(7)),
                _ => (0, int.MaxValue),
            };
            if (times > lengths.Length - done)
            {
                return false;
            }

            lengths.Slice(done, times).Fill((byte)length);
            done += times;
        }

        return true;
    }
}
