using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Chaining;

/// <summary>
/// Divides a read among its chains. The best chain gets the stretch that it spans. What that leaves unexplained, on
/// either side or in a hole, goes to the chain that is best there, and so on. Neighbours then settle their border
/// where their seeds say, so no chain is cut where it explains the read unless another one must come in.
/// </summary>
/// <param name="isEndToEnd">Whether the best chain is to get the whole read.</param>
internal sealed class ReadDivider(bool isEndToEnd, MapTrace? trace = null, bool isRna = false)
{
    private readonly Stack<(Interval Stretch, List<Chain> Chains)> unexplained = new();
    private readonly HoleJudge judge = new(isRna, trace);
    private readonly List<Chain> parts = [];
    private int readLength;
    private int minScore;

    /// <summary>The score of some of a chain's anchors, or 0 if they are too few or too weak to be a part.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PartScore(Chain chain, Interval anchors, int minScore) =>
        anchors.Length >= MinAnchors && chain.ScoreOf(anchors) is int score && score >= minScore ? score : 0;

    /// <summary>
    /// The chains and slices of chains that explain the read, in order along it, until the next call.
    /// </summary>
    /// <param name="chains">Best first.</param>
    /// <param name="leastScore">Of a part.</param>
    [MethodImpl(Jit.Hot)]
    public List<Chain> Divide(List<Chain> chains, int length, int leastScore)
    {
        (readLength, minScore) = (length, leastScore);
        parts.Clear();
        unexplained.Push((new Interval(0, length), chains));
        while (unexplained.TryPop(out var next))
        {
            Explain(next.Stretch, next.Chains);
        }

        if (parts.Count > 1)
        {
            parts.Sort((a, b) => a.OnRead(readLength).Start - b.OnRead(readLength).Start);
            SettleBorders();
        }

        trace?.NoteParts(parts, minScore);
        return parts;
    }

    [MethodImpl(Jit.Hot)]
    private void Explain(Interval stretch, List<Chain> chains)
    {
        if (BestIn(stretch, chains) is not { } best)
        {
            return;
        }

        Chain part = best.Slice(best.AnchorsIn(stretch, readLength));
        bool hasOthers = chains.Count > 1 && chains[1].Score >= minScore;
        if (isEndToEnd || !hasOthers)
        {
            parts.Add(part);
            return;
        }

        Interval span = part.OnRead(readLength);
        Queue(stretch with { End = span.Start }, chains, best);
        Queue(stretch with { Start = span.End }, chains, best);
        int done = 0;
        foreach (Hole hole in judge.HolesToGiveUp(part, chains, readLength, minScore))
        {
            parts.Add(part.Slice(new(done, hole.NextAnchor)));
            done = hole.NextAnchor;
            Queue(hole.Stretch, chains, best);
        }

        parts.Add(part.Slice(new(done, part.Count)));
    }

    [MethodImpl(Jit.Inline)]
    private Chain? BestIn(Interval stretch, List<Chain> chains)
    {
        Chain? best = null;
        int bestScore = 0;
        for (int n = 0; n < chains.Count && chains[n].Score > bestScore; n++)
        {
            int score = PartScore(chains[n], chains[n].AnchorsIn(stretch, readLength), minScore);
            if (score > bestScore)
            {
                (best, bestScore) = (chains[n], score);
            }
        }

        return best;
    }

    /// <summary>
    /// Queues a stretch with the chains that could explain it, but for the one that has just had its turn.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Queue(Interval stretch, List<Chain> chains, Chain taken)
    {
        if (stretch.Length < minScore)
        {
            return;
        }

        List<Chain>? inside = null;
        for (int n = 0; n < chains.Count && chains[n].Score >= minScore; n++)
        {
            if (chains[n] != taken && stretch.Overlap(chains[n].OnRead(readLength)) >= minScore)
            {
                inside ??= [];
                inside.Add(chains[n]);
            }
        }

        if (inside is not null)
        {
            unexplained.Push((stretch, inside));
        }
    }

    /// <summary>
    /// Moves each border to where the two chains score most, and drops the parts that are then too weak.
    /// </summary>
    private void SettleBorders()
    {
        for (int right = 1; right < parts.Count;)
        {
            right = Settle(right);
        }
    }

    /// <summary>Settles the border before a part, and returns the part whose border is next.</summary>
    private int Settle(int part)
    {
        Chain left = parts[part - 1].Whole;
        Chain right = parts[part].Whole;
        Interval before = parts[part - 1].OnRead(readLength);
        Interval after = parts[part].OnRead(readLength);
        if (left == right)
        {
            // What lay between two slices of one chain has been dropped.
            parts[part - 1] = left.Slice(left.AnchorsIn(before with { End = after.End }, readLength));
            parts.RemoveAt(part);
            return part;
        }

        int border = BestBorder(left, right, before, after);
        Interval leftAnchors = left.AnchorsIn(before with { End = border }, readLength);
        Interval rightAnchors = right.AnchorsIn(after with { Start = border }, readLength);
        if (PartScore(left, leftAnchors, minScore) > 0 && PartScore(right, rightAnchors, minScore) > 0)
        {
            parts[part - 1] = left.Slice(leftAnchors);
            parts[part] = right.Slice(rightAnchors);
            return part + 1;
        }

        int weaker = left.ScoreOf(leftAnchors) < right.ScoreOf(rightAnchors) ? part - 1 : part;
        trace?.Note(
            MappingStep.Divide, parts[weaker], TraceOutcome.Dropped, $"Its neighbour explains these bases better.");
        parts.RemoveAt(weaker);
        return Math.Max(1, part - 1);
    }

    /// <summary>
    /// The border on the read that keeps the highest score. Of equal ones, the nearest to where the spans meet.
    /// </summary>
    private int BestBorder(Chain left, Chain right, Interval before, Interval after)
    {
        int meeting = (before.End + after.Start) / 2;
        (int Score, int Nearness, int Border) best = (ScoreWith(meeting), 0, meeting);
        int earliest = Math.Max(before.Start, right.OnRead(readLength).Start - MinRecordLength);
        Interval contested = left.AnchorsIn(new(earliest, after.End), readLength);
        foreach (Anchor anchor in left.Anchors[contested.Start..contested.End])
        {
            int border = left.IsReverse ? readLength - anchor.QueryMiddle : anchor.QueryMiddle + 1;
            (int, int, int) option = (ScoreWith(border), -Math.Abs(border - meeting), border);
            best = option.CompareTo(best) > 0 ? option : best;
        }

        return best.Border;

        int ScoreWith(int border) =>
            left.ScoreOf(left.AnchorsIn(before with { End = border }, readLength))
            + right.ScoreOf(right.AnchorsIn(after with { Start = border }, readLength));
    }
}
