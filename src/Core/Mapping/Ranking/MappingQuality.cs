using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using static Syncmers.Mapping.RankingSettings;

namespace Syncmers.Mapping;

/// <summary>
/// The Phred-scaled chance that a placement is wrong. It can be wrong in three ways, and the likeliest counts: a
/// rival that was compared is the true place, one that was dismissed on its seeds or never seen is, or it is chance.
/// </summary>
internal sealed class MappingQuality(MapperOptions options)
{
    private readonly Scoring scoring = options.Preset.Scoring;
    private readonly int minScore = options.Preset.MinScore;

    /// <summary>The odds that a rival is right and the leader wrong.</summary>
    /// <param name="dissent">What the rival gains where it fits better.</param>
    [MethodImpl(Jit.Hot)]
    public double OddsOfRival(Placement leader, double lead, int dissent)
    {
        if (!options.Align)
        {
            return OddsOf(HighestQuality * lead / Math.Max(90, 0.15 * leader.Support));
        }

        // A base that tells the two apart may be a sequencing error or a variant, and in a noisy read the rival's path
        // may have missed it. So it counts by the share of the matches' score that errors leave.
        double share = Math.Min(1, leader.Support / ((double)scoring.Match * Math.Max(1, leader.Totals.Matches)));
        double bases = Math.Max(0, lead) / (scoring.Match + scoring.Mismatch);
        double agreement = lead / Math.Max(1, lead + dissent);
        return OddsOf(QualityPerBase * share * share * bases * agreement);
    }

    /// <summary>What the lead over the chains that were not aligned allows.</summary>
    /// <param name="repeatShare">The share of the read under seeds that were too frequent to be used.</param>
    [MethodImpl(Jit.Inline)]
    public double BySeeds(Placement placement, double repeatShare)
    {
        // The better the bases bear the seeds out, the more each point of evidence is worth.
        double weight = options.Align ? 1 + (0.5 * Math.Min(1, placement.Support / (12.0 * minScore))) : 1;

        // Among thousands of copies, some copy has the read's error. Its few seeds then lead a true place that has
        // only frequent ones. So the more of a read is repeat, the less its first two seeds count.
        double fromError = 2 * LoneSeed * repeatShare;
        double unseen = Math.Max(LoneSeed, placement.Candidate.RivalEvidence) + fromError;
        return QualityPerEvidence * weight * (placement.Chain.Evidence - unseen);
    }

    /// <summary>
    /// Lowers a quality for an alignment barely above the minimum score, the more so in an otherwise foreign read.
    /// </summary>
    /// <param name="unexplained">The bases of the read that no placement covers.</param>
    [MethodImpl(Jit.Inline)]
    public double ByChance(double quality, Placement placement, int unexplained)
    {
        if (!options.Align)
        {
            return quality;
        }

        quality = Math.Min(quality, HighestQuality * (placement.Support - (0.75 * minScore)) / (1.5 * minScore));
        double convincing = Math.Min(minScore + (unexplained / 12.0), 10 * minScore);
        return quality * Math.Min(1, placement.Support / convincing);
    }

    /// <summary>What the summed odds of the rivals allow.</summary>
    public static double ByRivals(double odds) => odds > 0 ? -10 * Math.Log10(odds) : HighestQuality;

    private static double OddsOf(double quality) => Math.Pow(10, -0.1 * quality);
}
