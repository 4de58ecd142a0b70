using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Selection;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Seeding;

/// <summary>A seed of the read and where the index lists it.</summary>
internal struct FoundSeed
{
    public long FirstHit;
    public int HitCount;
    public int Start;
    public int Span;

    /// <summary>1 if the seed is the reverse complement of its canonical form.</summary>
    public byte Strand;

    /// <summary>Whether its hits have been handed out.</summary>
    public bool IsTaken;
}

/// <summary>
/// Selects one read's seeds, looks them up, and hands out their hits. Both steps can be taken further in the
/// stretches of the read that need it: first to all seeds, and then to ever more frequent ones.
/// </summary>
internal sealed unsafe class ReadSeeds(SyncmerIndex index, VectorWidth width)
{
    // Hit counts are grouped by their power of two.
    private const int Classes = 32;

    private const int SeedsAtOnce = 256;

    private readonly SeedTable table = index.Seeds;
    private readonly bool isSymmetric = index.Scheme.IsStrandSymmetric;
    private readonly SeedSelector selector = index.CreateSelector(width);
    private readonly Buffer<SeedSite> sites = new();
    private readonly Buffer<SeedSite> thinned = new();
    private readonly Buffer<SeedHits> lookups = new();
    private readonly Buffer<FoundSeed> found = new();
    private readonly Buffer<FoundSeed> skippedSeeds = new();

    // Entries of the table, each times SeedsAtOnce plus the number of its seed.
    private readonly Buffer<long> entries = new();
    private readonly Buffer<byte> otherStrand = new();
    private readonly Buffer<Tally> classes = new(Classes);
    private readonly Buffer<int> echoes = new();
    private int readLength;

    /// <summary>A seed with more hits is never taken.</summary>
    public int MaxHits { get; init; } = int.MaxValue;

    public int SelectedCount => sites.Count;

    /// <summary>How many of the selected seeds are in the index.</summary>
    public int FoundCount => found.Count;

    /// <summary>Whether some seeds have not been looked up.</summary>
    public bool IsSample { get; private set; }

    /// <summary>The seeds that the last <see cref="Collect"/> left out as too frequent, in read order.</summary>
    public ReadOnlySpan<FoundSeed> Skipped => skippedSeeds.Span;

    /// <summary>Whether the last <see cref="Collect"/> took only some of a seed's hits.</summary>
    public bool IsTruncated { get; private set; }

    /// <summary>Selects a read's seeds.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<byte> read)
    {
        readLength = read.Length;
        selector.Select(read, sites);
        if (!isSymmetric)
        {
            AddOtherStrand(read);
        }
    }

    /// <summary>
    /// Looks up one seed in <paramref name="stride"/>, and all those near the read's ends or in some stretches. None
    /// is taken yet.
    /// </summary>
    /// <param name="whole">In order, without overlaps.</param>
    [MethodImpl(Jit.Hot)]
    public void LookUp(int stride, ReadOnlySpan<Interval> whole)
    {
        Buffer<SeedSite> chosen = stride == 1 || sites.Count <= 2 * EndSeeds ? sites : Thin(stride, whole);
        IsSample = chosen.Count < sites.Count;
        int count = chosen.Count;
        SeedHits* hits = lookups.Reset(count);
        table.Find(chosen.Span, lookups.Span);
        FoundSeed* first = found.Reset(count + 1);
        FoundSeed* next = first;

        // The last seed that was kept, for each value of a few bits of the hash.
        int* echo = echoes.Reset(64);
        echoes.Span.Clear();
        first->FirstHit = -1;
        for (SeedSite* site = chosen.Pointer, end = site + count; site < end; site++, hits++)
        {
            int* slot = echo + (site->Hash & 63);
            FoundSeed* earlier = first + *slot;
            int isSame = Branchless.Bit(earlier->FirstHit == hits->First) & Branchless.Bit(earlier < next);
            int echoDistance = hits->Count > RareHits ? EchoDistance : MinRecordLength;
            int isEcho = isSame & Branchless.Bit(site->Start - earlier->Start < echoDistance);
            int isKept = Branchless.Bit(hits->Count > 0) & ~isEcho;
            *slot += ((int)(next - first) - *slot) & -isKept;
            *next = new FoundSeed
            {
                FirstHit = hits->First,
                HitCount = hits->Count,
                Start = site->Start,
                Span = site->End - site->Start,
                Strand = (byte)(site->EndAndStrand & 1),
            };
            next += isKept;
        }

        found.Count = (int)(next - first);
    }

