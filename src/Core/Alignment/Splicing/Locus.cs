using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>A place between two bases of the contig and between two of the read.</summary>
internal readonly record struct Point(int Target, int Query);

/// <summary>
/// A read and its contig, seen along one strand. Along the other, the <see cref="Mirror"/>, positions are negated and
/// bases complemented, so whatever works rightwards serves leftwards too.
/// </summary>
internal sealed unsafe class Locus
{
    /// <summary>What an end of a known intron gains, and what the two ends of one gain besides.</summary>
    public const int KnownSite = 12;
    public const int KnownPair = 8;

    /// <summary>A known site is no worse than the usual one, whatever its bases.</summary>
    private const int UsualCost = 10;

    private readonly PackedReference reference;
    private readonly KnownIntrons? known;
    private readonly VectorWidth width;
    private readonly bool isMirrored;
    private readonly Buffer<byte> read = new();
    private int contig;
    private int start;

    public Locus(PackedReference reference, KnownIntrons? known, VectorWidth width, Locus? mirror = null)
    {
        (this.reference, this.known, this.width, isMirrored) = (reference, known, width, mirror is not null);
        Mirror = mirror ?? new Locus(reference, known, width, this);
    }

    public Locus Mirror { get; }

    /// <summary>Where position 0 of the read would lie.</summary>
    public byte* Query { get; private set; }

    public int QueryEnd { get; private set; }

    public int TargetEnd { get; private set; }

    /// <summary>1 if the transcript is taken to run along this strand, and -1 if against it.</summary>
    public int Sense { get; private set; }

    public ErrorModel Errors { get; private set; }

    /// <summary>The most that an annotation adds to an intron's score.</summary>
    public int MostFavour => known is null ? 0 : (2 * KnownSite) + KnownPair;

    public static Point Mirrored(Point point) => new(-point.Target, -point.Query);

    /// <param name="bases">The stretch of the read that may be used, as it was sequenced.</param>
    /// <param name="queryStart">Where that starts on the strand that matches the contig.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(int contigNumber, ReadOnlySpan<byte> bases, bool isReverse, int queryStart)
    {
        Contig own = reference.Contigs[contigNumber];
        (Locus same, Locus other) = isReverse ? (Mirror, this) : (this, Mirror);
        bases.CopyTo(new Span<byte>(same.read.Reset(bases.Length), bases.Length));
        Bases.ReverseComplement(bases, new Span<byte>(other.read.Reset(bases.Length), bases.Length));
        (contig, start, TargetEnd, QueryEnd) = (contigNumber, own.IsCircular ? -int.MaxValue : 0, own.IsCircular ? int.MaxValue : own.Length, queryStart + bases.Length);
        (Mirror.contig, Mirror.TargetEnd, Mirror.QueryEnd) = (contig, -start, -queryStart);
        Query = read.Pointer - queryStart;
        Mirror.Query = Mirror.read.Pointer + QueryEnd;
    }

    [MethodImpl(Jit.Inline)]
    public void Assume(int sense, in ErrorModel errors) => (Sense, Mirror.Sense, Errors, Mirror.Errors) = (sense, -sense, errors, errors);

    /// <summary>Lays out the contig's bases from a position, with those that a site model reads on either side. N stands for what is not there.</summary>
    [MethodImpl(Jit.Hot)]
    public byte* Fetch(int from, int count, Buffer<byte> into)
    {
        Locus plain = isMirrored ? Mirror : this;
        int length = count + (2 * SiteModel.Reach);
        long first = (isMirrored ? -(long)from - count : from) - SiteModel.Reach;
        byte* laid = into.Reset(2 * length);
        var bases = new Span<byte>(laid + (isMirrored ? length : 0), length);
        int skipped = (int)Math.Clamp(plain.start - first, 0, length);
        int end = (int)Math.Clamp(plain.TargetEnd - first, skipped, length);
        if (end - skipped < length)
        {
            bases.Fill(Scoring.UnknownTarget);
        }

        reference.CopyAround(contig, (int)(first + skipped), bases[skipped..end], Scoring.UnknownTarget);
        if (isMirrored)
        {
            Bases.ReverseComplement(bases, new Span<byte>(laid, length));
        }

        return laid + SiteModel.Reach;
    }

    /// <summary>Writes the cost of starting an intron before each of some fetched bases. Returns the score of a site that costs nothing.</summary>
    [MethodImpl(Jit.Hot)]
    public int PriceOpenings(int from, byte* bases, int count, byte* costs)
    {
        SiteModel model = SiteModel.Opening(Sense);
        model.Price(bases, count, Errors.AnySite, KnownSite, costs, width);
        foreach (KnownIntron intron in Starting(from, count))
        {
            Favour(intron, Sense, costs + intron.Start - from, KnownSite);
        }

        return model.Best + KnownSite;
    }

    /// <summary>The same for ending one, which started at <paramref name="opening"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public int PriceClosings(int opening, int from, byte* bases, int count, byte* costs)
    {
        SiteModel model = SiteModel.Closing(Sense);
        model.Price(bases, count, Errors.AnySite, KnownSite + KnownPair, costs, width);
        foreach (KnownIntron intron in Mirror.Starting(1 - from - count, count))
        {
            Favour(intron, -Sense, costs - intron.Start - from, -intron.End == opening ? KnownSite + KnownPair : KnownSite, KnownPair);
        }

        return model.Best + KnownSite + KnownPair;
    }

    [MethodImpl(Jit.Hot)]
    public bool IsKnown(int opening, int closing)
    {
        foreach (KnownIntron intron in Starting(opening, 1))
        {
            if (intron.End == closing && intron.Strand != -Sense)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Inline)]
    private static void Favour(KnownIntron intron, int sense, byte* cost, int gain, int surcharge = 0)
    {
        if (intron.Strand != -sense)
        {
            *cost = (byte)Math.Min(*cost, UsualCost + KnownSite + surcharge - gain);
        }
    }

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<KnownIntron> Starting(int from, int count) => known is null ? [] : known.Starting(contig, isMirrored, from, count);
}
