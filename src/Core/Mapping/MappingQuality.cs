using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Hardware;

namespace Syncmers.Mapping;

/// <summary>
/// The Phred-scaled chance that a placement is wrong. It can be wrong in two ways, and the likelier one counts:
/// a rival that was compared is the true place, or one that was dismissed on its seeds or never seen is.
/// </summary>
internal static class MappingQuality
{
    public const int Highest = 60;

    /// <summary>Quality for each point by which a chain leads the best that was not followed up.</summary>
    private const double PerEvidence = 0.8;

    /// <summary>Quality for each base that tells two aligned copies apart.</summary>
    private const double PerDistinguishingBase = 6;

    /// <param name="unexplained">The bases of the read that no placement covers.</param>
    [MethodImpl(Jit.Hot)]
    public static int OfAlignment(Placement placement, Scoring scoring, int minScore, int unexplained)
    {
        // The better the bases bear the seeds out, the more each point of evidence is worth.
        double weight = PerEvidence * (1 + (0.5 * Math.Min(1, placement.Support / (12.0 * minScore))));
        double quality = weight * (placement.Chain.Evidence - placement.Chain.RivalEvidence);

        // An alignment barely above the threshold may be chance, the more so in a read that is otherwise foreign.
        quality = Math.Min(quality, Highest * (placement.Support - (0.75 * minScore)) / (1.5 * minScore));
        quality *= Math.Min(1, placement.Support / Math.Min(minScore + (unexplained / 12.0), 10 * minScore));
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

    [MethodImpl(Jit.Hot)]
    public static int OfChain(Placement placement)
    {
        int evidence = placement.Chain.Evidence;
        double quality = PerEvidence * (evidence - placement.Chain.RivalEvidence);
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
