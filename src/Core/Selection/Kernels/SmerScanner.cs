using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>Finds the smallest s-mer of one k-mer at a time: for circular syncmers, and for showing a syncmer scheme at work.</summary>
internal sealed class SmerScanner
{
    private readonly SelectionScheme scheme;
    private readonly UInt128 smerMask;
    private readonly UInt128[] leadingComplements = new UInt128[4];
    private readonly ulong listed;

    /// <param name="scheme">A syncmer scheme.</param>
    public SmerScanner(SelectionScheme scheme)
    {
        this.scheme = scheme;
        smerMask = (UInt128.One << (2 * scheme.S)) - 1;
        for (int code = 0; code < 4; code++)
        {
            leadingComplements[code] = (UInt128)(3 - code) << (2 * (scheme.S - 1));
        }

        foreach (int position in scheme.Positions)
        {
            listed |= 1UL << (position - 1);
        }
    }

    /// <summary>
    /// Where the s-mer that decides starts in <paramref name="kmer"/>, from 0. It is the first smallest one on the
    /// strand that the scheme reads; under strand=smer, a listed position wins a tie. A circular s-mer may wrap
    /// around the end of the k-mer, or of its prefix.
    /// </summary>
    /// <param name="kmer">k upper-case letters of ACGT, already compressed if the scheme has hpc.</param>
    /// <param name="isReverse">Whether the scheme read the k-mer's reverse complement.</param>
    public int Locate(ReadOnlySpan<byte> kmer, out bool isReverse)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(kmer.Length, scheme.K);
        UInt128 ahead = 0, back = 0;
        for (int i = 0; i < kmer.Length; i++)
        {
            ahead = (ahead << 2) | (uint)"ACGT"u8.IndexOf(kmer[i]);
            back = (back << 2) | (uint)"TGCA"u8.IndexOf(kmer[^(i + 1)]);
        }

        bool readsOther = !scheme.Circular && (KmerHash.Of(UInt128.Min(ahead, back)) & 1) == 1;
        isReverse = scheme.Strand == StrandMode.Kmer && (back < ahead) != readsOther;
        int length = scheme.RuleLength, unread = scheme.K - length;
        int offset = Smallest((isReverse ? back : ahead) >> (2 * unread));
        return isReverse ? unread + (((2 * length) - scheme.S - offset) % length) : offset;
    }

    /// <summary>Whether the code of a k-mer, or of its prefix, has its smallest s-mer at a listed position.</summary>
    public bool Selects(UInt128 word) => ((listed >> Smallest(word)) & 1) != 0;

    [MethodImpl(Jit.Hot)]
    private int Smallest(UInt128 word)
    {
        int s = scheme.S, length = scheme.RuleLength, count = scheme.SmerCount, best = 0;
        KmerOrder order = scheme.Order;
        bool canonical = scheme.Strand == StrandMode.Smer;
        UInt128 whole = word << (128 - (2 * length)), unread = whole, ahead = 0, back = 0;
        ulong least = ulong.MaxValue;
        for (int offset = 1 - s; offset < count; offset++)
        {
            uint code = (uint)(unread >> 126);
            unread = offset + s == length ? whole : unread << 2;
            ahead = ((ahead << 2) | code) & smerMask;
            back = (back >> 2) | leadingComplements[code];
            if (offset >= 0)
            {
                ulong rank = KmerHash.Rank(canonical && back < ahead ? back : ahead, s, order);
                if (rank < least || (rank == least && canonical && ((listed >> offset) & ~(listed >> best) & 1) != 0))
                {
                    (least, best) = (rank, offset);
                }
            }
        }

        return best;
    }
}
