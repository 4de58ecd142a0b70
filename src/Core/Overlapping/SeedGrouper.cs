using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// Turns one partition's seeds into groups: for each seed that two reads share, its <see cref="Occurrence"/>s in the order of the
/// reads. Most seeds of noisy reads hold an error and occur once, and a count drops nearly all of those before the sort.
/// </summary>
/// <param name="seedCount">The seeds of all partitions. Just enough bits of the hash are compared that one seed in 64 meets a stranger.</param>
internal sealed unsafe class SeedGrouper(ReadSet reads, long seedCount, Crowds crowds)
{
    /// <summary>The most memory that a seed of the partition takes here.</summary>
    public const int BytesPerSeed = 48;

    /// <summary>
    /// A seed that a read holds more often is part of a tandem repeat, whose hits would grow with the square of its
    /// length.
    /// </summary>
    private const int MaxCopies = 4;

    private readonly int keyBits = Math.Clamp(BitOperations.Log2((ulong)seedCount) + 7 - SeedBlock.PartitionBits, 20, 32);
    private readonly Buffer<uint> keys = new();
    private readonly Buffer<ulong> occurrences = new();
    private readonly Buffer<byte> tallies = new();
    private readonly Buffer<ulong> order = new();
    private readonly Buffer<ulong> groups = new();
    private readonly RadixSorter sorter = new();
    private int tallyShift;

    public DepthSample Depths { get; } = new(reads.BaseCount);

    /// <param name="size">At least the number of the partition's seeds.</param>
    public void Begin(int size)
    {
        int tallyBits = Math.Min(BitOperations.Log2((uint)size) + 3, Math.Min(keyBits, 30));
        tallyShift = 32 - tallyBits;
        tallies.Cleared(1 << tallyBits);
        keys.Reset(size);
        occurrences.Reset(size);
        keys.Clear();
    }

    /// <summary>Takes slices of <see cref="SeedBlock"/>s, in the order of their reads.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<ulong> slices)
    {
        fixed (ulong* first = slices)
        {
            for (ulong* heading = first; heading < first + slices.Length; heading += SeedBlock.CountOf(*heading) + 1)
            {
                AddSlice(*heading, heading + 1);
            }
        }
    }

    /// <summary>The groups, which last until the next partition is begun.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<ulong> Finish()
    {
        DropSingles();
        Collect(sorter.Sort(order, 32, keyBits));
        return groups.Span;
    }

    [MethodImpl(Jit.Hot)]
    private ulong* DropTandem(ulong* group, ulong* end)
    {
        ulong* kept = group;
        while (group < end)
        {
            ulong* next = group + 1;
            while (next < end && Occurrence.Read(*next) == Occurrence.Read(*group))
            {
                next++;
            }

            if (next - group > MaxCopies)
            {
                reads[Occurrence.Read(*group)].AddTandemSeeds((int)(next - group));
                group = next;
            }

            for (; group < next; group++)
            {
                *kept++ = *group;
            }
        }

        return kept;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void AddSlice(ulong heading, ulong* seed)
    {
        int count = SeedBlock.CountOf(heading), placeBits = SeedBlock.PositionBitsOf(heading) + 1, shift = tallyShift;
        ulong firstRead = heading >> Occurrence.ReadShift, positionMask = (1UL << (placeBits - 1)) - 1;
        uint* key = keys.Pointer + keys.Count;
        ulong* occurrence = occurrences.Pointer + keys.Count;
        byte* tally = tallies.Pointer;
        keys.Count += count;
        for (nint n = 0; n < count; n++)
        {
            ulong word = seed[n], place = (uint)word;
            key[n] = (uint)(word >> 32);
            occurrence[n] = ((firstRead + (place >> placeBits)) << Occurrence.ReadShift) | ((place & 1) << Occurrence.StrandShift) | ((place >> 1) & positionMask);

            // 0, 1, then 3 for ever.
            byte* seen = tally + (word >> 32 >> shift);
            *seen = (byte)(((*seen * 2) + 1) & 3);
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void DropSingles()
    {
        ulong* kept = order.Reset(keys.Count);
        uint* key = keys.Pointer;
        byte* tally = tallies.Pointer;
        int shift = tallyShift, spareBits = 32 - keyBits;
        for (nuint n = 0, count = (uint)keys.Count; n < count; n++)
        {
            *kept = ((ulong)(key[n] >> spareBits) << 32) | n;
            kept += tally[key[n] >> shift] >> 1;
        }

        order.Count = (int)(kept - order.Pointer);
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Collect(ulong* sorted)
    {
        ulong* occurrence = occurrences.Pointer, group = groups.Reset(order.Count), end = sorted + order.Count;
        int queries = reads.QueryCount, firstTarget = reads.HasTargets ? queries : 0;
        *end = ~end[-1];
        while (sorted < end)
        {
            ulong key = *sorted >> 32;
            ulong* next = group;
            do
            {
                *next++ = occurrence[(uint)*sorted++];
            }
            while (*sorted >> 32 == key);

            next = next - group > MaxCopies ? DropTandem(group, next) : next;
            int first = Occurrence.Read(*group), last = Occurrence.Read(next[-1]);
            if (next > group && first != last && first < queries && last >= firstTarget)
            {
                var members = new ReadOnlySpan<ulong>(group, (int)(next - group));
                Depths.Add(members);
                crowds.Add(members);
                next[-1] |= Occurrence.EndsGroup;
                group = next;
            }
        }

        groups.Count = (int)(group - groups.Pointer);
    }
}
