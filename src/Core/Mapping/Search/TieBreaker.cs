using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Without an alignment to decide between copies that the seeds hardly tell apart, short k-mers do.</summary>
internal static class TieBreaker
{
    /// <summary>Chains this close in score differ by less than one seed.</summary>
    private const int TieScore = 12;

    /// <summary>A longer chain is not worth the time.</summary>
    private const int MaxLength = 100_000;

    /// <summary>A lead of fewer k-mers may be chance. One base that tells two copies apart gives up to k.</summary>
    private const int ChanceKmers = 3;

    [MethodImpl(Jit.Hot)]
    public static Explanation Rescore(
        Explanation explanation, int maxRivals, ReadOnlySpan<byte> read, LocalChainer local)
    {
        if (explanation.Candidates.Length == explanation.PartCount)
        {
            return explanation;
        }

        Candidate[] candidates = [.. explanation.Candidates];
        for (int part = 0; part < explanation.PartCount; part++)
        {
            Interval numbers = explanation.CandidatesOf(part);
            Rescore(candidates.AsSpan(numbers.Start, Math.Min(numbers.Length, maxRivals + 1)), read, local);
        }

        return explanation.With(candidates);
    }

    /// <param name="candidates">A part's leader and its rivals.</param>
    [MethodImpl(Jit.Hot)]
    private static void Rescore(Span<Candidate> candidates, ReadOnlySpan<byte> read, LocalChainer local)
    {
        Chain leader = candidates[0].Chain;
        Interval stretch = leader.OnRead(read.Length);
        List<int> tied = [];
        for (int n = 0; n < candidates.Length; n++)
        {
            if (Math.Abs(leader.Score - candidates[n].Chain.Score) <= TieScore)
            {
                tied.Add(n);
                stretch = stretch.Spanning(candidates[n].Chain.OnRead(read.Length));
            }
        }

        if (tied.Count < 2 || leader.Window.QueryLength > MaxLength)
        {
            return;
        }

        int[] shared = new int[candidates.Length];
        foreach (int n in tied)
        {
            shared[n] = local.CountShared(candidates[n].Chain, read, stretch);
        }

        // The scores stay on the scale of the index's seeds, and as close as they were.
        int most = shared.Max();
        foreach (int n in tied)
        {
            int score = leader.Score - Math.Min((most - shared[n]) / ChanceKmers, TieScore);
            candidates[n] = candidates[n] with { Chain = candidates[n].Chain.WithScore(score) };
        }
    }
}
