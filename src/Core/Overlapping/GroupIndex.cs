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
    private const int BundleSeeds = 1 << 15;
    private const int BundleReads = 256;

    private readonly ReadSet reads;
    private readonly int firstRead;
    private readonly Seat[] seats;
    private readonly List<int> bundleStarts = [];
    private readonly Partition[] partitions = new Partition[SeedBlock.PartitionCount];

    /// <summary>For every <paramref name="step"/>th read of [first, end).</summary>
    public GroupIndex(ReadSet reads, int first, int end, int step)
    {
        (this.reads, firstRead, Step) = (reads, first, step);
        seats = new Seat[end - first];
        long offset = 0, seeds = 0;
        for (int read = first; read < end; read += step)
        {
            if (read == first || seeds >= BundleSeeds || read - bundleStarts[^1] >= (long)BundleReads * step || offset + reads[read].Length > int.MaxValue)
            {
                bundleStarts.Add(read);
                (offset, seeds) = (0, 0);
            }

            seats[read - first] = new Seat { Bundle = bundleStarts.Count, Offset = (uint)offset };
            offset += reads[read].Length;
            seeds += reads[read].SeedCount;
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

    /// <summary>Lists a bundle's shared seeds by read and position. Places run on from one read to the next.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(int bundle, Scratch scratch, Buffer<SharedSeed> seeds)
    {
        const int Ahead = 4;
        scratch.Seeds.Clear();
        scratch.Order.Clear();
        uint places = 0;
        for (int n = 0; n < partitions.Length; n++)
        {
            ref Partition later = ref partitions[(n + Ahead) % SeedBlock.PartitionCount];
            Machine.Prefetch(partitions[(n + (2 * Ahead)) % SeedBlock.PartitionCount].Starts + bundle);
            for (byte* line = (byte*)(later.Notes + later.Starts[bundle]), end = (byte*)(later.Notes + later.Starts[bundle + 1]); line < end; line += 64)
            {
                Machine.Prefetch(line);
            }

            places |= partitions[n].CopyTo(bundle, scratch);
        }

        int count = scratch.Order.Count;
        ulong* order = scratch.Sorter.Sort(scratch.Order, 32, BitOperations.Log2(places));
        SharedSeed* from = scratch.Seeds.Pointer, to = seeds.Reset(count);
        for (nint n = 0; n < count; n++)
        {
            to[n] = from[(uint)order[n]];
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
        int firstRead = this.firstRead, lastQuery = reads.HasTargets ? reads.QueryCount - 1 : -1;
        for (int start = 0, end; start < length; start = end)
        {
            for (end = start + 2; (occurrence[end - 1] & Occurrence.EndsGroup) == 0; end++)
            {
            }

            ushort frequency = (ushort)Math.Min(end - start, ushort.MaxValue);
            for (int own = start, partner = start; own < end; own++)
            {
                int read = Occurrence.Read(occurrence[own]);
                uint at = (uint)(read - firstRead);
                if (at < (uint)seats.Length)
                {
                    for (partner = Branchless.Max(partner, own + 1); partner < end && Occurrence.Read(occurrence[partner]) <= Branchless.Max(read, lastQuery);)
                    {
                        partner++;
                    }

                    Seat seat = seats[at];
                    note[count] = new Note
                    {
                        Place = (2 * (seat.Offset + (uint)Occurrence.Position(occurrence[own]))) + (Occurrence.ReadAndStrand(occurrence[own]) & 1),
                        FirstPartner = partner,
                        PartnerCount = (ushort)Math.Min(end - partner, ushort.MaxValue),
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

        /// <summary>Returns every bit that is set in a place.</summary>
        [MethodImpl(Jit.Inline)]
        public readonly uint CopyTo(int bundle, Scratch scratch)
        {
            int count = Starts[bundle + 1] - Starts[bundle];
            uint first = (uint)scratch.Order.Count, places = 0;
            Note* note = Notes + Starts[bundle];
            SharedSeed* seed = scratch.Seeds.Reserve(count);
            ulong* order = scratch.Order.Reserve(count), groups = Groups;
            for (uint n = 0; n < count; n++, note++, seed++)
            {
                seed->Partners = groups + note->FirstPartner;
                seed->Place = note->Place;
                seed->PartnerCount = note->PartnerCount;
                seed->Frequency = note->Frequency;
                order[n] = ((ulong)(note->Place >> 1) << 32) | (first + n);
                places |= note->Place;
            }

            scratch.Seeds.Count = scratch.Order.Count += count;
            return places;
        }
    }

    /// <summary>One thread's working memory.</summary>
    internal sealed class Scratch
    {
        public Buffer<Note> Notes { get; } = new();

        public Buffer<int> Bundles { get; } = new();

        public Buffer<SharedSeed> Seeds { get; } = new();

        public Buffer<ulong> Order { get; } = new();

        public RadixSorter Sorter { get; } = new();
    }
}
