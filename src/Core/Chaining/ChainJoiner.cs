using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Joins chains across large gaps, so that a long deletion or insertion becomes one gap of one alignment, and
/// across the origin of a circular contig. Chains that cover the same reference twice stay apart: they are a duplication.
/// </summary>
internal sealed unsafe class ChainJoiner(IReadOnlyList<Contig> contigs, ChainCosts costs, Buffer<Anchor> anchors)
{
    /// <summary>So many chains gather others whatever their place.</summary>
    private const int SureLeaders = 12;

    private readonly List<Chain> pieces = [];

    /// <summary>Joins in place. The chains come and go best first.</summary>
    [MethodImpl(Jit.Hot)]
    public void Join(List<Chain> chains, int readLength)
    {
        // Only the best chains get to gather others; more would only cost time in repeats.
        int leaders = SureLeaders + (readLength / 20_000);
        int known = chains.Count;
        for (int leader = 0; leader < Math.Min(chains.Count - 1, leaders); leader++)
        {
            Chain chain = chains[leader];
            if (leader >= SureLeaders && IsDwarfed(chain, chains, readLength))
            {
                continue;
            }

            pieces.Clear();
            pieces.Add(chain);
            int score = chain.Score;
            int evidence = chain.Evidence;
            for (int n = leader + 1; n < Math.Min(chains.Count, leaders); n++)
            {
                if (TryInlay(chains[n]))
                {
                    score += chains[n].Score;
                    evidence += chains[n].Evidence;
                    chains.RemoveAt(n--);
                }
            }

            while (FindPartner(chains, leader, leaders, readLength) is { } junction)
            {
                score += junction.Gain;
                evidence += chains[junction.Partner].Evidence;
                Attach(chains[junction.Partner], junction);
                chains.RemoveAt(junction.Partner);
            }

            if (pieces.Count > 1)
            {
                int first = Concatenate();
                chains[leader] = new Chain(anchors, first, anchors.Count - first, chain.Contig, chain.IsReverse, score)
                {
                    Evidence = Math.Min(score, evidence),
                    Molecule = chain.Molecule,
                    Identity = chain.Identity,
                };
            }
        }

        if (chains.Count < known)
        {
            chains.Sort(Chain.ByScore);
        }
    }

