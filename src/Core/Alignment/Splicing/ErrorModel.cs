using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>How one read's errors weigh against the splice model, as log-odds in half bits.</summary>
/// <param name="Costs">Of the columns of an alignment.</param>
/// <param name="AnySite">The score of a splice site that has none of the usual bases.</param>
internal readonly record struct ErrorModel(Scoring Costs, int AnySite)
{
    /// <summary>A matching base is four times as likely as by chance.</summary>
    public const int Match = 4;

    /// <summary>
    /// The log-odds against an error at a base: from one in 11 to one in 256, or in 8,000 if none was seen.
    /// </summary>
    private const int LeastRarity = 7;
    private const int MostRarity = 16;
    private const int FlawlessRarity = 26;

    /// <summary>
    /// From the errors that were met in so many bases, and the rate that is expected until they tell.
    /// </summary>
    public static ErrorModel For(int errors, int bases, double expectedRate)
    {
        if (errors == 0 && bases >= SpliceSettings.FlawlessBases)
        {
            return new(CostsAt(FlawlessRarity), SpliceSettings.AnySiteIfOdd);
        }

        double spacing = (bases + (1 / expectedRate)) / (errors + 1);
        int rarity = (int)Math.Clamp(Math.Round(2 * Math.Log2(1 + spacing)), LeastRarity, MostRarity);
        return new(CostsAt(rarity), SpliceSettings.AnySite);
    }

    /// <summary>
    /// From how far the anchors' exact matches run on. The anchors themselves say nothing: none has an error.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe ErrorModel Of(
        Locus locus, ReadOnlySpan<Anchor> anchors, double expectedRate, Buffer<byte> scratch)
    {
        int errors = 0;
        int bases = 0;
        while (!anchors.IsEmpty)
        {
            ReadOnlySpan<Anchor> block = anchors[..AnchorBlocks.EndOfBlock(anchors, 0)];
            anchors = anchors[block.Length..];
            int start = block[0].Target;
            Point end = EndOf(block[^1]);
            byte* target = locus.Fetch(start, end.Target - start, scratch) - start;
            int counted = 0;
            foreach (Anchor anchor in block)
            {
                Point from = EndOf(anchor);
                int room = Math.Min(end.Target - from.Target, end.Query - from.Query);
                if (from.Query > counted && room > 0)
                {
                    int run = ExactMatch.After(target + from.Target, locus.Query + from.Query, room);
                    counted = from.Query + run;
                    bases += run;
                    errors += Branchless.Bit(run < room);
                }
            }
        }

        return For(errors, bases, expectedRate);
    }

    [MethodImpl(Jit.Inline)]
    private static Point EndOf(Anchor anchor) => new(anchor.Target + anchor.Span, anchor.Query + anchor.Span);

    /// <summary>
    /// A gap of one base costs about as much as a mismatch, and the noisier the read, the longer its gaps.
    /// </summary>
    private static Scoring CostsAt(int rarity) => new(
        Match,
        Mismatch: rarity + 2,
        GapOpen: rarity - 2,
        GapExtend: 3 + (rarity / 8),
        LongGapOpen: 40 + rarity,
        LongGapExtend: 2);
}
