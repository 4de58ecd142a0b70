using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Seeding;

/// <summary>
/// Finds every short k-mer that a stretch of the read shares with a stretch of the reference, on both strands.
/// It needs no index, and where a place is already suspected it sees what the index's longer, sparser seeds miss.
/// </summary>
internal sealed unsafe class LocalSeeder(PackedReference reference)
{
    // A k-mer more frequent than this in the read's stretch is low-complexity sequence.
    private const int MaxCopies = 4;
    private const uint Mixer = 0x9E3779B1;

    private readonly Buffer<byte> target = new();
    private readonly Buffer<int> heads = new();
    private readonly Buffer<Entry> entries = new();
    private readonly Buffer<byte> present = new();
    private readonly Buffer<long> matches = new();
    private int k;
    private int headShift;
    private int readLength;

    /// <summary>Takes the stretch of the read that the next searches look for. k is at most 15.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<byte> read, Interval stretch, int kmerLength)
    {
        k = kmerLength;
        readLength = read.Length;
        int headCount = (int)BitOperations.RoundUpToPowerOf2((uint)stretch.Length + 64) * 2;
        int shift = headShift = 32 - BitOperations.Log2((uint)headCount);
        int* head = heads.Reset(headCount);
        heads.Span.Clear();
        byte* filter = present.Reset(headCount);
        present.Span.Clear();
        Entry* entry = entries.Reset(stretch.Length + 1);
        var kmer = new RollingKmer(kmerLength);
        int count = 0;
        for (int at = stretch.Start; at < stretch.End; at++)
        {
            if (kmer.Push(read[at]))
            {
                uint key = kmer.Key;
                uint hash = (key >> 1) * Mixer;
                entry[++count] = new Entry { Key = key, End = at + 1, Next = head[hash >> shift] };
                head[hash >> shift] = count;
                filter[hash >> shift] |= (byte)(1 << (int)((hash >> (shift - 3)) & 7));
            }
        }
    }

    /// <summary>Appends the hits in a stretch of a contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void Search(int contig, Interval stretch, long reverseBit, Buffer<Hit> hits)
    {
        long start = reference.StartOf(contig) + stretch.Start;
        byte* bases = target.Reset(stretch.Length);
        reference.CopyTo(start, target.Span);

        // First, without a branch on the outcome, the few k-mers that may be in the read.
        long* match = matches.Reset(stretch.Length + 1);
        long* end = match;
        byte* filter = present.Pointer;
        int shift = headShift;
        var kmer = new RollingKmer(k);
        for (int at = 0; at < stretch.Length; at++)
        {
            int isWhole = Branchless.Bit(kmer.Push(bases[at]));
            uint key = kmer.Key;
            uint hash = (key >> 1) * Mixer;
            *end = ((long)at << 32) | key;
            end += (filter[hash >> shift] >> (int)((hash >> (shift - 3)) & 7)) & isWhole;
        }

        int budget = hits.Count + (2 * (stretch.Length + entries.Count));
        for (; match < end && hits.Count < budget; match++)
        {
            uint key = (uint)*match;
            int before = hits.Count;
            int steps = 0;
            for (int n = heads[(int)(((key >> 1) * Mixer) >> shift)]; n != 0; n = entries[n].Next)
            {
                Entry entry = entries[n];
                if ((entry.Key ^ key) <= 1)
                {
                    bool opposite = entry.Key != key;
                    long place = start + (*match >> 32) + 1 - k;
                    hits.Add(new Hit { Place = opposite ? place | reverseBit : place, Query = opposite ? readLength - entry.End : entry.End - k, Span = k });
                }

                if (hits.Count - before > MaxCopies || ++steps > 4 * MaxCopies)
                {
                    hits.Count = before;
                    break;
                }
            }
        }
    }

    private struct Entry
    {
        public uint Key;
        public int End;
        public int Next;
    }

    private struct RollingKmer(int k)
    {
        private readonly int mask = (1 << (2 * k)) - 1;
        private int forward;
        private int reverse;
        private int length;

        /// <summary>The canonical k-mer, then a bit for its strand.</summary>
        public readonly uint Key
        {
            [MethodImpl(Jit.Inline)]
            get => ((uint)Branchless.Min(forward, reverse) << 1) | ((uint)(reverse - forward) >> 31);
        }

        /// <summary>Returns whether the last k bases are all A, C, G or T.</summary>
        [MethodImpl(Jit.Inline)]
        public bool Push(byte letter)
        {
            int code = QuickCode.Of(letter);
            forward = ((forward << 2) | code) & mask;
            reverse = (reverse >> 2) | ((code ^ QuickCode.Complement) << ((2 * k) - 2));
            length = (length + 1) & QuickCode.PlainMask(letter);
            return length >= k;
        }
    }
}
