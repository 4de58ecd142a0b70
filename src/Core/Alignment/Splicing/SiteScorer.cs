using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Scores the places where an intron may open or close, by the <see cref="SiteModel"/>, the annotation and the user's
/// options. An intron opens at its first end along the <see cref="Locus"/>, whichever way the transcript runs.
/// </summary>
internal sealed unsafe class SiteScorer
{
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
        int usualBonus = (2 * KnownSiteBonus) + KnownPairBonus;
        int bonus = options.JunctionBonus is int points ? InHalfBits(points) : usualBonus;
        known = bonus == 0 ? null : options.Known;
        siteBonus = known is null ? 0 : bonus * KnownSiteBonus / usualBonus;
        PairBonus = known is null ? 0 : bonus - (2 * siteBonus);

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
        int top = Price(SiteModel.Opening(locus.Sense), locus, bases, count, costs);
        foreach (KnownIntron intron in Starting(locus, from, count))
        {
            Favour(intron, locus, costs + intron.Start - from);
        }

        return top;
    }

    /// <summary>The same for closing one.</summary>
    [MethodImpl(Jit.Hot)]
    public int PriceClosings(Locus locus, int from, byte* bases, int count, byte* costs)
    {
        int top = Price(SiteModel.Closing(locus.Sense), locus, bases, count, costs);
        foreach (KnownIntron intron in Starting(locus.Mirror, 1 - from - count, count))
        {
            Favour(intron, locus.Mirror, costs - intron.Start - from);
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
    private int Price(SiteModel model, Locus locus, byte* bases, int count, byte* costs)
    {
        int cap = givenCap ?? model.Best - locus.Errors.AnySite;
        model.Price(bases, count, cap, siteBonus, costs, width);

        // However low the cap, a place that is no splice site never speaks for an intron.
        return Math.Min(model.Best, cap) + siteBonus;
    }

    [MethodImpl(Jit.Inline)]
    private void Favour(KnownIntron intron, Locus locus, byte* cost)
    {
        if (intron.Strand != -locus.Sense)
        {
            *cost = (byte)Math.Min(*cost, Math.Min(UsualSiteCost, givenCap ?? LargestCost));
        }
    }

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<KnownIntron> Starting(Locus locus, int from, int count) =>
        known is null ? [] : known.Starting(locus.Contig, locus.IsMirrored, from, count);
}
