using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Carries a chain through repeats. Frequent seeds say little about where a read belongs, but once rare ones have
/// placed it, a binary search finds the one hit of each that continues the chain.
/// </summary>
internal sealed unsafe class ChainPatcher(SyncmerIndex index, Buffer<Anchor> anchors)
{
    private const int MinHole = 250;
    private const int Spacing = 150;
    private const int MaxStep = 1500;

    /// <summary>A seed that recurs this near is in a tandem repeat, where it could pin the path to the wrong unit.</summary>
    private const int Isolation = 100;

    private readonly SeedTable table = index.Seeds;
    private readonly PackedReference reference = index.Reference;

    [MethodImpl(Jit.Hot)]
    public void Patch(Chain chain, Buffer<FoundSeed> seeds, int readLength)
    {
        // The alignment crosses a short stretch as cheaply.
        bool hasBareEnd = Math.Max(chain.Window.QueryStart, readLength - chain.Window.QueryEnd) >= MinHole;
        if (seeds.Count == 0 || (!hasBareEnd && chain.NextHole(1, MinHole) == chain.Count))
        {
            return;
        }

        int first = anchors.Count;
        Anchor* start = anchors.Reserve(chain.Count + seeds.Count);
        Anchor* next = start;
        Span<Anchor> old = chain.Anchors;
        var walk = new Walk(chain, seeds, readLength, reference.StartOf(chain.Contig), reference.Contigs[chain.Contig].Length);

        int n = 0;
        while (n < seeds.Count && walk.QueryOf(n) < old[0].Query)
        {
            n++;
        }

        Anchor last = old[0];
        for (int before = n - 1; before >= 0 && last.Query - walk.QueryOf(before) <= MaxStep; before--)
        {
            int query = walk.QueryOf(before);
            if ((last.Query - query >= Spacing || query < MinHole) && Find(walk, before, last, out Anchor found) && found.Target < last.Target && query < last.Query)
            {
                *next++ = last = found;
            }
        }

        for (Anchor* low = start, high = next - 1; low < high; low++, high--)
        {
            (*low, *high) = (*high, *low);
        }

        for (int at = 0; at < chain.Count; at++)
        {
            *next++ = last = old[at];
            bool isTail = at == chain.Count - 1;
            Anchor limit = isTail ? new Anchor(int.MaxValue, readLength, 0) : old[at + 1];
            if (!isTail && limit.Query - last.Query < MinHole)
            {
                continue;
            }

            for (; n < seeds.Count && walk.QueryOf(n) < limit.Query; n++)
            {
                int query = walk.QueryOf(n);
                int spacing = isTail && readLength - query < MinHole ? 1 : Spacing;
                if (query - last.Query >= spacing && query - last.Query <= MaxStep && Find(walk, n, last, out Anchor found)
                    && found.Target > last.Target && found.Target < limit.Target)
                {
                    *next++ = last = found;
                }
            }
        }

        if (next - start > chain.Count)
        {
            anchors.Count += (int)(next - start);
            chain.SetAnchors(first, anchors.Count - first);
        }
    }

    /// <summary>The seed's hit near the diagonal of <paramref name="from"/>, if indels could explain the shift and it is the only one about.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Find(in Walk walk, int number, Anchor from, out Anchor found)
    {
        FoundSeed* seed = walk.Seed(number);
        int query = walk.QueryOf(number);
        int tolerance = 6 + (Math.Abs(query - from.Query) / 10);
        long expected = walk.Origin + from.Diagonal + query;
        long lowest = Math.Max(walk.Origin, expected - tolerance - Isolation);
        long highest = Math.Min(walk.Origin + walk.ContigLength - 1, expected + tolerance + Isolation);
        long entry = seed->FirstHit;
        for (int left = seed->HitCount; left > 1; left -= left / 2)
        {
            entry += (left / 2) & (((table.HitAt(entry + (left / 2)) >> 1) - lowest) >> 63);
        }

        int count = 0;
        long place = 0;
        for (long end = seed->FirstHit + seed->HitCount, hit; count < 2 && entry < end && (hit = table.HitAt(entry)) >> 1 <= highest; entry++)
        {
            if (hit >> 1 >= lowest && ((hit ^ seed->Strand) & 1) == Branchless.Bit(walk.IsReverse))
            {
                (place, count) = (hit >> 1, count + 1);
            }
        }

        found = new Anchor((int)(place - walk.Origin), query, seed->Span, from.Sum);
        return count == 1 && Math.Abs(place - expected) <= tolerance;
    }

    /// <summary>The seeds in the order of the chain's strand.</summary>
    private readonly struct Walk(Chain chain, Buffer<FoundSeed> seeds, int readLength, long origin, int contigLength)
    {
        private readonly FoundSeed* first = chain.IsReverse ? seeds.Pointer + seeds.Count - 1 : seeds.Pointer;

        public bool IsReverse { get; } = chain.IsReverse;

        public long Origin => origin;

        public int ContigLength => contigLength;

        [MethodImpl(Jit.Inline)]
        public FoundSeed* Seed(int number) => IsReverse ? first - number : first + number;

        [MethodImpl(Jit.Inline)]
        public int QueryOf(int number) => IsReverse ? readLength - first[-number].Start - first[-number].Span : first[number].Start;
    }
}