    /// <summary>
    /// Takes the seeds in some stretches that occur up to about <paramref name="maxCount"/> times, or as often as
    /// is usual there, within a budget of hits. Returns the share of the seeds there that this adds.
    /// </summary>
    /// <param name="mayTruncate">
    /// Whether to take only some hits of a seed, if all would crowd out the other seeds.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public double Take(ReadOnlySpan<Interval> stretches, int maxCount, long budget, bool mayTruncate)
    {
        Span<Tally> tally = classes.Cleared(Classes);
        int total = 0;
        foreach (Interval stretch in stretches)
        {
            foreach (ref FoundSeed seed in Within(found, stretch))
            {
                ref Tally own = ref tally[ClassOf(seed.HitCount)];
                own.Seeds++;
                own.Hits += seed.HitCount;
                total++;
            }
        }

        // Classes are taken whole while they fit. Of the first that does not, an evenly spaced share is taken.
        int mostOfOne = mayTruncate ? (int)(budget / FewestSeeds) : int.MaxValue;
        int whole = 0;
        double share = 0;
        for (int seeds = 0; seeds < total
            && (whole <= ClassOf(maxCount) || 2 * seeds < total); seeds += tally[whole++].Seeds)
        {
            long size = Math.Min(tally[whole].Hits, (long)tally[whole].Seeds * mostOfOne);
            if (size > budget)
            {
                share = (double)budget / size;
                break;
            }

            budget -= size;
        }

        int limit = whole == 0 ? 0 : 1 << Math.Min(whole - 1, 30);
        double credit = 0;
        int added = 0;
        IsTruncated = false;
        foreach (Interval stretch in stretches)
        {
            foreach (ref FoundSeed seed in Within(found, stretch))
            {
                bool isTaken = seed.HitCount <= limit;
                if (share > 0 && ClassOf(seed.HitCount) == whole && (credit += share) >= 1)
                {
                    (isTaken, credit) = (true, credit - 1);
                }

                isTaken &= seed.HitCount <= MaxHits;
                if (isTaken & seed.HitCount > mostOfOne)
                {
                    (seed.HitCount, IsTruncated) = (mostOfOne, true);
                }

                added += Branchless.Bit(isTaken & !seed.IsTaken);
                seed.IsTaken |= isTaken;
            }
        }

        return (double)added / Math.Max(1, total);
    }

    /// <summary>The share of the seeds found in a stretch of the read that were skipped.</summary>
    [MethodImpl(Jit.Hot)]
    public double SkippedShare(Interval stretch) =>
        (double)Within(skippedSeeds, stretch).Length / Math.Max(1, Within(found, stretch).Length);

    /// <summary>The bases under the skipped seeds, counting those between them that a sample passed over.</summary>
    [MethodImpl(Jit.Hot)]
    public int SkippedLength(int stride)
    {
        int length = 0;
        int reach = int.MinValue / 2;
        int passedOver = IsSample ? stride : 0;
        foreach (ref FoundSeed seed in skippedSeeds.Span)
        {
            int end = seed.Start + seed.Span;
            length += end - (seed.Start - reach < passedOver * seed.Span / 2 ? reach : seed.Start);
            reach = end;
        }

        return length;
    }

    /// <summary>Appends the hits of the seeds that have been taken.</summary>
    [MethodImpl(Jit.Hot)]
    public void Collect(long reverseBit, Buffer<Hit> hits)
    {
        FoundSeed* skipped = skippedSeeds.Reset(found.Count + 1);
        for (int done = 0; done < found.Count; done += SeedsAtOnce)
        {
            // Hit counts cannot be predicted. Writing eight entries, whatever the count, spares a branch for each seed.
            FoundSeed* first = found.Pointer + done;
            entries.Clear();
            for (int n = 0; n < Math.Min(SeedsAtOnce, found.Count - done); n++)
            {
                int isTaken = Branchless.Bit(first[n].IsTaken);
                int count = first[n].HitCount & -isTaken;
                *skipped = first[n];
                skipped += 1 - isTaken;
                long* entry = entries.Reserve(count);
                entries.Count += count;
                Vector256<long> tagged =
                    Vector256.Create((first[n].FirstHit * SeedsAtOnce) + n) + (Vector256<long>.Indices * SeedsAtOnce);
                do
                {
                    tagged.Store(entry);
                    (tagged + Vector256.Create(4L * SeedsAtOnce)).Store(entry + 4);
                    tagged += Vector256.Create(8L * SeedsAtOnce);
                    entry += 8;
                }
                while ((count -= 8) > 0);
            }

            WriteHits(first, reverseBit, hits);
        }

        skippedSeeds.Count = (int)(skipped - skippedSeeds.Pointer);
    }

