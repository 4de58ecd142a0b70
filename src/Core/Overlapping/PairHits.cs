using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>The hits of one read on one strand of another.</summary>
internal struct Pair
{
    /// <summary>Twice the other read's number, plus one for its reverse strand.</summary>
    public uint Key;
    public int FirstHit;
    public int HitCount;

    public readonly int Target => (int)(Key >> 1);

    public readonly bool IsReverse => (Key & 1) != 0;
}

/// <summary>A seed's position on one read, and on the other, where it is negated for the reverse strand.</summary>
internal struct PairHit
{
    public int Own;
    public int Other;
}

/// <summary>
/// Sorts one read's hits by the read and strand that they lie on, with one count and one move for each. Seeds come in the
/// order of their positions, so each pair's hits are ready for chaining.
/// </summary>
/// <param name="minHits">The proposed hits that make a pair.</param>
internal sealed unsafe class PairHits(int readCount, int minHits)
{
    // By key: a count of hits, or where the next one goes. All 0 between calls.
    private readonly int[] tallies = new int[2 * readCount];
    private readonly HitList proposed = new();
    private readonly HitList withheld = new();
    private readonly Buffer<uint> seen = new();
    private readonly Buffer<long> keys = new();
    private readonly Buffer<PairHit> hits = new();

    /// <summary>In the order of their keys. The caller may remove some.</summary>
    public Buffer<Pair> Pairs { get; } = new();

    public PairHit* HitsOf(in Pair pair) => hits.Pointer + pair.FirstHit;

    /// <summary>Lists the pairs that the seeds propose often enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void Propose(Buffer<ChosenSeed> seeds, int hitCount)
    {
        withheld.Reset(0);
        proposed.Reset(hitCount);
        ulong* other = proposed.Others.Pointer;
        int* position = proposed.Positions.Pointer;
        for (ChosenSeed* seed = seeds.Pointer, end = seed + seeds.Count; seed < end; seed++)
        {
            // Eight at a time whatever their number, since a branch on it would be mispredicted. The next seed overwrites the
            // excess, which is read from the last partner's cache line so as not to wait for another.
            Vector128<ulong> strand = Vector128.Create(seed->StrandBit);
            Vector128<int> own = Vector128.Create(seed->Position);
            ulong* partner = seed->Partners;
            int count = seed->Proposals, n = 0;
            do
            {
                int last = (count - n - 1) & ~1 & ~((count - 1) >> 31);
                (Vector128.Load(partner + n) ^ strand).Store(other + n);
                (Vector128.Load(partner + n + Branchless.Min(2, last)) ^ strand).Store(other + n + 2);
                (Vector128.Load(partner + n + Branchless.Min(4, last)) ^ strand).Store(other + n + 4);
                (Vector128.Load(partner + n + Branchless.Min(6, last)) ^ strand).Store(other + n + 6);
                own.Store(position + n);
                own.Store(position + n + 4);
                n += 8;
            }
            while (n < count);

            other += count;
            position += count;
        }

        Count();
    }

    /// <summary>Adds the hits that the seeds have on the <see cref="Pairs"/> but did not propose.</summary>
    [MethodImpl(Jit.Hot)]
    public void Complete(Buffer<ChosenSeed> seeds)
    {
        const int StepsOfASearch = 8;
        foreach (ref Pair pair in Pairs.Span)
        {
            tallies[pair.Key] = pair.HitCount;
        }

        foreach (ref ChosenSeed seed in seeds.Span)
        {
            if (seed.PartnerCount - seed.Proposals is > 0 and int rest)
            {
                ulong* first = withheld.Others.Reserve(rest + 1), partners = seed.Partners + seed.Proposals;
                int count = (int)((rest > StepsOfASearch * Pairs.Count ? Search(partners, rest, seed.StrandBit, first) : Scan(partners, rest, seed.StrandBit, first)) - first);
                int* position = withheld.Positions.Reserve(count);
                for (int n = 0; n < count; n++)
                {
                    position[n] = seed.Position;
                    tallies[Occurrence.ReadAndStrand(first[n])]++;
                }

                withheld.Positions.Count = withheld.Others.Count += count;
            }
        }

        foreach (ref Pair pair in Pairs.Span)
        {
            (pair.HitCount, tallies[pair.Key]) = (tallies[pair.Key], 0);
        }
    }

