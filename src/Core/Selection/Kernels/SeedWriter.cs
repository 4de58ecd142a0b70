using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>Turns a block's selected k-mers into seeds: it hashes them, downsamples them and places them in the sequence.</summary>
internal sealed unsafe class SeedWriter(SelectionScheme scheme, BaseBlock block, VectorWidth width)
{
    private readonly int k = scheme.K;
    private readonly bool hpc = scheme.Hpc;
    private readonly Reading reading = SelectionRule.ReadingOf(scheme);
    private readonly Buffer<ulong> runSpans = new();

    // A windowed scheme downsamples in its rule, before it fills the windows.
    private readonly ulong downsampleLimit = KmerHash.DownsampleLimit(scheme.Window > 0 ? 1 : scheme.Downsample);

    // Asked of the JIT: a precompiled method that names an instruction set it was not built for is thrown away.
    private readonly bool byEights = width == VectorWidth.Bits512 && HasBytePermutes();

    /// <param name="positions">Where the k-mers start in the block, ascending.</param>
    [MethodImpl(Jit.Hot)]
    public void Append(int* positions, int count, Buffer<SeedSite> seeds)
    {
        SeedSite* free = seeds.Reserve(count);
        SeedSite* end = k > BaseBlock.ShortWord ? Downsample(free, WriteLongSeeds(positions, count, free))
            : byEights ? WriteEights(positions, count, hpc ? runSpans.Reset(count) : null, free)
            : Downsample(free, WriteShortSeeds(positions, count, free));
        seeds.Count += (int)(end - free);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HasBytePermutes() => Avx512Vbmi.IsSupported;

    // Eight neighbouring seeds nearly always lie within 128 packed bytes, so a byte permute does the work of a gather.
    // A span is the second half of a SeedSite: Start, and End << 1 above it.
    [MethodImpl(Jit.Hot)]
    private SeedSite* WriteEights(int* positions, int count, ulong* spans, SeedSite* seed)
    {
        const int Reach = 128 - sizeof(ulong);
        const ulong EachByte = 0x0101010101010101;
        int* starts = block.Starts, ends = starts + k;
        for (nint i = 0; spans is not null && i < count; i++)
        {
            nint at = positions[i];
            spans[i] = (uint)starts[at] | ((ulong)ends[at] << 33);
        }

        byte* forward = block.PackedForward, reverse = block.PackedReverse;
        Vector512<ulong> firstSpan = Vector512.Create((uint)block.Origin | ((ulong)(block.Origin + k) << 33));
        Vector512<ulong> spareBits = Vector512.Create((ulong)(64 - (2 * k))), codeMask = Vector512.Create((1UL << (2 * k)) - 1);
        Vector512<ulong> hideReverse = Vector512.Create(reading == Reading.Forward ? ulong.MaxValue : 0), limit = Vector512.Create(downsampleLimit);
        for (nint i = 0, taken; i < count; i += taken)
        {
            nint window = positions[i] >> 2;
            for (taken = 8; i + taken > count || (positions[i + taken - 1] >> 2) - window > Reach;)
            {
                taken--;
            }

            Vector512<ulong> at = Avx512F.ConvertToVector512UInt64(Vector256.Load((uint*)positions + i));
            Vector512<ulong> firstByte = (((at >> 2) - Vector512.Create((ulong)window)) & Vector512.Create(127UL)) * EachByte;
            Vector512<ulong> skippedBits = (at + at) & Vector512.Create(6UL);
            Vector512<ulong> ahead = Pick(forward + window, firstByte + Vector512.Create(0x0001020304050607UL));
            Vector512<ulong> back = Pick(reverse + window, firstByte + Vector512.Create(0x0706050403020100UL));
            ahead = Avx512F.ShiftRightLogicalVariable(Avx512F.ShiftLeftLogicalVariable(ahead, skippedBits), spareBits);
            back = (Avx512F.ShiftRightLogicalVariable(back, skippedBits) & codeMask) | hideReverse;

            Vector512<ulong> hashes = KmerHash.Of(Vector512.Min(ahead, back));
            Vector512<ulong> places = spans is null ? (at | (at << 33)) + firstSpan : Vector512.Load(spans + i);
            places = Vector512.ConditionalSelect(Vector512.LessThan(back, ahead), places | Vector512.Create(1UL << 32), places);
            Vector512<ulong> kept = KmerHash.Survives(hashes, limit) & Vector512.LessThan(Vector512<ulong>.Indices, Vector512.Create((ulong)taken));
            hashes = Avx512F.Compress(Vector512<ulong>.Zero, kept, hashes);
            places = Avx512F.Compress(Vector512<ulong>.Zero, kept, places);
            Avx512F.PermuteVar8x64x2(hashes, Vector512.Create(0UL, 8, 1, 9, 2, 10, 3, 11), places).Store((ulong*)seed);
            Avx512F.PermuteVar8x64x2(hashes, Vector512.Create(4UL, 12, 5, 13, 6, 14, 7, 15), places).Store((ulong*)(seed + 4));
            seed += BitOperations.PopCount(kept.ExtractMostSignificantBits());
        }

        return seed;

        [MethodImpl(Jit.Inline)]
        static Vector512<ulong> Pick(byte* bytes, Vector512<ulong> indices) =>
            Avx512Vbmi.PermuteVar64x8x2(Vector512.Load(bytes), indices.AsByte(), Vector512.Load(bytes + 64)).AsUInt64();
    }

    // The strand is a coin toss, so it is chosen by arithmetic.
    [MethodImpl(Jit.Hot)]
    private SeedSite* WriteShortSeeds(int* positions, int count, SeedSite* seed)
    {
        byte* forward = block.PackedForward, reverse = block.PackedReverse;
        int* starts = block.Starts, ends = starts + k;
        int origin = block.Origin, spareBits = 64 - (2 * k);
        long mayReverse = reading == Reading.Canonical ? -1 : 0;
        for (uint* position = (uint*)positions, stop = position + count; position < stop; position++, seed++)
        {
            nuint at = *position;
            long ahead = (long)BaseBlock.ShortForward(forward, at, spareBits);
            long gain = (long)BaseBlock.ShortReverse(reverse, at, spareBits) - ahead;
            long reversed = (gain & mayReverse) >> 63;
            seed->Hash = KmerHash.Of((ulong)(ahead + (gain & reversed)));
            seed->Start = origin + starts[at];
            seed->EndAndStrand = (2 * (origin + ends[at])) - (int)reversed;
        }

        return seed;
    }

    [MethodImpl(Jit.Hot)]
    private SeedSite* WriteLongSeeds(int* positions, int count, SeedSite* seed)
    {
        for (int i = 0; i < count; i++, seed++)
        {
            int at = positions[i];
            seed->Hash = KmerHash.Of(block.Word(at, k, reading, out bool isReverse));
            seed->Start = block.Origin + block.Starts[at];
            seed->EndAndStrand = (2 * (block.Origin + block.Starts[at + k])) + (isReverse ? 1 : 0);
        }

        return seed;
    }

    /// <summary>
    /// A pass of its own, so that the place of a seed need not wait for the hash of the one before. Survival is a coin
    /// toss, so there is no branch: a dropped seed is overwritten.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private SeedSite* Downsample(SeedSite* first, SeedSite* end)
    {
        ulong limit = downsampleLimit;
        if (limit == ulong.MaxValue)
        {
            return end;
        }

        SeedSite* kept = first;
        for (SeedSite* seed = first; seed < end; seed++)
        {
            SeedSite site = *seed;
            *kept = site;
            kept += KmerHash.Survives(site.Hash, limit) ? 1 : 0;
        }

        return kept;
    }
}
