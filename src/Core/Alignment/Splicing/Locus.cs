using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>A place between two bases of the contig and between two of the read.</summary>
internal readonly record struct Point(int Target, int Query)
{
    public Point Mirrored() => new(-Target, -Query);

    public bool IsBefore(Point other) => Target < other.Target && Query < other.Query;
}

/// <summary>
/// A read and its contig, seen along one strand. Along the other, the <see cref="Mirror"/>, positions are negated and
/// bases complemented, so whatever works rightwards serves leftwards too.
/// </summary>
internal sealed unsafe class Locus
{
    private readonly PackedReference reference;
    private readonly Buffer<byte> read = new();

    public Locus(PackedReference reference, Locus? mirror = null)
    {
        this.reference = reference;
        IsMirrored = mirror is not null;
        Mirror = mirror ?? new Locus(reference, this);
    }

    public Locus Mirror { get; }

    public bool IsMirrored { get; }

    public int Contig { get; private set; }

    /// <summary>Where position 0 of the read would lie.</summary>
    public byte* Query { get; private set; }

    public int QueryEnd { get; private set; }

    /// <summary>Whether the read goes on beyond <see cref="QueryEnd"/>, where another record explains it.</summary>
    public bool HasNeighbour { get; private set; }

    public int TargetEnd { get; private set; }

    /// <summary>1 if the transcript is taken to run along this strand, and -1 if against it.</summary>
    public int Sense { get; private set; }

    public ErrorModel Errors { get; private set; }

    /// <param name="whole">The read as it was sequenced.</param>
    /// <param name="usable">The stretch that may be used, on the strand that matches the contig.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(int contig, ReadOnlySpan<byte> whole, bool isReverse, Interval usable)
    {
        ReadOnlySpan<byte> bases = whole.Slice(usable.Mirrored(isReverse, whole.Length).Start, usable.Length);
        (Locus same, Locus other) = isReverse ? (Mirror, this) : (this, Mirror);
        bases.CopyTo(same.read.Sized(bases.Length));
        Bases.ReverseComplement(bases, other.read.Sized(bases.Length));
        QueryEnd = usable.End;
        Query = read.Pointer - usable.Start;
        Mirror.QueryEnd = -usable.Start;
        Mirror.Query = Mirror.read.Pointer + QueryEnd;
        HasNeighbour = usable.End < whole.Length;
        Mirror.HasNeighbour = usable.Start > 0;

        bool isCircular = reference.Contigs[contig].IsCircular;
        Contig = Mirror.Contig = contig;
        TargetEnd = isCircular ? int.MaxValue : reference.Contigs[contig].Length;
        Mirror.TargetEnd = isCircular ? int.MaxValue : 0;
    }

    [MethodImpl(Jit.Inline)]
    public void Assume(int sense, in ErrorModel errors)
    {
        (Sense, Mirror.Sense) = (sense, -sense);
        Errors = Mirror.Errors = errors;
    }

    /// <summary>
    /// Lays out the contig's bases from a position, with those that a site model reads on either side.
    /// N stands for what is not there.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public byte* Fetch(int from, int count, Buffer<byte> into)
    {
        Locus plain = IsMirrored ? Mirror : this;
        int length = count + (2 * SiteModel.Reach);
        long first = (IsMirrored ? -(long)from - count : from) - SiteModel.Reach;
        byte* laid = into.Reset(2 * length);
        var bases = new Span<byte>(laid + (IsMirrored ? length : 0), length);
        int skipped = (int)Math.Clamp(-plain.Mirror.TargetEnd - first, 0, length);
        int end = (int)Math.Clamp(plain.TargetEnd - first, skipped, length);
        if (end - skipped < length)
        {
            bases.Fill(Scoring.UnknownTarget);
        }

        reference.CopyAround(Contig, (int)(first + skipped), bases[skipped..end], Scoring.UnknownTarget);
        if (IsMirrored)
        {
            Bases.ReverseComplement(bases, new Span<byte>(laid, length));
        }

        return laid + SiteModel.Reach;
    }
}
