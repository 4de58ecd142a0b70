using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>
/// Scores the places where an intron may open or close, by the <see cref="SiteModel"/>, the annotation and the user's
/// options. An intron opens at its first end along the <see cref="Locus"/>, whichever way the transcript runs.
/// </summary>
internal sealed unsafe class SiteScorer
{
    /// <summary>What a known intron gains unless the user says otherwise: as much as one or two errors cost.</summary>
    private const int DefaultBonus = 32;

    /// <summary>What an ordinary site costs. A known site counts as one, whatever its bases.</summary>
    private const int UsualCost = 10;

    /// <summary>Two costs of this size still add up within a byte.</summary>
    private const int LargestCost = 127;

    private readonly KnownIntrons? known;
    private readonly VectorWidth width;

    /// <summary>The most that a site may cost, if the user has set that.</summary>
    private readonly int? givenCap;

    /// <summary>What each end of a known intron gains.</summary>
    private readonly int siteBonus;

    /// <param name="matchScore">Of the alignment. It is the unit of the options.</param>
    public SiteScorer(SpliceOptions options, int matchScore, VectorWidth width)
    {
        this.width = width;

        // The user counts from an ordinary site. Costs count from the best one, which lies half as far again above.
        givenCap = options.IgnoreSpliceSites ? 0 : options.NonCanonicalCost is int cost ? InHalfBits(1.5 * cost) : null;
        int bonus = options.JunctionBonus is int points ? InHalfBits(points) : DefaultBonus;
        known = options.Known;
        PairBonus = known is null ? 0 : bonus / 4;
        siteBonus = known is null ? 0 : (bonus - PairBonus) / 2;

        int InHalfBits(double points) => (int)Math.Clamp(points * ErrorModel.Match / matchScore, 0, LargestCost);
    }

    /// <summary>What the two ends of a known intron gain for being used together.</summary>
    public int PairBonus { get; }

    /// <summary>The most that the annotation adds to an intron's score.</summary>
    public int MostBonus => (2 * siteBonus) + PairBonus;

    /// <summary>What an intron from AT to AC gets back of the cost of its two rare ends.</summary>
    public int MinorRefund => Math.Min(SiteModel.MinorRefund, (givenCap ?? LargestCost) / 2);

    /// <summary>What two good sites cannot earn because the user has made sites count for little.</summary>
    public int Withheld => Math.Max(0, Intron.GoodSites - (2 * (givenCap ?? LargestCost)));

    /// <summary>Writes the cost of opening an intron before each of some bases that the locus has fetched.</summary>
    /// <returns>The score of a site that costs nothing.</returns>
    [MethodImpl(Jit.Hot)]
    public int PriceOpenings(Locus locus, int from, byte* bases, int count, byte* costs)
    {
        int top = Price(SiteModel.Opening(locus.Sense), locus, bases, count, siteBonus, costs);
        foreach (KnownIntron intron in Starting(locus, from, count))
        {
            Favour(intron, locus, costs + intron.Start - from, 0);
        }

        return top;
    }

    /// <summary>The same for closing the intron that opened at <paramref name="opening"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public int PriceClosings(Locus locus, int opening, int from, byte* bases, int count, byte* costs)
    {
        int top = Price(SiteModel.Closing(locus.Sense), locus, bases, count, siteBonus + PairBonus, costs);
        foreach (KnownIntron intron in Starting(locus.Mirror, 1 - from - count, count))
        {
            Favour(intron, locus.Mirror, costs - intron.Start - from, -intron.End == opening ? 0 : PairBonus);
        }

        return top;
    }

    [MethodImpl(Jit.Hot)]
    public bool IsKnown(Locus locus, int opening, int closing)
    {
        foreach (KnownIntron intron in Starting(locus, opening, 1))
        {
            if (intron.End == closing && intron.Strand != -locus.Sense)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Costs cannot be negative, so in place of a bonus for known sites all others bear a surcharge.</summary>
    [MethodImpl(Jit.Inline)]
    private int Price(SiteModel model, Locus locus, byte* bases, int count, int surcharge, byte* costs)
    {
        int cap = givenCap ?? model.Best - locus.Errors.AnySite;
        model.Price(bases, count, cap, surcharge, costs, width);

        // However low the cap, a place that is no splice site never speaks for an intron.
        return Math.Min(model.Best, cap) + surcharge;
    }

    [MethodImpl(Jit.Inline)]
    private void Favour(KnownIntron intron, Locus locus, byte* cost, int surcharge)
    {
        if (intron.Strand != -locus.Sense)
        {
            *cost = (byte)Math.Min(*cost, Math.Min(UsualCost, givenCap ?? LargestCost) + surcharge);
        }
    }

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<KnownIntron> Starting(Locus locus, int from, int count) =>
        known is null || MostBonus == 0 ? [] : known.Starting(locus.Contig, locus.IsMirrored, from, count);
}