    /// <summary>Appends a hit for each of <see cref="entries"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private void WriteHits(FoundSeed* seeds, long reverseBit, Buffer<Hit> hits)
    {
        SeedTable seedTable = table;
        int length = readLength;
        Hit* hit = hits.Reserve(entries.Count);
        hits.Count += entries.Count;
        for (ulong* tagged = (ulong*)entries.Pointer, end = tagged + entries.Count; tagged < end; tagged++, hit++)
        {
            FoundSeed* seed = seeds + (*tagged % SeedsAtOnce);
            long entry = seedTable.HitAt((long)(*tagged / SeedsAtOnce));
            long opposite = -((entry ^ seed->Strand) & 1);
            hit->Place = (entry >> 1) | (reverseBit & opposite);
            hit->Query = seed->Start + ((length - (2 * seed->Start) - seed->Span) & (int)opposite);
            hit->Span = seed->Span;
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<FoundSeed> Within(Buffer<FoundSeed> seeds, Interval stretch)
    {
        int start = stretch.Start <= 0
            ? 0
            : CountBefore(&seeds.Pointer->Start, sizeof(FoundSeed), seeds.Count, stretch.Start);
        int end = stretch.End >= readLength
            ? seeds.Count
            : CountBefore(&seeds.Pointer->Start, sizeof(FoundSeed), seeds.Count, stretch.End);
        return new Span<FoundSeed>(seeds.Pointer + start, Math.Max(0, end - start));
    }

    /// <summary>Counts among ascending positions that lie <paramref name="bytesApart"/> in memory.</summary>
    [MethodImpl(Jit.Hot)]
    private static int CountBefore(int* starts, long bytesApart, int count, int position)
    {
        int low = 0;
        for (int high = count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = *(int*)((byte*)starts + (middle * bytesApart)) < position
                ? (middle + 1, high)
                : (low, middle);
        }

        return low;
    }

    [MethodImpl(Jit.Inline)]
    private static int ClassOf(int hitCount) => 32 - BitOperations.LeadingZeroCount((uint)hitCount - 1);

    [MethodImpl(Jit.Hot)]
    private Buffer<SeedSite> Thin(int stride, ReadOnlySpan<Interval> whole)
    {
        SeedSite* next = thinned.Reset(sites.Count);
        int lastInner = sites.Count - EndSeeds;
        int n = 0;
        for (int stretch = -1; stretch <= whole.Length; stretch++)
        {
            int start = stretch < 0 ? 0 : stretch == whole.Length ? lastInner : CountBefore(
                &sites.Pointer->Start, sizeof(SeedSite), lastInner, whole[stretch].Start);
            int end = stretch < 0 ? EndSeeds : stretch == whole.Length ? sites.Count : CountBefore(
                &sites.Pointer->Start, sizeof(SeedSite), lastInner, whole[stretch].End);
            for (int at = (n + stride - 1) / stride * stride; at < start; at += stride)
            {
                *next++ = sites[at];
            }

            for (n = Math.Max(n, start); n < end; n++)
            {
                *next++ = sites[n];
            }
        }

        thinned.Count = (int)(next - thinned.Pointer);
        return thinned;
    }

    /// <summary>
    /// A scheme that is not symmetric indexes one strand of the reference, so both strands of the read are seeded.
    /// </summary>
    private void AddOtherStrand(ReadOnlySpan<byte> read)
    {
        otherStrand.Reset(read.Length);
        Bases.ReverseComplement(read, otherStrand.Span);
        selector.Select(otherStrand.Span, thinned);
        foreach (SeedSite site in thinned.Span)
        {
            sites.Add(
                site with { Start = read.Length - site.End, EndAndStrand = ((read.Length - site.Start) << 1) | 1 });
        }

        sites.Span.Sort((a, b) => a.Start != b.Start ? a.Start - b.Start : a.EndAndStrand - b.EndAndStrand);
    }

    private struct Tally
    {
        public int Seeds;
        public long Hits;
    }
}
