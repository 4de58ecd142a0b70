using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Chaining;

/// <summary>
/// Carries a chain through repeats. Frequent seeds say little about where a read belongs, but once rare ones have
/// placed it, a binary search finds the one hit of each that continues the chain. That is much cheaper than the
/// local search which the hole would otherwise get.
/// </summary>
internal sealed class ChainPatcher(SyncmerIndex index, MapTrace? trace)
{
    private readonly SeedTable table = index.Seeds;
    private readonly PackedReference reference = index.Reference;
    private readonly Buffer<Anchor> patched = new();

    /// <summary>
    /// The chain with anchors from the seeds that were skipped as too frequent, in its holes and beyond its ends.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Chain Patch(Chain chain, ReadOnlySpan<FoundSeed> skipped, int readLength)
    {
        int longestEnd = Math.Max(chain.Window.QueryStart, readLength - chain.Window.QueryEnd);
        if (skipped.IsEmpty || (longestEnd < MinHole && chain.NextHole(1, MinHole) == chain.Count))
        {
            return chain;
        }

        var seeds = new StrandSeeds(skipped, chain, readLength);
        ReadOnlySpan<Anchor> own = chain.Anchors;
        patched.Clear();
        int next = WalkBack(seeds, own[0]);
        for (int copied = 0; copied < own.Length;)
        {
            int hole = chain.NextHole(copied + 1, MinHole);
            patched.Add(own[copied..hole]);
            next = WalkOn(seeds, next, hole < own.Length ? own[hole] : new Anchor(int.MaxValue, readLength, 0));
            copied = hole;
        }

        if (patched.Count == own.Length)
        {
            return chain;
        }

        Chain result = chain.WithAnchors(patched.Span);
        trace?.Note(
            MappingStep.SearchNearby,
            result,
            TraceOutcome.Changed,
            $"Frequent seeds add {result.Count - chain.Count} anchors.");
        return result;
    }

    /// <summary>Adds the anchors before the first one. Returns the first seed that does not lie before it.</summary>
    [MethodImpl(Jit.Hot)]
    private int WalkBack(in StrandSeeds seeds, Anchor first)
    {
        int count = 0;
        while (count < seeds.Count && seeds.QueryOf(count) < first.Query)
        {
            count++;
        }

        for (int n = count - 1; n >= 0 && first.Query - seeds.QueryOf(n) <= Flank; n--)
        {
            int query = seeds.QueryOf(n);
            int spacing = query < MinHole ? 1 : PatchSpacing;
            if (first.Query - query >= spacing && TryFind(seeds, n, first, out Anchor found)
                && found.Target < first.Target)
            {
                patched.Add(found);
                first = found;
            }
        }

        patched.Span.Reverse();
        return count;
    }

    /// <summary>
    /// Adds anchors from the last one up to a limit, trying the seeds from one on. Returns the next seed.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int WalkOn(in StrandSeeds seeds, int n, Anchor limit)
    {
        Anchor last = patched[patched.Count - 1];
        bool isReadEnd = limit.Query == seeds.ReadLength;
        for (; n < seeds.Count && seeds.QueryOf(n) < limit.Query; n++)
        {
            int query = seeds.QueryOf(n);
            int spacing = isReadEnd && limit.Query - query < MinHole ? 1 : PatchSpacing;
            bool isDue = query - last.Query >= spacing && query - last.Query <= Flank;
            if (isDue && TryFind(seeds, n, last, out Anchor found) && found.Target > last.Target
                && found.Target < limit.Target)
            {
                patched.Add(found);
                last = found;
            }
        }

        return n;
    }

    /// <summary>
    /// Finds a seed's hit near an anchor's diagonal, if indels explain the shift and no other hit is about.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool TryFind(in StrandSeeds seeds, int number, Anchor from, out Anchor found)
    {
        ref readonly FoundSeed seed = ref seeds[number];
        int query = seeds.QueryOf(number);
        int tolerance = 6 + (Math.Abs(query - from.Query) / 10);
        long origin = reference.StartOf(seeds.Contig);
        long expected = origin + from.Diagonal + query;
        long lowest = Math.Max(origin, expected - tolerance - TandemDistance);
        long highest = Math.Min(reference.StartOf(seeds.Contig + 1) - 1, expected + tolerance + TandemDistance);
        int strand = seed.Strand ^ Branchless.Bit(seeds.IsReverse);
        int count = 0;
        long place = 0;
        for (long entry = NearFirstHit(seed, lowest); count < 2 && entry < seed.FirstHit + seed.HitCount; entry++)
        {
            long hit = table.HitAt(entry);
            if (hit >> 1 > highest)
            {
                break;
            }

            if (hit >> 1 >= lowest && (hit & 1) == strand)
            {
                place = hit >> 1;
                count++;
            }
        }

        found = new Anchor((int)(place - origin), query, seed.Span, from.Sum);
        return count == 1 && Math.Abs(place - expected) <= tolerance;
    }

    /// <summary>The entry of a seed's last hit before a position, or else of its first.</summary>
    [MethodImpl(Jit.Inline)]
    private long NearFirstHit(in FoundSeed seed, long position)
    {
        long entry = seed.FirstHit;
        for (int left = seed.HitCount; left > 1; left -= left / 2)
        {
            long isBefore = ((table.HitAt(entry + (left / 2)) >> 1) - position) >> 63;
            entry += (left / 2) & isBefore;
        }

        return entry;
    }

    /// <summary>Seeds of the read in the order of a chain's strand.</summary>
    private readonly ref struct StrandSeeds(ReadOnlySpan<FoundSeed> inReadOrder, Chain chain, int readLength)
    {
        private readonly ReadOnlySpan<FoundSeed> seeds = inReadOrder;

        public bool IsReverse { get; } = chain.IsReverse;

        public int Contig { get; } = chain.Contig;

        public int ReadLength => readLength;

        public int Count => seeds.Length;

        public ref readonly FoundSeed this[int number]
        {
            [MethodImpl(Jit.Inline)]
            get => ref seeds[IsReverse ? seeds.Length - 1 - number : number];
        }

        [MethodImpl(Jit.Inline)]
        public int QueryOf(int number)
        {
            ref readonly FoundSeed seed = ref this[number];
            return IsReverse ? readLength - seed.Start - seed.Span : seed.Start;
        }
    }
}
