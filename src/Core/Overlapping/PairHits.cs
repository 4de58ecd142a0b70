using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>The hits of one read on one strand of another.</summary>
/// <param name="Key">Twice the other read's number, plus one for its reverse strand.</param>
internal readonly record struct Pair(uint Key, int FirstHit, int HitCount)
{
    public int Target => (int)(Key >> 1);

    public bool IsReverse => (Key & 1) != 0;
}

/// <summary>
/// Sorts one read's hits by the read and strand that they lie on, with one count and one move for each. A hit's
/// <see cref="Hit.Place"/> is its position on this read and its <see cref="Hit.Query"/> that on the other, negated on the
/// reverse strand. Seeds come in the order of their positions, so each pair's hits are ready for chaining.
/// </summary>
internal sealed unsafe class PairHits
{
    /// <summary>Two hits make a line wherever they lie, so they are no evidence.</summary>
    private const int MinHits = 3;

    private readonly int k;

    // By key: first the hits, then where the next one goes. All 0 between calls.
    private readonly int[] tallies;
    private readonly Buffer<ulong> others = new();
    private readonly Buffer<int> positions = new();
    private readonly Buffer<uint> seen = new();
    private readonly Buffer<long> keys = new();
    private readonly Buffer<Hit> hits = new();

    public PairHits(int readCount, int k) => (this.k, tallies) = (k, new int[2 * readCount]);

    /// <summary>In the order of their keys.</summary>
    public Buffer<Pair> Pairs { get; } = new();

    public Hit* HitsOf(Pair pair) => hits.Pointer + pair.FirstHit;

    /// <summary>Lists the pairs that the seeds propose often enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void Propose(Buffer<ChosenSeed> seeds, int hitCount)
    {
        ulong* other = others.Reset(hitCount);
        int* position = positions.Reset(hitCount);
        for (ChosenSeed* seed = seeds.Pointer, end = seed + seeds.Count; seed < end; seed++)
        {
            // Eight at a time whatever their number, since a branch on it would be mispredicted. The next seed overwrites the excess.
            Vector128<ulong> strand = Vector128.Create((ulong)(seed->Place & 1) << Occurrence.StrandShift);
            Vector128<int> own = Vector128.Create(seed->Position);
            ulong* partner = seed->Partners;
            nint count = seed->Proposals, n = 0;
            do
            {
                (Vector128.Load(partner + n) ^ strand).Store(other + n);
                (Vector128.Load(partner + n + 2) ^ strand).Store(other + n + 2);
                (Vector128.Load(partner + n + 4) ^ strand).Store(other + n + 4);
                (Vector128.Load(partner + n + 6) ^ strand).Store(other + n + 6);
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

    /// <summary>Replaces the hits with all that the seeds have on the <see cref="Pairs"/>, proposed or not.</summary>
    [MethodImpl(Jit.Hot)]
    public void Complete(Buffer<ChosenSeed> seeds)
    {
        const int StepsOfASearch = 8;
        others.Clear();
        positions.Clear();
        foreach (Pair pair in Pairs.Span)
        {
            tallies[pair.Key] = 1;
        }

        foreach (ref ChosenSeed seed in seeds.Span)
        {
            ulong* first = others.Reserve(seed.PartnerCount);
            int count = (int)((seed.PartnerCount > StepsOfASearch * Pairs.Count ? Search(seed, first) : Scan(seed, first)) - first);
            new Span<int>(positions.Reserve(count), count).Fill(seed.Position);
            positions.Count = others.Count += count;
        }

        foreach (Pair pair in Pairs.Span)
        {
            tallies[pair.Key] = 0;
        }

        Count();
    }

    /// <summary>Moves each hit to its pair, for <see cref="HitsOf"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Arrange()
    {
        fixed (int* next = tallies)
        {
            foreach (Pair pair in Pairs.Span)
            {
                next[pair.Key] = pair.FirstHit;
            }

            Move(next);
            foreach (Pair pair in Pairs.Span)
            {
                next[pair.Key] = 0;
            }
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Move(int* next)
    {
        // The hits of no pair all land on the first place, which is spare.
        Hit* arranged = hits.Reset(others.Count + 1);
        int* position = positions.Pointer;
        int span = k;
        for (ulong* other = others.Pointer, end = other + others.Count; other < end; other++, position++)
        {
            uint key = Occurrence.ReadAndStrand(*other);
            int at = next[key], sign = -(int)(key & 1);
            next[key] = at + Branchless.Bit(at != 0);
            Hit* hit = arranged + (uint)at;
            hit->Place = *position;
            hit->Query = (Occurrence.Position(*other) ^ sign) - sign;
            hit->Span = span;
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Count()
    {
        fixed (int* tally = tallies)
        {
            uint* first = seen.Reset(others.Count), last = first;
            for (ulong* other = others.Pointer, end = other + others.Count; other < end; other++)
            {
                uint key = *last = Occurrence.ReadAndStrand(*other);
                last += Branchless.Bit(tally[key]++ == 0);
            }

            long* kept = keys.Reset((int)(last - first));
            for (uint* key = first; key < last; key++)
            {
                *kept = ((long)*key << 32) | (uint)tally[*key];
                kept += Branchless.Bit(tally[*key] >= MinHits);
                tally[*key] = 0;
            }

            keys.Count = (int)(kept - keys.Pointer);
        }

        KeySort.Sort(keys.Span);
        Pair* pair = Pairs.Reset(keys.Count);
        for (int n = 0, at = 1; n < keys.Count; at += (int)keys[n++])
        {
            pair[n] = new Pair((uint)(keys[n] >> 32), at, (int)keys[n]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private ulong* Scan(in ChosenSeed seed, ulong* kept)
    {
        ulong strand = (ulong)(seed.Place & 1) << Occurrence.StrandShift;
        for (ulong* partner = seed.Partners, end = partner + seed.PartnerCount; partner < end; partner++)
        {
            *kept = *partner ^ strand;
            kept += tallies[Occurrence.ReadAndStrand(*partner ^ strand)];
        }

        return kept;
    }

    [MethodImpl(Jit.Hot)]
    private ulong* Search(in ChosenSeed seed, ulong* kept)
    {
        ulong strand = (ulong)(seed.Place & 1) << Occurrence.StrandShift;
        ulong* end = seed.Partners + seed.PartnerCount;
        foreach (Pair pair in Pairs.Span)
        {
            ulong* partner = seed.Partners;
            ulong least = (ulong)pair.Target << Occurrence.ReadShift;
            for (nint rest = seed.PartnerCount; rest > 1; rest -= rest >> 1)
            {
                partner += (rest >> 1) & -Branchless.Bit(partner[rest >> 1] < least);
            }

            for (partner += Branchless.Bit(*partner < least); partner < end && Occurrence.Read(*partner) == pair.Target; partner++)
            {
                *kept = *partner ^ strand;
                kept += Branchless.Bit(Occurrence.ReadAndStrand(*kept) == pair.Key);
            }
        }

        return kept;
    }
}
