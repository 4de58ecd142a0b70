using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>Picks the chains worth aligning: for each part of the read its own, and the rivals that could still win or are to be reported.</summary>
/// <param name="maxRivals">How many rivals are taken for being close. Those that the seeds cannot tell from the best are all taken, within a budget.</param>
/// <param name="hasIntrons">Whether a chain may have lost seeds to introns that its rival, a processed pseudogene, lacks.</param>
internal sealed class Shortlist(int maxRivals, bool hasIntrons)
{
    /// <summary>How far an alignment may run into its neighbour's seeds, which may themselves overlap the border.</summary>
    private const int Overhang = 20;

    /// <summary>The bases that are aligned for one part to break a tie.</summary>
    private const int TieBudget = 600_000;

    private readonly List<List<Chain>> rivals = [];

    /// <summary>Each part's chain followed by its rivals, with their limits and the evidence that is left against them.</summary>
    public List<Chain> Chains { get; } = [];

    /// <param name="chains">Best first.</param>
    [MethodImpl(Jit.Hot)]
    public void Pick(List<Chain> chains, List<Chain> dismissed, ReadDivider divider, int readLength)
    {
        List<Chain> parts = divider.Parts;
        Chains.Clear();
        for (int n = 0; n < parts.Count; n++)
        {
            if (n == rivals.Count)
            {
                rivals.Add([]);
            }

            rivals[n].Clear();
            parts[n].RivalEvidence = parts[n].RivalScore = 0;
        }

        foreach (Chain chain in chains)
        {
            Offer(chain, true, divider, readLength);
        }

        foreach (Chain chain in dismissed)
        {
            Offer(chain, false, divider, readLength);
        }

        for (int n = 0; n < parts.Count; n++)
        {
            Take(parts[n], rivals[n], divider.RoomOf(n), readLength);
        }
    }

    /// <summary>The closest of a part's rivals, best first.</summary>
    public List<Chain> RivalsOf(int part) => rivals[part][..Math.Min(maxRivals, rivals[part].Count)];

    // Which seeds survive is chance, so a score varies by up to six times its root.
    [MethodImpl(Jit.Inline)]
    private bool IsClose(int score, int best) => 2L * score >= best && (hasIntrons || 5L * score >= 4L * best || (long)(best - score) * (best - score) <= 36L * best);

    // A local search may have raised the score of the one and not of the other.
    [MethodImpl(Jit.Inline)]
    private bool IsClose(Chain rival, Chain part) => IsClose(rival.Score, part.Score) || (rival.Evidence > 0 && IsClose(rival.Evidence, part.Evidence));

    /// <summary>Makes a chain a rival of each part whose bases it shares.</summary>
    [MethodImpl(Jit.Hot)]
    private void Offer(Chain chain, bool mayRival, ReadDivider divider, int readLength)
    {
        List<Chain> parts = divider.Parts;
        Interval span = chain.OnRead(readLength);
        int n = 0;
        for (int high = parts.Count; n < high;)
        {
            int middle = (n + high) >>> 1;
            (n, high) = parts[middle].OnRead(readLength).End <= span.Start ? (middle + 1, high) : (n, middle);
        }

        for (; n < parts.Count && parts[n].OnRead(readLength).Start < span.End; n++)
        {
            Chain part = parts[n];
            if (part.Whole == chain || (!(mayRival && IsClose(chain, part)) && chain.Evidence <= part.RivalEvidence))
            {
                continue;
            }

            Interval anchors = chain.AnchorsIn(divider.RoomOf(n), readLength);
            if (anchors.Length == 0 || chain.Slice(anchors) is var rival && !rival.OnRead(readLength).Rivals(part.OnRead(readLength)))
            {
                continue;
            }

            part.RivalScore = Math.Max(part.RivalScore, mayRival ? rival.Score : 0);
            if (mayRival && IsClose(rival, part))
            {
                rivals[n].Add(rival);
            }
            else
            {
                part.RivalEvidence = Math.Max(part.RivalEvidence, rival.Evidence);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Take(Chain part, List<Chain> close, Interval room, int readLength)
    {
        Chain.Sort(close);
        int first = Chains.Count;
        int tied = part.Score - (3 * part.Anchors[0].Span / 2);
        long budget = TieBudget;
        Chains.Add(part);
        foreach (Chain rival in close)
        {
            if (Chains.Count - first <= maxRivals || (rival.Score >= tied && (budget -= room.Length) > 0))
            {
                Chains.Add(rival);
                rival.RivalScore = part.Score;
            }
            else
            {
                part.RivalEvidence = Math.Max(part.RivalEvidence, rival.Evidence);
            }
        }

        for (int n = first; n < Chains.Count; n++)
        {
            Chain chain = Chains[n];
            Interval limits = new Interval(room.Start - Overhang, room.End + Overhang).Mirrored(chain.IsReverse, readLength);
            chain.Limits = new(Math.Clamp(limits.Start, 0, chain.Window.QueryStart), Math.Clamp(limits.End, chain.Window.QueryEnd, readLength));
            chain.RivalEvidence = part.RivalEvidence;
        }
    }
}
