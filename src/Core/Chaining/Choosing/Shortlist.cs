using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;

namespace Syncmers.Chaining;

/// <summary>
/// Picks the chains worth aligning: for each part of the read its leader, and the rivals that could still win or
/// are to be reported.
/// </summary>
/// <param name="maxRivals">
/// How many rivals are taken for being close. Those that tie with the leader come on top.
/// </param>
/// <param name="wantedShare">A rival with this share of the leader's score is aligned, even if it is not close.</param>
internal sealed class Shortlist(int maxRivals, double wantedShare, MapTrace? trace = null)
{
    private readonly List<Contest> contests = [];
    private readonly List<Candidate> picked = [];
    private List<Chain> parts = [];
    private int readLength;

    /// <param name="leaders">The chain of each part, in order along the read.</param>
    /// <param name="chains">Best first.</param>
    /// <param name="dismissed">Chains that are no candidates, but whose evidence counts.</param>
    [MethodImpl(Jit.Hot)]
    public Explanation Pick(List<Chain> leaders, List<Chain> chains, List<Chain> dismissed, int length)
    {
        (parts, readLength) = (leaders, length);
        for (int part = 0; part < parts.Count; part++)
        {
            if (part == contests.Count)
            {
                contests.Add(new Contest());
            }

            contests[part].Start(parts[part], parts[part].OnRead(readLength), RoomOf(part));
        }

        foreach (Chain chain in chains)
        {
            Offer(chain, isDismissed: false);
        }

        foreach (Chain chain in dismissed)
        {
            Offer(chain, isDismissed: true);
        }

        picked.Clear();
        int[] firsts = new int[parts.Count];
        for (int part = 0; part < parts.Count; part++)
        {
            firsts[part] = picked.Count;
            Take(contests[part]);
        }

        var explanation = new Explanation(readLength, [.. picked], firsts);
        trace?.NoteShortlist(explanation, chains, contests.Take(parts.Count).SelectMany(contest => contest.Close));
        return explanation;
    }

    /// <summary>The stretch between the parts before and after this one.</summary>
    [MethodImpl(Jit.Inline)]
    private Interval RoomOf(int part) => new(
        part > 0 ? parts[part - 1].OnRead(readLength).End : 0,
        part + 1 < parts.Count ? parts[part + 1].OnRead(readLength).Start : readLength);

    /// <summary>
    /// A local search may have raised the score of one chain and not of the other, so evidence counts too.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private bool IsClose(Chain rival, Chain leader) =>
        IsClose(rival.Score, leader.Score)
        || (rival.Evidence > 0 && IsClose(rival.Evidence, leader.Evidence))
        || (rival.Score >= MinPieceScore && IsClose(rival.Score, leader.Score - ScoreInHolesOf(rival, leader)));

    [MethodImpl(Jit.Inline)]
    private bool IsClose(int score, int best)
    {
        long lead = best - score;
        return score >= wantedShare * best || (lead <= score && lead * lead <= (long)CloseRoots * CloseRoots * best);
    }

    /// <summary>
    /// What the leader scores where a rival has a long insertion or a run of N, which says little against it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int ScoreInHolesOf(Chain rival, Chain leader)
    {
        int minHole = Math.Max(NearbySettings.MinHole, NearbySettings.ImprobableSpacings * rival.Spacing);
        int score = 0;
        for (int at = rival.NextHole(1, minHole); at < rival.Count; at = rival.NextHole(at + 1, minHole))
        {
            Interval hole = Window.Between(rival.Anchors[at - 1], rival.Anchors[at]).Query;
            score += leader.ScoreOf(leader.AnchorsIn(hole.Mirrored(rival.IsReverse, readLength), readLength));
        }

        return score;
    }