    /// <summary>Whether a far stronger chain has more anchors in the same bases, as a chromosome's has beside those of its repeats.</summary>
    private static bool IsDwarfed(Chain chain, List<Chain> chains, int readLength)
    {
        Interval span = chain.OnRead(readLength);
        for (int n = 0; chains[n].Score > 10L * chain.Score; n++)
        {
            Interval inside = span.Mirrored(chains[n].IsReverse, readLength);
            if (chains[n].FirstFrom(inside.End) - chains[n].FirstFrom(inside.Start) > chain.Count)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the part of the read that a would-be partner covers has a much better place of its own, as in a chimera.</summary>
    private static bool IsExplainedElsewhere(Chain partner, Chain leader, List<Chain> chains, int leaders, int readLength)
    {
        for (int n = 0; n < Math.Min(chains.Count, leaders); n++)
        {
            Interval span = chains[n].OnRead(readLength);
            if (2L * chains[n].Score > 3L * partner.Score && span.Rivals(partner.OnRead(readLength)) && !span.Rivals(leader.OnRead(readLength)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Puts a chain into a hole of the pieces that it lines up with. A gap just too wide to be regular may become so
    /// further on, where small indels have narrowed it, and the chain that crosses it there leaves out all between.
    /// </summary>
    private bool TryInlay(Chain inlay)
    {
        Window inner = inlay.Window;
        for (int n = 0; n < pieces.Count; n++)
        {
            Chain host = pieces[n];
            if (inlay.Contig != host.Contig || inlay.IsReverse != host.IsReverse
                || inner.TargetStart <= host.Window.TargetStart || inner.TargetEnd >= host.Window.TargetEnd)
            {
                continue;
            }

            int at = host.FirstFrom(inner.QueryStart);
            if (at == 0 || at == host.Count)
            {
                continue;
            }

            (Anchor left, Anchor right, Anchor last) = (host.Anchors[at - 1], host.Anchors[at], inlay.Anchors[inlay.Count - 1]);
            if (left.Target < inner.TargetStart && last.Target < right.Target && last.Query < right.Query
                && 2 * Math.Abs(right.Diagonal - left.Diagonal) > costs.MaxShift && inlay.Detour(left, right) <= Math.Min(inlay.Score, costs.MaxShift))
            {
                pieces[n] = host.Slice(0, at);
                pieces.InsertRange(n + 1, [inlay, host.Slice(at, host.Count)]);
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    private Junction? FindPartner(List<Chain> chains, int leader, int leaders, int readLength)
    {
        Chain chain = chains[leader];
        Junction? best = null;
        for (int n = leader + 1; n < chains.Count; n++)
        {
            Chain other = chains[n];
            if (other.Contig != chain.Contig || other.IsReverse != chain.IsReverse)
            {
                continue;
            }

            // Distance along the read counts against a partner, so that no nearer one is jumped over.
            Junction? junction = other.Window.QueryStart > pieces[0].Window.QueryStart ? Weigh(pieces[^1], other, n, true) : Weigh(other, pieces[0], n, false);
            if (junction is not null && 3L * junction.Gain > other.Score
                && (best is null || junction.Gain - junction.QueryGap > best.Gain - best.QueryGap)
                && !IsExplainedElsewhere(other, chain, chains, leaders, readLength))
            {
                best = junction;
            }
        }

        return best;
    }

    [MethodImpl(Jit.Hot)]
    private Junction? Weigh(Chain left, Chain right, int partner, bool partnerIsRight)
    {
        // One chance seed far beyond the end of a chain must not keep it from the chain that truly goes on there.
        Window a = left.Window;
        Window b = right.Window;
        int leftCount = left.Count;
        int rightSkipped = 0;
        if (a.QueryEnd - b.QueryStart > costs.MaxShift && leftCount > 2 && right.Count > 2)
        {
            Anchor lastButOne = left.Anchors[leftCount - 2];
            Anchor second = right.Anchors[1];
            if (lastButOne.Query < b.QueryStart)
            {
                (a.TargetEnd, a.QueryEnd, leftCount) = (lastButOne.Target + lastButOne.Span, lastButOne.Query + lastButOne.Span, leftCount - 1);
            }
            else if (second.Query + second.Span > a.QueryEnd)
            {
                (b.TargetStart, b.QueryStart, rightSkipped) = (second.Target, second.Query, 1);
            }
        }

        long turn = b.TargetStart < a.TargetEnd - costs.MaxShift && contigs[left.Contig] is { IsCircular: true } circle ? circle.Length : 0;
        long targetGap = b.TargetStart + turn - a.TargetEnd;
        int queryGap = b.QueryStart - a.QueryEnd;

        // A deletion leaves no stretch of the read unexplained.
        bool isReplacement = targetGap - queryGap > costs.MaxShift && queryGap > costs.MaxShift;
        if (targetGap < -costs.MaxShift || Math.Max(targetGap, queryGap) > costs.MaxLargeGap || Math.Min(targetGap, queryGap) > costs.MaxDistance
            || isReplacement || b.QueryEnd <= a.QueryEnd || (turn > 0 && Math.Max(b.TargetEnd, pieces[^1].Window.TargetEnd) + turn > int.MaxValue / 2))
        {
            return null;
        }

        // Where the flanks of an indel are alike, both chains run on into it; the weaker gives way.
        bool leftIsWeaker = (long)left.Score * b.QueryLength < (long)right.Score * a.QueryLength;
        for (; leftCount > 0 && rightSkipped < right.Count; leftCount -= leftIsWeaker ? 1 : 0, rightSkipped += leftIsWeaker ? 0 : 1)
        {
            int targetDistance = (int)(right.Anchors[rightSkipped].Target + turn - left.Anchors[leftCount - 1].Target);
            int queryDistance = right.Anchors[rightSkipped].Query - left.Anchors[leftCount - 1].Query;
            if (queryDistance > 0 && targetDistance > 0)
            {
                long lost = ((long)left.Score * (left.Count - leftCount) / left.Count) + ((long)right.Score * rightSkipped / right.Count);
                int cost = ChainCosts.Large(Math.Abs(targetDistance - queryDistance), Math.Min(targetDistance, queryDistance));
                int gain = (partnerIsRight ? right : left).Score - (int)lost - cost;
                return new Junction(partner, partnerIsRight, leftCount, rightSkipped, (int)turn, gain, Math.Max(0, queryGap));
            }
        }

        return null;
    }

    private void Attach(Chain partner, Junction junction)
    {
        int right = junction.PartnerIsRight ? pieces.Count : 1;
        pieces.Insert(junction.PartnerIsRight ? pieces.Count : 0, partner);
        pieces[right - 1] = pieces[right - 1].Slice(0, junction.LeftCount);
        pieces[right] = pieces[right].Slice(junction.RightSkipped, pieces[right].Count);
        for (int n = right; n < pieces.Count && junction.Turn > 0; n++)
        {
            pieces[n].MoveTarget(junction.Turn);
        }
    }

    /// <summary>Appends the pieces' anchors to the store and returns where they start.</summary>
    private int Concatenate()
    {
        int first = anchors.Count;
        foreach (Chain piece in pieces)
        {
            anchors.Reserve(piece.Count);
            anchors.Add(piece.Anchors);
        }

        return first;
    }

    /// <param name="Turn">The circular contig's length if the junction crosses its origin, else 0.</param>
    private sealed record Junction(int Partner, bool PartnerIsRight, int LeftCount, int RightSkipped, int Turn, int Gain, int QueryGap);
}