    /// <summary>Moves each hit to its pair, for <see cref="HitsOf"/>, and returns how many the pairs have.</summary>
    [MethodImpl(Jit.Hot)]
    public int Arrange()
    {
        // The hits of no pair all land on the first place, which is spare.
        int total = 1;
        foreach (ref Pair pair in Pairs.Span)
        {
            tallies[pair.Key] = pair.FirstHit = total;
            total += pair.HitCount;
        }

        hits.Reset(total);
        int early = 0, late = 0;
        while (late < withheld.Others.Count)
        {
            early = Move(proposed, early, withheld.Positions[late]);
            late = Move(withheld, late, withheld.Positions[late]);
        }

        Move(proposed, early, int.MaxValue);
        foreach (ref Pair pair in Pairs.Span)
        {
            tallies[pair.Key] = 0;
        }

        return total - 1;
    }

    /// <summary>
    /// Moves a list's hits from <paramref name="from"/> on, up to and including a position. Returns where it stopped.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private int Move(HitList list, int from, int lastPosition)
    {
        PairHit* arranged = hits.Pointer;
        ulong* others = list.Others.Pointer;
        int* positions = list.Positions.Pointer;
        nint n = from, count = list.Others.Count;
        fixed (int* next = tallies)
        {
            for (; n < count && positions[n] <= lastPosition; n++)
            {
                ulong other = others[n];
                uint key = Occurrence.ReadAndStrand(other);
                int at = next[key], sign = -(int)(key & 1);
                next[key] = at + Branchless.Bit(at != 0);
                PairHit* hit = arranged + (uint)at;
                hit->Own = positions[n];
                hit->Other = (Occurrence.Position(other) ^ sign) - sign;
            }
        }

        return (int)n;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Count()
    {
        fixed (int* tally = tallies)
        {
            uint* first = seen.Reset(proposed.Others.Count), last = first;
            for (ulong* other = proposed.Others.Pointer, end = other + proposed.Others.Count; other < end; other++)
            {
                uint key = *last = Occurrence.ReadAndStrand(*other);
                last += Branchless.Bit(tally[key]++ == 0);
            }

            long* kept = keys.Reset((int)(last - first));
            for (uint* key = first; key < last; key++)
            {
                *kept = ((long)*key << 32) | (uint)tally[*key];
                kept += Branchless.Bit(tally[*key] >= minHits);
                tally[*key] = 0;
            }

            keys.Count = (int)(kept - keys.Pointer);
        }

        KeySort.Sort(keys.Span);
        Pair* pair = Pairs.Reset(keys.Count);
        for (int n = 0; n < keys.Count; n++)
        {
            (pair[n].Key, pair[n].HitCount) = ((uint)(keys[n] >> 32), (int)keys[n]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private ulong* Scan(ulong* partners, int count, ulong strand, ulong* kept)
    {
        for (ulong* end = partners + count; partners < end; partners++)
        {
            *kept = *partners ^ strand;
            kept += Branchless.Bit(tallies[Occurrence.ReadAndStrand(*partners ^ strand)] != 0);
        }

        return kept;
    }

    [MethodImpl(Jit.Hot)]
    private ulong* Search(ulong* partners, int count, ulong strand, ulong* kept)
    {
        foreach (ref Pair pair in Pairs.Span)
        {
            ulong* partner = partners;
            ulong least = (ulong)pair.Target << Occurrence.ReadShift;
            for (nint rest = count; rest > 1; rest -= rest >> 1)
            {
                partner += (rest >> 1) & -Branchless.Bit(partner[rest >> 1] < least);
            }

            for (partner += Branchless.Bit(*partner < least); partner < partners + count && Occurrence.Read(*partner) == pair.Target; partner++)
            {
                *kept = *partner ^ strand;
                kept += Branchless.Bit(Occurrence.ReadAndStrand(*kept) == pair.Key);
            }
        }

        return kept;
    }

    /// <summary>
    /// Hits in the order of their positions on this read. An occurrence's strand is relative to the read's own.
    /// </summary>
    private sealed class HitList
    {
        public Buffer<ulong> Others { get; } = new();

        public Buffer<int> Positions { get; } = new();

        public void Reset(int count)
        {
            Others.Reset(count);
            Positions.Reset(count);
        }
    }
}
