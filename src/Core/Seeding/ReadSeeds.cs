using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Selection;

namespace Syncmers.Seeding;

/// <summary>A seed of the read and where the index lists it.</summary>
internal struct FoundSeed
{
    public long FirstHit;
    public int HitCount;
    public int Start;
    public int Span;

    /// <summary>1 if the seed is the reverse complement of its canonical form.</summary>
    public int Strand;
}

/// <summary>Selects one read's seeds, looks them up, and hands out their hits, the rarest seeds first.</summary>
internal sealed unsafe class ReadSeeds(SyncmerIndex index, VectorWidth width)
{
    // Hit counts are grouped by their power of two.
    private const int Classes = 32;

    // So many seeds must fit a budget, even if only some hits of each do.
    private const int FewestSeeds = 8;

    // The seeds at each end of a read that are never thinned out, so that chains reach as far as they can.
    private const int EndSeeds = 20;
    private const int SeedsAtOnce = 256;

    private readonly SeedTable table = index.Seeds;
    private readonly bool isSymmetric = index.Scheme.IsStrandSymmetric;
    private readonly SeedSelector selector = index.CreateSelector(width);
    private readonly Buffer<SeedSite> sites = new();
    private readonly Buffer<SeedSite> thinned = new();
    private readonly Buffer<SeedHits> lookups = new();
    private readonly Buffer<FoundSeed> found = new();

    // Entries of the table, each times SeedsAtOnce plus the number of its seed.
    private readonly Buffer<long> entries = new();
    private readonly Buffer<byte> otherStrand = new();
    private readonly Buffer<Tally> classes = new(Classes);
    private Buffer<SeedSite>? tried;
    private int readLength;

    public int SelectedCount => sites.Count;

    /// <summary>How many of the selected seeds are in the index.</summary>
    public int FoundCount => found.Count;

    /// <summary>The seeds that the last <see cref="Collect"/> left out as too frequent, in read order.</summary>
    public Buffer<FoundSeed> Skipped { get; } = new();

    /// <summary>Whether the last <see cref="Collect"/> took only some of a seed's hits.</summary>
    public bool IsTruncated { get; private set; }

    /// <summary>Selects a read's seeds.</summary>
    public void Load(ReadOnlySpan<byte> read)
    {
        readLength = read.Length;
        selector.Select(read, sites);
        if (!isSymmetric)
        {
            AddOtherStrand(read);
        }
    }

    /// <summary>Looks up one seed in <paramref name="stride"/>, and all those near the read's ends.</summary>
    [MethodImpl(Jit.Hot)]
    public void LookUp(int stride)
    {
        Buffer<SeedSite> chosen = stride == 1 || sites.Count <= 2 * EndSeeds ? sites : Thin(stride);
        tried = chosen;
        int count = chosen.Count;
        SeedHits* hits = lookups.Reset(count);
        table.Find(chosen.Span, lookups.Span);
        FoundSeed* first = found.Reset(count + 1);
        FoundSeed* next = first;
        for (SeedSite* site = chosen.Pointer, end = site + count; site < end; site++, hits++)
        {
            next->FirstHit = hits->First;
            next->HitCount = hits->Count;
            next->Start = site->Start;
            next->Span = site->End - site->Start;
            next->Strand = Branchless.Bit(site->IsReverse);
            next += Branchless.Bit(hits->Count > 0);
        }

        found.Count = (int)(next - first);
        Tally* tally = classes.Reset(Classes);
        classes.Span.Clear();
        for (; first < next; first++)
        {
            Tally* own = tally + ClassOf(first->HitCount);
            own->Seeds++;
            own->Hits += first->HitCount;
        }
    }

    /// <summary>The least hit count that takes in the given share of the seeds found.</summary>
    [MethodImpl(Jit.Hot)]
    public int CountAtShare(double share)
    {
        int top = 0;
        for (int seeds = classes[0].Seeds; seeds < share * found.Count; seeds += classes[top].Seeds)
        {
            top++;
        }

        return 1 << Math.Min(top, 30);
    }

    /// <summary>Whether a good share of the seeds in and around a stretch of the read were skipped.</summary>
    [MethodImpl(Jit.Hot)]
    public bool IsRepetitive(Interval stretch)
    {
        const int Margin = 400;
        var around = new Interval(stretch.Start - Margin, stretch.End + Margin);
        return 3 * CountWithin(Skipped, around) > CountWithin(found, around);
    }

