using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Hardware;

namespace Syncmers.Mapping;

/// <summary>
/// The Phred-scaled chance that a placement is wrong. It can be wrong in three ways, and the likeliest counts: a
/// rival that was compared is the true place, one that was dismissed on its seeds or never seen is, or it is chance.
/// </summary>
internal sealed class MappingQuality(MapperOptions options)
{
    public const int Highest = 60;

    /// <summary>Quality for each point by which a chain leads the best that was not followed up.</summary>
    private const double PerEvidence = 0.8;

    /// <summary>Quality for each base by which a flawless read fits one place better than another.</summary>
    private const double PerBase = 10;

    /// <summary>A single seed makes no chain, so a place that was never seen may have this much evidence.</summary>
    private const int LoneSeed = 15;

    private readonly Scoring scoring = options.Preset.Scoring;
    private readonly int minScore = options.Preset.MinScore;

    /// <summary>The odds that the rival is right and the leader wrong.</summary>
    [MethodImpl(Jit.Hot)]
    public double OddsOf(Placement rival, Placement leader)
    {
        double lead = leader.Support - rival.Support;
        if (!options.Align)
        {
            return Math.Pow(10, -0.1 * Highest * lead / Math.Max(90, 0.15 * leader.Support));
        }

        // A base that tells the two apart may be a sequencing error or a variant, and in a noisy read the rival's path may have
        // missed it. So it counts by the share of the matches' score that errors leave, and for less where others point the other way.
        double left = Math.Min(1, leader.Support / ((double)scoring.Match * Math.Max(1, leader.Record.MatchCount)));
        double perBase = PerBase * left * left;
        double bases = lead / (scoring.Match + scoring.Mismatch);
        return Math.Pow(10, -0.1 * perBase * bases * lead / Math.Max(1, lead + Dissent(rival, leader)));
    }

    /// <summary>What the lead over the chains that were not aligned allows.</summary>
    [MethodImpl(Jit.Inline)]
    public double OfSeeds(Placement placement)
    {
        // The better the bases bear the seeds out, the more each point of evidence is worth.
        double weight = options.Align ? 1 + (0.5 * Math.Min(1, placement.Support / (12.0 * minScore))) : 1;
        return PerEvidence * weight * (placement.Chain.Evidence - Math.Max(LoneSeed, placement.Candidate.RivalEvidence));
    }

    /// <param name="unexplained">The bases of the read that no placement covers.</param>
    [MethodImpl(Jit.Hot)]
    public int Of(Placement placement, int unexplained)
    {
        double quality = placement.SeedQuality;
        if (options.Align)
        {
            // An alignment barely above the threshold may be chance, the more so in a read that is otherwise foreign.
            quality = Math.Min(quality, Highest * (placement.Support - (0.75 * minScore)) / (1.5 * minScore));
            quality *= Math.Min(1, placement.Support / Math.Min(minScore + (unexplained / 12.0), 10 * minScore));
        }

        if (placement.RivalOdds > 0)
        {
            quality = Math.Min(quality, -10 * Math.Log10(placement.RivalOdds));
        }

        return Math.Clamp((int)quality, placement.RivalOdds < 1 ? 1 : 0, Highest);
    }

    /// <summary>How much better the rival does in those steps of the read where it does better.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Dissent(Placement rival, Placement leader)
    {
        ReadOnlySpan<int> own = leader.Profile.Span;
        ReadOnlySpan<int> other = rival.Profile.Span;
        int offset = (leader.Record.ReadStart >> Placement.ProfileBits) - (rival.Record.ReadStart >> Placement.ProfileBits);
        int dissent = 0;
        for (int n = Math.Max(0, -offset) + 1; n < own.Length - 1 && n + offset < other.Length - 1; n++)
        {
            dissent += Math.Max(0, own[n] - other[n + offset]);
        }

        return dissent;
    }
}
