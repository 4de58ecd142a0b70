namespace Syncmers.Alignment;

/// <summary>How one read's errors weigh against the splice model, as log-odds in half bits.</summary>
/// <param name="Costs">Of the columns of an alignment.</param>
/// <param name="AnySite">The score of a splice site that has none of the usual bases.</param>
internal readonly record struct ErrorModel(Scoring Costs, int AnySite)
{
    /// <summary>A matching base is four times as likely as by chance.</summary>
    public const int Match = 4;

    /// <summary>So many bases without a single error make a read believed, wherever it puts an intron.</summary>
    private const int Flawless = 150;

    /// <summary>From the errors that were met in so many bases, and the rate that is expected until they tell.</summary>
    public static ErrorModel For(int errors, int bases, double expectedRate)
    {
        if (errors == 0 && bases >= Flawless)
        {
            return new(CostsAt(26), AnySite: -10);
        }

        double spacing = (bases + (1 / expectedRate)) / (errors + 1);
        return new(CostsAt((int)Math.Clamp(Math.Round(2 * Math.Log2(1 + spacing)), 7, 16)), AnySite: -26);
    }

    /// <param name="rarity">The log-odds against an error at a base.</param>
    private static Scoring CostsAt(int rarity) => new(Match, rarity + 2, rarity - 2, 3 + (rarity / 8), 40 + rarity, 2);
}