    /// <summary>How many seeds inside a stretch of the read were looked up and not skipped.</summary>
    public int CountTried(Interval stretch) => CountWithin(tried!, stretch) - CountWithin(Skipped, stretch);

    /// <summary>Appends the hits of the seeds that occur up to about <paramref name="maxCount"/> times, within a budget.</summary>
    [MethodImpl(Jit.Hot)]
    public void Collect(int maxCount, long budget, long reverseBit, Buffer<Hit> hits)
    {
        // Classes are taken whole while they fit. Of the first that does not, an evenly spaced share is taken.
        int mostOfOne = (int)(budget / FewestSeeds);
        int whole = 0;
        long planned = 0;
        double share = 0;
        for (; whole <= ClassOf(maxCount); whole++)
        {
            long size = Math.Min(classes[whole].Hits, (long)classes[whole].Seeds * mostOfOne);
            if (planned + size > budget)
            {
                share = (double)(budget - planned) / size;
                break;
            }

            planned += size;
        }

        int wholeLimit = whole == 0 ? 0 : 1 << Math.Min(whole - 1, 30);
        double credit = 0;
        IsTruncated = false;
        FoundSeed* skipped = Skipped.Reset(found.Count + 1);
        for (int done = 0; done < found.Count; done += SeedsAtOnce)
        {
            // Hit counts cannot be predicted. Writing eight entries, whatever the count, spares a branch for each seed.
            FoundSeed* first = found.Pointer + done;
            entries.Clear();
            for (int n = 0; n < Math.Min(SeedsAtOnce, found.Count - done); n++)
            {
                int count = first[n].HitCount;
                int isTaken = Branchless.Bit(count <= wholeLimit);
                if (share > 0 && ClassOf(count) == whole && (credit += share) >= 1)
                {
                    (isTaken, credit) = (1, credit - 1);
                }

                *skipped = first[n];
                skipped += 1 - isTaken;
                count &= -isTaken;
                IsTruncated |= count > mostOfOne;
                count = Branchless.Min(count, mostOfOne);
                long* entry = entries.Reserve(count);
                entries.Count += count;
                Vector256<long> tagged = Vector256.Create((first[n].FirstHit * SeedsAtOnce) + n) + (Vector256<long>.Indices * SeedsAtOnce);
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

        Skipped.Count = (int)(skipped - Skipped.Pointer);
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

    private static int CountWithin(Buffer<FoundSeed> seeds, Interval stretch) => CountWithin(&seeds.Pointer->Start, sizeof(FoundSeed), seeds.Count, stretch);

    private static int CountWithin(Buffer<SeedSite> seeds, Interval stretch) => CountWithin(&seeds.Pointer->Start, sizeof(SeedSite), seeds.Count, stretch);

    /// <summary>Counts among ascending positions that lie <paramref name="bytesApart"/> in memory.</summary>
    private static int CountWithin(int* starts, long bytesApart, int count, Interval stretch)
    {
        return CountBefore(stretch.End) - CountBefore(stretch.Start);

        int CountBefore(int position)
        {
            int low = 0;
            for (int high = count; low < high;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = *(int*)((byte*)starts + (middle * bytesApart)) < position ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int ClassOf(int hitCount) => 32 - BitOperations.LeadingZeroCount((uint)hitCount - 1);

    [MethodImpl(Jit.Inline)]
    private Buffer<SeedSite> Thin(int stride)
    {
        SeedSite* next = thinned.Reset(sites.Count);
        int lastInner = sites.Count - EndSeeds;
        for (int n = 0; n < sites.Count; n = n < EndSeeds || n >= lastInner ? n + 1 : Math.Min(n + stride, lastInner))
        {
            *next++ = sites[n];
        }

        thinned.Count = (int)(next - thinned.Pointer);
        return thinned;
    }

    /// <summary>A scheme that is not symmetric indexes one strand of the reference, so both strands of the read are seeded.</summary>
    private void AddOtherStrand(ReadOnlySpan<byte> read)
    {
        otherStrand.Reset(read.Length);
        Bases.ReverseComplement(read, otherStrand.Span);
        selector.Select(otherStrand.Span, thinned);
        foreach (SeedSite site in thinned.Span)
        {
            sites.Add(site with { Start = read.Length - site.End, EndAndStrand = ((read.Length - site.Start) << 1) | 1 });
        }

        sites.Span.Sort((a, b) => a.Start != b.Start ? a.Start - b.Start : a.EndAndStrand - b.EndAndStrand);
    }

    private struct Tally
    {
        public int Seeds;
        public long Hits;
    }
}
