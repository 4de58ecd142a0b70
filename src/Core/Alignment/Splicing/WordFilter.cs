using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Alignment;

/// <summary>
/// Finds where a contig shares a word of eight bases with a few dozen read bases. Such a word is two bytes of the
/// packed reference, so a long intron is passed over without being unpacked. It looks at every second base, and so
/// never misses an exact match of nine.
/// </summary>
internal sealed unsafe class WordFilter(PackedReference reference)
{
    public const int WordLength = 8;

    private const int BasesPerByte = 4;

    private readonly Buffer<byte> isWanted = new();
    private readonly Buffer<ushort> words = new();

    /// <summary>Takes the words of some read bases, as the reference's own strand would spell them.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(Locus locus, int query, int count)
    {
        if (isWanted.Count == 0)
        {
            isWanted.Cleared(ushort.MaxValue + 1);
        }

        foreach (ushort old in words.Span)
        {
            isWanted[old] = 0;
        }

        words.Clear();
        byte* bases = locus.IsMirrored ? locus.Mirror.Query - query - count : locus.Query + query;
        for (int n = 0, word = 0; n < count; n++)
        {
            // Bits 1 and 2 of a letter are its packed code, and the first base of a word lies lowest.
            word = (word >> 2) | ((bases[n] & 6) << 13);
            if (n >= WordLength - 1)
            {
                words.Add((ushort)word);
                isWanted[word] = 1;
            }
        }
    }

    /// <summary>
    /// Where the first shared word from a position on starts, or else the end. It may lie 3 bases before.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Next(Locus locus, int from, int end)
    {
        // On a circular contig the positions go round and round, so each pass goes as far as the origin.
        int length = reference.Contigs[locus.Contig].Length;
        while (from < end)
        {
            int onContig = PackedReference.Wrap(locus.IsMirrored ? -from - 1 : from, length);
            int count = Math.Min(end - from, locus.IsMirrored ? onContig + 1 : length - onContig);
            long position = reference.StartOf(locus.Contig) + onContig;
            int passed = locus.IsMirrored ? PassLeftwards(position + 1, count) : PassRightwards(position, count);
            from += passed;
            if (passed < count)
            {
                return from;
            }
        }

        return end;
    }

    [MethodImpl(Jit.Hot)]
    private int PassRightwards(long start, int count)
    {
        byte* wanted = isWanted.Pointer;
        byte* packed = reference.Bases.Pointer;
        long last = (start + count - WordLength) / BasesPerByte;
        for (long at = start / BasesPerByte; at <= last; at++)
        {
            if (HasWord(wanted, packed + at))
            {
                return (int)((at * BasesPerByte) - start);
            }
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private int PassLeftwards(long end, int count)
    {
        byte* wanted = isWanted.Pointer;
        byte* packed = reference.Bases.Pointer;
        long last = (end - count) / BasesPerByte;
        for (long at = (end - WordLength) / BasesPerByte; at >= last; at--)
        {
            if (HasWord(wanted, packed + at))
            {
                return (int)(end - (at * BasesPerByte) - WordLength - 2);
            }
        }

        return count;
    }

    /// <summary>Whether a wanted word starts at the first or the third base of a byte.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool HasWord(byte* wanted, byte* packed)
    {
        uint bases = Unsafe.ReadUnaligned<uint>(packed);
        return (wanted[(ushort)bases] | wanted[(ushort)(bases >> 4)]) != 0;
    }
}
