using Syncmers.Alignment;

namespace Syncmers.Mapping;

/// <summary>
/// The Phred-scaled chance that a placement is wrong. It can be wrong in two ways, and the likelier one counts:
/// a rival that was compared is the true place, or one that was dismissed on its seeds or never seen is.
/// </summary>
internal static class MappingQuality
{
    public const int Highest = 60;

    /// <summary>Quality for each base that tells two aligned copies apart.</summary>
    private const double PerDistinguishingBase = 6;

    public static int OfAlignment(Placement placement, Scoring scoring, int minScore)
    {
        double quality = Tune.QChain * (placement.Chain.Evidence - placement.Chain.RivalEvidence);

        // An alignment barely above the threshold may be chance or low-complexity sequence.
        quality = Math.Min(quality, Highest * (placement.Support - (0.75 * minScore)) / (1.5 * minScore));
        if (placement.RivalSupport > 0)
        {
            double lead = placement.Support - placement.RivalSupport;
            quality = Math.Min(quality, PerDistinguishingBase * lead / (scoring.Match + scoring.Mismatch));

            // A sample differs from the reference too, and a banded alignment of a noisy read falls short by chance.
            quality = Math.Min(quality, Highest * lead / ((0.015 * placement.Support) + (0.05 * scoring.Match * placement.Record.EditDistance ?? 0)));

            // Seeds and alignment must agree.
            quality = Math.Min(quality, 20 + Math.Max(0, placement.Chain.Evidence - placement.AlignedRivalEvidence));
        }

        return Finish(quality, placement);
    }

    public static int OfChain(Placement placement)
    {
        int evidence = placement.Chain.Evidence;
        double quality = Tune.QChain * (evidence - placement.Chain.RivalEvidence);
        if (placement.RivalSupport > 0)
        {
            double lead = placement.Support - placement.RivalSupport;
            quality = Math.Min(quality, Highest * lead / (Math.Max(90, 0.15 * placement.Support)));
        }

        return Finish(quality, placement);
    }

    private static int Finish(double quality, Placement placement)
    {
        quality -= 10 * Math.Log10(Math.Max(1, placement.CloseRivals));
        return Math.Clamp((int)quality, placement.Support > placement.RivalSupport ? 1 : 0, Highest);
    }
}
