using Syncmers.Alignment;
using Syncmers.Simd;

namespace Syncmers.Chaining;

/// <summary>
/// Joins chains across large gaps, so that a long deletion or insertion becomes one gap of one alignment, and
/// across the origin of a circular contig. Chains that cover the same reference twice stay apart: they are a duplication.
/// </summary>
internal sealed unsafe class ChainJoiner(IReadOnlyList<Contig> contigs, ChainCosts costs, Buffer<Anchor> anchors)
{
    // The best chains get to gather others; more would only cost time in repeats.
    private const int MaxLeaders = 24;

    /// <summary>Joins in place. The chains come and go best first.</summary>
    public void Join(List<Chain> chains, int readLength)
    {
        bool changed = false;
        for (int leader = 0; leader < Math.Min(chains.Count - 1, MaxLeaders); leader++)
        {
            while (JoinBestNeighbour(chains, leader, readLength))
            {
                changed = true;
            }
        }

        if (changed)
        {
            chains.Sort(Chain.ByScore);
        }
    }

    private bool JoinBestNeighbour(List<Chain> chains, int leader, int readLength)
    {
        Chain chain = chains[leader];
        Junction best = default;
        int partner = -1;
        for (int n = leader + 1; n < chains.Count; n++)
        {
            Chain other = chains[n];
            if (other.Contig != chain.Contig || other.IsReverse != chain.IsReverse)
            {
                continue;
            }

            // The nearest along the read wins, so that none is jumped over.
            Junction junction = other.Window.QueryStart > chain.Window.QueryStart ? Weigh(chain, other) : Weigh(other, chain);
            if (junction.Score > chain.Score + (other.Score / 3)
                && (partner < 0 || junction.Score - junction.QueryGap > best.Score - best.QueryGap)
                && !IsExplainedElsewhere(other, chain, chains, readLength))
            {
                (best, partner) = (junction, n);
            }
        }

        if (partner >= 0)
        {
            chains[leader] = Concatenate(best);
            chains[leader].Molecule = chain.Molecule;
            chains.RemoveAt(partner);
        }

        return partner >= 0;
    }

    /// <summary>Whether the part of the read that a would-be partner covers has a much better place of its own, as in a chimera.</summary>
    private static bool IsExplainedElsewhere(Chain partner, Chain leader, List<Chain> chains, int readLength)
    {
        for (int n = 0; n < Math.Min(chains.Count, MaxLeaders); n++)
        {
            Interval span = chains[n].OnRead(readLength);
            if (2 * chains[n].Score > 3 * partner.Score && span.Rivals(partner.OnRead(readLength)) && !span.Rivals(leader.OnRead(readLength)))
            {
                return true;
            }
        }

        return false;
    }

    private Junction Weigh(Chain left, Chain right)
    {
        Window a = left.Window;
        Window b = right.Window;
        Contig contig = contigs[left.Contig];
        long turn = contig.IsCircular && b.TargetStart < a.TargetEnd - costs.MaxShift && a.TargetEnd <= contig.Length + costs.MaxShift ? contig.Length : 0;
        long targetGap = b.TargetStart + turn - a.TargetEnd;
        int queryGap = b.QueryStart - a.QueryEnd;
        if (targetGap < -costs.MaxShift || Math.Max(targetGap, queryGap) > costs.MaxLargeGap || Math.Min(targetGap, queryGap) > costs.MaxDistance
            || b.TargetEnd + turn > int.MaxValue - costs.MaxLargeGap || b.QueryEnd <= a.QueryEnd)
        {
            return default;
        }

        // A deletion leaves no stretch of the read unexplained.
        if (targetGap - queryGap > costs.MaxShift && queryGap > costs.MaxShift)
        {
            return default;
        }

        // Where the flanks of an indel are alike, both chains run on into it; the weaker gives way.
        int leftCount = left.Count;
        int rightSkipped = 0;
        while (leftCount > 0 && rightSkipped < right.Count)
        {
            Anchor end = left.Anchors[leftCount - 1];
            Anchor start = right.Anchors[rightSkipped];
            if (start.Query > end.Query && start.Target + turn > end.Target)
            {
                int targetDistance = (int)(start.Target + turn - end.Target);
                int queryDistance = start.Query - end.Query;
                int score = (int)(((long)left.Score * leftCount / left.Count) + ((long)right.Score * (right.Count - rightSkipped) / right.Count))
                    - ChainCosts.Large(Math.Abs(targetDistance - queryDistance), Math.Min(targetDistance, queryDistance));
                return new Junction(left, leftCount, right, rightSkipped, (int)turn, score, Math.Max(0, queryGap));
            }

            if ((long)left.Score * b.QueryLength < (long)right.Score * a.QueryLength)
            {
                leftCount--;
            }
            else
            {
                rightSkipped++;
            }
        }

        return default;
    }

    private Chain Concatenate(in Junction junction)
    {
        (Chain left, Chain right) = (junction.Left, junction.Right);
        int count = junction.LeftCount + right.Count - junction.RightSkipped;
        int first = anchors.Count;
        anchors.Reserve(count);
        anchors.Add(new ReadOnlySpan<Anchor>(left.Anchors, junction.LeftCount));
        for (int n = junction.RightSkipped; n < right.Count; n++)
        {
            anchors.Add(right.Anchors[n] with { Target = right.Anchors[n].Target + junction.Turn });
        }

        return new Chain(anchors, first, count, left.Contig, left.IsReverse, junction.Score)
        {
            Evidence = Math.Min(junction.Score, left.Evidence + right.Evidence),
        };
    }

    private readonly record struct Junction(Chain Left, int LeftCount, Chain Right, int RightSkipped, int Turn, int Score, int QueryGap);
}
