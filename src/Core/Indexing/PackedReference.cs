using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Indexing;

/// <summary>A stretch of one letter other than A, C, G or T.</summary>
internal record struct LetterRun(long Start, int Length, int Letter)
{
    public readonly long End => Start + Length;
}

/// <summary>The contigs end to end in one coordinate space, at two bits a base, with the other letters listed apart.</summary>
internal sealed unsafe class PackedReference : IContigBases, IDisposable
{
    /// <summary>A little under 2^31, so that a coordinate plus a seed or a margin still fits an int.</summary>
    public const int MaxContigLength = 2_147_000_000;

    private readonly long[] starts;
    private readonly LetterRun[] runs;

    public PackedReference(Contig[] contigs, Section bases, LetterRun[] runs)
    {
        Contigs = Array.AsReadOnly(contigs);
        Bases = bases;
        this.runs = runs;
        starts = new long[contigs.Length + 1];
        for (int i = 0; i < contigs.Length; i++)
        {
            starts[i + 1] = starts[i] + contigs[i].Length;
        }

        TotalLength = starts[^1];
    }

    public IReadOnlyList<Contig> Contigs { get; }

    public long TotalLength { get; }

    public Section Bases { get; }

    /// <summary>In ascending order, without overlaps.</summary>
    public ReadOnlySpan<LetterRun> Runs => runs;

    /// <summary>The position on a circular contig itself.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Wrap(int position, int length) => (uint)position < (uint)length ? position : (int)((((long)position % length) + length) % length);

    /// <summary>Where a contig starts; for the number of contigs, the total length.</summary>
    [MethodImpl(Jit.Inline)]
    public long StartOf(int contig) => starts[contig];

    [MethodImpl(Jit.Inline)]
    public int ContigAt(long position)
    {
        long[] sorted = starts;
        int first = 0;
        for (int count = sorted.Length - 1; count > 1; count -= count >> 1)
        {
            first += (count >> 1) & (int)~((position - sorted[first + (count >> 1)]) >> 63);
        }

        return first;
    }

    /// <summary>Fills <paramref name="destination"/> with upper-case IUPAC letters.</summary>
    [MethodImpl(Jit.Inline)]
    public void CopyTo(long position, Span<byte> destination) => CopyTo(position, destination, (byte)'N');

    /// <summary>Fills <paramref name="destination"/> with upper-case IUPAC letters, and <paramref name="unknown"/> in place of N.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyTo(long position, Span<byte> destination, byte unknown)
    {
        long end = position + destination.Length;
        if (position < 0 || end > TotalLength)
        {
            throw new ArgumentOutOfRangeException(nameof(position), position, "The stretch reaches outside the reference.");
        }

        fixed (byte* letters = destination)
        {
            BasePacking.Unpack(Bases.Pointer, position, letters, destination.Length);
        }

        for (int i = FirstRunEndingAfter(position); i < runs.Length && runs[i].Start < end; i++)
        {
            LetterRun run = runs[i];
            destination[(int)Math.Max(run.Start - position, 0)..(int)(Math.Min(run.End, end) - position)]
                .Fill(run.Letter == 'N' ? unknown : (byte)run.Letter);
        }
    }

    /// <summary>Like <see cref="CopyTo(long, Span{byte}, byte)"/>, from a position on a contig. Past its ends it goes round, as on a circle.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyAround(int contig, int position, Span<byte> destination, byte unknown)
    {
        int length = (int)(starts[contig + 1] - starts[contig]);
        for (position = Wrap(position, length); !destination.IsEmpty; position = 0)
        {
            int count = Math.Min(destination.Length, length - position);
            CopyTo(starts[contig] + position, destination[..count], unknown);
            destination = destination[count..];
        }
    }

    public void CopyBases(int contig, int start, Span<byte> destination) => CopyTo(starts[contig] + start, destination);

    /// <summary>A copy in memory of its own.</summary>
    public PackedReference Clone()
    {
        var block = new NativeBlock(Bases.Length);
        System.Buffer.MemoryCopy(Bases.Pointer, block.Pointer, block.Length, Bases.Length);
        return new PackedReference([.. Contigs], new Section(block), runs);
    }

    public void Dispose() => Bases.Owner.Dispose();

    [MethodImpl(Jit.Hot)]
    private int FirstRunEndingAfter(long position)
    {
        int low = 0;
        for (int high = runs.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = runs[middle].End <= position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