    /// <summary>Enters a chain in the contest of each part whose bases it shares.</summary>
    [MethodImpl(Jit.Hot)]
    private void Offer(Chain chain, bool isDismissed)
    {
        Interval span = chain.OnRead(readLength);
        for (int part = FirstPartAfter(span.Start); part < parts.Count && contests[part].Span.Start < span.End; part++)
        {
            Contest contest = contests[part];
            bool mayMatter = chain.Evidence > contest.RivalEvidence || (!isDismissed && IsClose(chain, contest.Leader));
            if (!mayMatter || contest.Leader.Whole == chain || RivalIn(contest, chain) is not { } rival)
            {
                continue;
            }

            if (!isDismissed)
            {
                contest.RivalScore = Math.Max(contest.RivalScore, rival.Score);
            }

            if (!isDismissed && IsClose(rival, contest.Leader))
            {
                contest.Close.Add(rival);
            }
            else
            {
                contest.RivalEvidence = Math.Max(contest.RivalEvidence, rival.Evidence);
            }
        }
    }

    /// <summary>What a chain has within the room of a part, if that explains the same bases as the leader.</summary>
    [MethodImpl(Jit.Inline)]
    private Chain? RivalIn(Contest contest, Chain chain)
    {
        Interval anchors = chain.AnchorsIn(contest.Room, readLength);
        Chain? slice = anchors.Length > 0 ? chain.Slice(anchors) : null;
        return slice is not null && slice.OnRead(readLength).Rivals(contest.Span) ? slice : null;
    }

    /// <summary>The first part that ends after a position of the read.</summary>
    [MethodImpl(Jit.Inline)]
    private int FirstPartAfter(int position)
    {
        int low = 0;
        for (int high = parts.Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = contests[middle].Span.End <= position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Lists a part's leader and as many of its close rivals as are allowed.</summary>
    [MethodImpl(Jit.Hot)]
    private void Take(Contest contest)
    {
        Chain leader = contest.Leader;
        List<Chain> close = contest.Close;
        Chain.Sort(close);
        int tiedScore = leader.Score - (3 * leader.Anchors[0].Span / 2);
        int affordable = maxRivals + ((TieBudget - 1) / Math.Max(1, contest.Room.Length));
        int count = Math.Min(maxRivals, close.Count);
        while (count < Math.Min(affordable, close.Count) && close[count].Score >= tiedScore)
        {
            count++;
        }

        int evidence = contest.RivalEvidence;
        for (int n = count; n < close.Count; n++)
        {
            evidence = Math.Max(evidence, close[n].Evidence);
            trace?.Note(MappingStep.Shortlist, close[n], TraceOutcome.Dropped, $"{count} rivals are listed already.");
        }

        picked.Add(new Candidate(leader, LimitsOf(leader, contest.Room), contest.RivalScore, evidence));
        for (int n = 0; n < count; n++)
        {
            picked.Add(new Candidate(close[n], LimitsOf(close[n], contest.Room), leader.Score, evidence));
        }
    }

    [MethodImpl(Jit.Inline)]
    private Interval LimitsOf(Chain chain, Interval room)
    {
        Interval limits =
            new Interval(room.Start - Overhang, room.End + Overhang).Mirrored(chain.IsReverse, readLength);
        return new(
            Math.Clamp(limits.Start, 0, chain.Window.QueryStart),
            Math.Clamp(limits.End, chain.Window.QueryEnd, readLength));
    }

    /// <summary>The chains that compete for one part, while they are gathered.</summary>
    private sealed class Contest
    {
        public Chain Leader { get; private set; } = null!;

        /// <summary>The stretch of the read that the leader spans.</summary>
        public Interval Span { get; private set; }

        /// <summary>The stretch of the read between the neighbouring parts.</summary>
        public Interval Room { get; private set; }

        public List<Chain> Close { get; } = [];

        public int RivalScore { get; set; }

        public int RivalEvidence { get; set; }

        [MethodImpl(Jit.Inline)]
        public void Start(Chain leader, Interval span, Interval room)
        {
            (Leader, Span, Room) = (leader, span, room);
            (RivalScore, RivalEvidence) = (0, 0);
            Close.Clear();
        }
    }
}
