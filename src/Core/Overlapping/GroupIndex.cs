using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>A seed of a read that others share.</summary>
internal unsafe struct SharedSeed
{
    /// <summary>Its <see cref="Occurrence"/>s in the reads that this one is compared with, in their order.</summary>
    public ulong* Partners;

    /// <summary>Twice the position, plus one for the reverse strand.</summary>
    public uint Place;

    public ushort PartnerCount;

    /// <summary>Its occurrences in all reads.</summary>
    public ushort Frequency;

    public readonly int Position => (int)(Place >> 1);
}

/// <summary>
/// Leads from some of the reads to the groups that they are in, without a look-up. The reads form bundles whose seeds fit
/// in the cache. Each partition sorts notes of its groups' members by bundle, and a bundle then gathers its notes from all partitions.
/// </summary>
internal sealed unsafe class GroupIndex
{
    private const int BundleSeeds = 24_000;

    /// <summary>The reads of a bundle times their depth, which bounds the overlaps that wait for output.</summary>
    private const int BundleWeight = 8192;

    /// <summary>
    /// The same bound for reads that are far deeper than the rest. It is wider, since one repeat makes a read look
    /// crowded.
    /// </summary>
    private const int BundleCrowd = 16_384;

    private readonly ReadSet reads;
    private readonly int firstRead;
    private readonly bool bothWays;
    private readonly Seat[] seats;
    private readonly int[] firstListed;
    private readonly List<int> bundleStarts = [];
    private readonly Partition[] partitions = new Partition[SeedBlock.PartitionCount];

    /// <summary>For every <paramref name="step"/>th read of [first, end).</summary>
    /// <param name="depth">See <see cref="DepthSample.Median"/>.</param>
    public GroupIndex(ReadSet reads, int first, int end, int step, int depth, Crowds crowds, bool bothWays)
    {
        int bundleReads = Math.Clamp(BundleWeight / (depth + 1), 8, 256);
        (this.reads, firstRead, Step) = (reads, first, step);
        seats = new Seat[end - first];
        firstListed = bothWays ? [] : reads.FirstListedTargets();
        this.bothWays = bothWays;
        long offset = 0, seeds = 0, crowd = 0;
        for (int read = first; read < end; read += step)
        {
            if (read == first || seeds >= BundleSeeds || crowd >= BundleCrowd || read - bundleStarts[^1] >= (long)bundleReads * step || offset + reads[read].Length > int.MaxValue)
            {
                bundleStarts.Add(read);
                (offset, seeds, crowd) = (0, 0, 0);
            }

            seats[read - first] = new Seat { Bundle = bundleStarts.Count, Offset = (uint)offset };
            offset += reads[read].Length;
            seeds += reads[read].SeedCount;
            crowd += crowds[read];
        }

        bundleStarts.Add(end);
    }

    public int BundleCount => bundleStarts.Count - 1;

    public int Step { get; }

    /// <summary>The bundle holds every <see cref="Step"/>th of these reads.</summary>
    public (int First, int End) ReadsOf(int bundle) => (bundleStarts[bundle], bundleStarts[bundle + 1]);

    /// <summary>Moves the groups that hold one of the index's reads to the front, and returns them.</summary>
    [MethodImpl(Jit.Hot)]
    public Span<ulong> Relevant(Span<ulong> groups)
    {
        int kept = 0, start = 0;
        bool isNeeded = false;
        foreach (ulong occurrence in groups)
        {
            uint seat = (uint)(Occurrence.Read(occurrence) - firstRead);
            isNeeded |= seat < (uint)seats.Length && seats[seat].Bundle > 0;
            groups[kept++] = occurrence;
            if ((occurrence & Occurrence.EndsGroup) != 0)
            {
                start = kept = isNeeded ? kept : start;
                isNeeded = false;
            }
        }

        return groups[..kept];
    }

    /// <summary>Takes one partition's groups, on any thread.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(int partition, Words groups, Arena memory, Scratch scratch)
    {
        var starts = (int*)memory.Take((BundleCount + 3) / 2).Pointer;
        var counts = new Span<int>(starts, BundleCount + 2);
        counts.Clear();
        int count = WriteNotes(groups, scratch, starts);
        counts[0] = 0;
        RadixSorter.SumBefore(counts);
        var notes = (Note*)memory.Take((int)((((long)count * sizeof(Note)) + 7) / 8)).Pointer;
        Note* note = scratch.Notes.Pointer;
        int* bundle = scratch.Bundles.Pointer;
        for (nint n = 0; n < count; n++)
        {
            notes[starts[bundle[n]]++] = note[n];
        }

        partitions[partition] = new Partition { Groups = groups.Pointer, Notes = notes, Starts = starts };
    }

