using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Seeding;

/// <summary>
/// Finds every short k-mer that a stretch of the read shares with a stretch of the reference.
/// It needs no index, and where a place is already suspected it sees what the index's longer, sparser seeds miss.
/// </summary>
internal sealed unsafe class LocalSeeder(PackedReference reference)
{
    // A k-mer more frequent than this in the read's stretch is low-complexity sequence.
    private const int MaxCopies = 4;
    private const uint Mixer = 0x9E3779B1;

    // The filter has so many bits for each head of a list, as a power of two.
    private const int FilterBits = 5;

    private readonly Buffer<byte> target = new();
    private readonly Buffer<int> heads = new();
    private readonly Buffer<Entry> entries = new();
    private readonly Buffer<uint> present = new();
    private readonly Buffer<long> matches = new();
    private int k;
    private int stepMask;
    private int headShift;
    private int readLength;

    /// <summary>
    /// Takes the stretch of the read that the next searches look for, on the strands asked for. k is at most 15.
    /// </summary>
    /// <param name="step">A power of two: one k-mer in so many is taken.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<byte> read, Interval stretch, int kmerLength, int step, bool forward, bool reverse)
    {
        (k, stepMask) = (kmerLength, step - 1);
        readLength = read.Length;
        int most = (forward && reverse ? 2 : 1) * ((stretch.Length / step) + 1);
        int headCount = (int)BitOperations.RoundUpToPowerOf2((uint)most + 64);
        headShift = 32 - BitOperations.Log2((uint)headCount);
        heads.Cleared(headCount);
        present.Cleared(headCount);
        entries.Reset(most + 1);
        entries.Count = 1;
        fixed (byte* bases = read)
        {
            if (forward)
            {
                Enter(bases + stretch.Start, 1, 0, stretch.Start, stretch.Length);
            }

            if (reverse)
            {
                Enter(
                    bases + stretch.End - 1, -1, QuickCode.Complement, (2L * readLength) - stretch.End, stretch.Length);
            }
        }
    }

    /// <summary>
    /// Appends the hits in a stretch of a contig, with their places counted from its start. An ambiguous base of the
    /// reference passes for one of the four, which at worst gives a stray hit.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Search(int contig, Interval stretch, long reverseBit, Buffer<Hit> hits)
    {
        byte* bases = target.Reset(stretch.Length);
        reference.CopyAround(contig, stretch.Start, target.Span, (byte)'N');
        long* match = matches.Reset(stretch.Length + 1);
        long* end = Filter(bases, stretch.Length, match);
        int budget = hits.Count + (2 * (stretch.Length + entries.Count));
        for (; match < end && hits.Count < budget; match++)
        {
            uint key = (uint)*match;
            int before = hits.Count;
            int steps = 0;
            for (int n = heads[(int)((key * Mixer) >> headShift)]; n != 0; n = entries[n].Next)
            {
                Entry entry = entries[n];
                if (entry.Key == key)
                {
                    bool opposite = entry.Start >= readLength;
                    hits.Add(new Hit
                    {
                        Place = (*match >> 32) | (opposite ? reverseBit : 0),
                        Query = (int)(opposite ? entry.Start - readLength : entry.Start),
                        Span = k,
                    });
                }

                if (hits.Count - before > MaxCopies || ++steps > 4 * MaxCopies)
                {
                    hits.Count = before;
                    break;
                }
            }
        }
    }

    /// <summary>
    /// Lists, without a branch on the outcome, the few k-mers that may be in the read, each with its start above it.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private long* Filter(byte* bases, nint length, long* end)
    {
        uint* filter = present.Pointer;
        int shift = headShift - FilterBits;
        uint mask = (1u << (2 * k)) - 1;
        uint kmer = 0;
        for (int at = 0; at < k - 1; at++)
        {
            kmer = (kmer << 2) | (uint)QuickCode.Of(*bases++);
        }

        length -= k - 1;
        for (nint at = 0; at < length; at++)
        {
            kmer = (kmer << 2) | (uint)QuickCode.Of(bases[at]);
            uint bit = ((kmer & mask) * Mixer) >> shift;
            *end = ((long)at << 32) | (kmer & mask);
            end += (filter[bit >> FilterBits] >> (int)bit) & 1;
        }

        return end;
    }

    /// <param name="start">
    /// The position of the first base on its strand; on the reverse one, plus the read's length.
    /// </param>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private void Enter(byte* bases, nint step, uint complement, long start, int length)
    {
        int* head = heads.Pointer;
        uint* filter = present.Pointer;
        Entry* entry = entries.Pointer;
        int shift = headShift - FilterBits;
        int count = entries.Count;
        int span = k, skipped = stepMask;
        uint mask = (1u << (2 * span)) - 1;
        uint kmer = 0;
        uint next = (uint)(start - span);
        for (int plain = 0; length > 0; length--, bases += step)
        {
            kmer = (kmer << 2) | ((uint)QuickCode.Of(*bases) ^ complement);
            plain = (plain + 1) & QuickCode.PlainMask(*bases);
            next++;
            if ((length & skipped) == 0 && plain >= span)
            {
                uint bit = ((kmer & mask) * Mixer) >> shift;
                entry[count] = new Entry { Key = kmer & mask, Start = next, Next = head[bit >> FilterBits] };
                head[bit >> FilterBits] = count++;
                filter[bit >> FilterBits] |= 1u << (int)bit;
            }
        }

        entries.Count = count;
    }

    private struct Entry
    {
        public uint Key;
        public uint Start;
        public int Next;
    }
}
