using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Finds the copies in a section that are cheaper to refer to than to spell out.</summary>
internal sealed unsafe class MatchFinder
{
    private const int LongestMatch = 258;
    private const int Window = 1 << 15;
    private const int HashBits = 14;

    // By the hash of eight bytes, where in the member they last stood.
    private readonly Buffer<ushort> latest = new(1 << HashBits);

    /// <summary>In order, and not overlapping.</summary>
    public Buffer<Match> Matches { get; } = new();

    public void StartMember() => new Span<ushort>(latest.Pointer, 1 << HashBits).Clear();

    /// <summary>Finds runs of one byte: all of 11 or more, and some of 8 or more.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindRuns(byte* data, int start, int end)
    {
        Matches.Clear();
        for (int next = start, free = start + 1; next + sizeof(ulong) <= end; next += 4)
        {
            if (*(ulong*)(data + next) == data[next] * 0x0101_0101_0101_0101UL)
            {
                free = Take(data, next + 1, 1, free, end, 3);
                next = Math.Max(next, free - 5);
            }
        }
    }

    /// <summary>Finds copies of earlier bytes of the member, greedily, with one probe a position.</summary>
    [MethodImpl(Jit.Hot)]
    public void FindRepeats(byte* data, int start, int end)
    {
        Matches.Clear();
        int shortest = ShortestUsefulMatch(data + start, end - start);
        ushort* table = latest.Pointer;
        for (int next = start, free = start; next + sizeof(ulong) <= end; next++)
        {
            ulong word = *(ulong*)(data + next);
            ushort* slot = table + ((word * 0x9E37_79B9_7F4A_7C15UL) >> (64 - HashBits));
            int earlier = *slot;
            *slot = (ushort)next;
            if (*(ulong*)(data + earlier) == word && next >= free && (uint)(next - earlier - 1) < Window)
            {
                free = Take(data, next, next - earlier, free, end, shortest);
            }
        }
    }

    /// <summary>A match costs about 26 bits, and a literal what the chance of two equal bytes in a sample implies, but at least one bit.</summary>
    private static int ShortestUsefulMatch(byte* data, int length)
    {
        Span<int> counts = stackalloc int[256];
        counts.Clear();
        int sample = Math.Min(length, 256);
        int equalPairs = 1;
        for (int i = 0; i < sample; i++)
        {
            equalPairs += counts[data[i * length / sample]]++;
        }

        int bits = System.Numerics.BitOperations.Log2((uint)(sample * sample / 2 / equalPairs));
        return 26 / Math.Max(bits, 1);
    }

    /// <summary>Extends a copy both ways within [free, end), records it if it is long enough, and returns the first byte left free.</summary>
    [MethodImpl(Jit.Hot)]
    private int Take(byte* data, int position, int distance, int free, int end, int shortest)
    {
        int to = position + new ReadOnlySpan<byte>(data + position, end - position).CommonPrefixLength(new ReadOnlySpan<byte>(data + position - distance, end - position));
        while (position > free && position > distance && data[position - 1] == data[position - 1 - distance])
        {
            position--;
        }

        if (to - position < shortest)
        {
            return free;
        }

        for (int length; (length = Math.Min(to - position, LongestMatch)) >= 3; position += length)
        {
            Matches.Add(new Match(position, length, distance));
        }

        return position;
    }

    public readonly record struct Match(int Position, int Length, int Distance);
}