    /// <summary>
    /// Lists a bundle's shared seeds by read and position. Places run on from one read to the next, and no two seeds have the
    /// same, so a bit for each base sorts them: a seed's rank is the number of bits before its own.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(int bundle, Scratch scratch, Buffer<SharedSeed> seeds)
    {
        const int Ahead = 4;
        int last = bundleStarts[bundle] + ((bundleStarts[bundle + 1] - 1 - bundleStarts[bundle]) / Step * Step);
        Span<ulong> marks = scratch.Marks.Cleared((int)((seats[last - firstRead].Offset + reads[last].Length) / 64) + 1);
        for (int n = 0; n < partitions.Length; n++)
        {
            Machine.PrefetchFar(partitions[(n + (2 * Ahead)) % SeedBlock.PartitionCount].Starts + bundle);
            partitions[(n + Ahead) % SeedBlock.PartitionCount].Prefetch(bundle);
            partitions[n].Mark(bundle, scratch.Marks.Pointer);
        }

        int* ranks = scratch.Ranks.Reset(marks.Length);
        int count = 0;
        for (int n = 0; n < marks.Length; n++)
        {
            ranks[n] = count;
            count += BitOperations.PopCount(marks[n]);
        }

        SharedSeed* sorted = seeds.Reset(count);
        foreach (ref Partition partition in partitions.AsSpan())
        {
            partition.CopyTo(bundle, scratch.Marks.Pointer, ranks, sorted);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private int WriteNotes(Words groups, Scratch scratch, int* counts)
    {
        int length = groups.Span.Length, count = 0;
        Note* note = scratch.Notes.Reset(length);
        int* bundle = scratch.Bundles.Reset(length);
        ulong* occurrence = groups.Pointer;
        Seat[] seats = this.seats;
        int[] firstListed = this.firstListed;
        int firstRead = this.firstRead, lastQuery = reads.HasTargets ? reads.QueryCount - 1 : -1;
        bool skipsEarlier = !bothWays || reads.HasTargets;
        for (int start = 0, end; start < length; start = end)
        {
            for (end = start + 2; (occurrence[end - 1] & Occurrence.EndsGroup) == 0; end++)
            {
            }

            ushort frequency = (ushort)Math.Min(end - start, ushort.MaxValue);
            for (int own = start, partner = start, listed = start; own < end; own++)
            {
                int read = Occurrence.Read(occurrence[own]);
                uint at = (uint)(read - firstRead);
                if (at < (uint)seats.Length)
                {
                    if (skipsEarlier)
                    {
                        int lastSkipped = Branchless.Max(read, lastQuery);
                        partner = Branchless.Max(partner, own + 1);
                        while (partner < end && Occurrence.Read(occurrence[partner]) <= lastSkipped)
                        {
                            partner++;
                        }
                    }

                    // A read that is also a target must not spend its reach on the targets that have listed it already.
                    int first = partner;
                    if ((uint)read < (uint)firstListed.Length && firstListed[read] > 0)
                    {
                        while (listed < end && Occurrence.Read(occurrence[listed]) < firstListed[read])
                        {
                            listed++;
                        }

                        first = listed;
                    }

                    Seat seat = seats[at];
                    note[count] = new Note
                    {
                        Place = (2 * (seat.Offset + (uint)Occurrence.Position(occurrence[own]))) + (Occurrence.ReadAndStrand(occurrence[own]) & 1),

                        // Without partners it points where the cache is warm.
                        FirstPartner = first & ((first - end) >> 31),
                        PartnerCount = (ushort)Math.Min(end - first, ushort.MaxValue),
                        Frequency = frequency,
                    };
                    bundle[count] = seat.Bundle;
                    counts[seat.Bundle]++;
                    count += Branchless.Bit(seat.Bundle > 0);
                }
            }
        }

        return count;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct Note
    {
        public uint Place;
        public int FirstPartner;
        public ushort PartnerCount;
        public ushort Frequency;
    }

    private struct Seat
    {
        /// <summary>Counted from 1; 0 for a read that the index leaves out.</summary>
        public int Bundle;

        /// <summary>The bases of the bundle before this read.</summary>
        public uint Offset;
    }

    private struct Partition
    {
        public ulong* Groups;
        public Note* Notes;
        public int* Starts;

        [MethodImpl(Jit.Inline)]
        public readonly void Prefetch(int bundle) => Machine.PrefetchFar(new ReadOnlySpan<byte>(Notes + Starts[bundle], (Starts[bundle + 1] - Starts[bundle]) * sizeof(Note)));

        [MethodImpl(Jit.Inline)]
        public readonly void Mark(int bundle, ulong* marks)
        {
            for (Note* note = Notes + Starts[bundle], end = Notes + Starts[bundle + 1]; note < end; note++)
            {
                marks[note->Place >> 7] |= 1UL << (int)(note->Place >> 1);
            }
        }

        [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
        public readonly void CopyTo(int bundle, ulong* marks, int* ranks, SharedSeed* sorted)
        {
            ulong* groups = Groups;
            for (Note* note = Notes + Starts[bundle], end = Notes + Starts[bundle + 1]; note < end; note++)
            {
                uint place = note->Place;
                SharedSeed* seed = sorted + ranks[place >> 7] + BitOperations.PopCount(marks[place >> 7] & ((1UL << (int)(place >> 1)) - 1));
                seed->Partners = groups + note->FirstPartner;
                seed->Place = place;
                seed->PartnerCount = note->PartnerCount;
                seed->Frequency = note->Frequency;
            }
        }
    }

    /// <summary>One thread's working memory.</summary>
    internal sealed class Scratch
    {
        public Buffer<Note> Notes { get; } = new();

        public Buffer<int> Bundles { get; } = new();

        public Buffer<ulong> Marks { get; } = new();

        public Buffer<int> Ranks { get; } = new();
    }
}
