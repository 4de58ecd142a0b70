using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Picks the chains worth following up: for each stretch of the read the best one, its leader, and the
/// rivals that come close enough for an alignment to reverse the order.
/// </summary>
internal sealed class Shortlist(int maxRivals)
{
    private const int MinAnchors = 3;

    private readonly List<Group> groups = [];

    public List<Chain> Leaders { get; } = [];

    /// <summary>The leaders and their close rivals, best first.</summary>
    public List<Chain> Chains { get; } = [];

    /// <param name="ranked">Chains, best first.</param>
    /// <param name="leaderScore">The least score of a leader.</param>
    [MethodImpl(Jit.Hot)]
    public void Pick(List<Chain> ranked, int readLength, int leaderScore)
    {
        groups.Clear();
        Leaders.Clear();
        Chains.Clear();
        foreach (Chain chain in ranked)
        {
            Interval span = chain.OnRead(readLength);
            chain.RivalEvidence = 0;
            Group? group = null;
            for (int n = 0; n < groups.Count && group is null; n++)
            {
                group = groups[n].Span.Rivals(span) ? groups[n] : null;
            }

            if (group is null)
            {
                if (chain.Score >= leaderScore && chain.Count >= MinAnchors)
                {
                    groups.Add(new Group(chain, span));
                    Leaders.Add(chain);
                    Chains.Add(chain);
                }
            }
            else if (group.Members.Count <= maxRivals && IsClose(chain.Score, group.Members[0].Score))
            {
                group.Members.Add(chain);
                Chains.Add(chain);
            }
            else if (chain.Evidence > group.Members[0].RivalEvidence)
            {
                foreach (Chain member in group.Members)
                {
                    member.RivalEvidence = chain.Evidence;
                }
            }
        }
    }

    /// <summary>The stretches of at least the given length that no leader covers.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Interval> Uncovered(int readLength, int minLength)
    {
        groups.Sort((a, b) => a.Span.Start - b.Span.Start);
        List<Interval> stretches = [];
        int reach = 0;
        for (int n = 0; n <= groups.Count; n++)
        {
            Interval span = n < groups.Count ? groups[n].Span : new Interval(readLength, readLength);
            if (span.Start - reach >= minLength || groups.Count == 0)
            {
                stretches.Add(new Interval(reach, span.Start));
            }

            reach = Math.Max(reach, span.End);
        }

        return stretches;
    }

    /// <summary>Whether the second and third chains may be the two sides of a long indel that would rival the first if joined.</summary>
    public static bool HasRivalInPieces(List<Chain> ranked, int readLength) =>
        ranked is [Chain best, Chain a, Chain b, ..] && IsClose(a.Score + b.Score, best.Score)
        && a.Contig == b.Contig && a.IsReverse == b.IsReverse && !a.OnRead(readLength).Rivals(b.OnRead(readLength));

    // Which seeds survive is chance, so a score varies by a multiple of its root.
    private static bool IsClose(int score, int best) => score >= 0.8 * best || (best - score <= 8 * Math.Sqrt(best) && 3 * score >= best);

    private sealed class Group(Chain leader, Interval span)
    {
        public Interval Span { get; } = span;

        public List<Chain> Members { get; } = [leader];
    }
}
