using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;

namespace Syncmers.Chaining;

/// <summary>A stretch of the read between two anchors of a chain.</summary>
/// <param name="NextAnchor">The number of the chain's anchor after it.</param>
internal readonly record struct Hole(int NextAnchor, Interval Stretch);

/// <summary>Decides whether the bases in a chain's hole stay in its alignment, or get a record of their own.</summary>
internal sealed class HoleJudge(ChainCosts costs, MapTrace? trace)
{
    private readonly Buffer<Entry> entries = new();
    private readonly Buffer<Hole> givenUp = new();

    /// <summary>The holes that other chains are to explain, in the order of the chain's anchors.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Hole> HolesToGiveUp(Chain outer, List<Chain> chains, int readLength, int minScore)
    {
        entries.Clear();
        for (int at = outer.NextHole(1, MinRecordLength); at < outer.Count; at = outer.NextHole(at + 1, MinRecordLength))
        {
            Interval inside = Window.Between(outer.Anchors[at - 1], outer.Anchors[at]).Query;
            entries.Add(new Entry { Hole = new(at, inside.Mirrored(outer.IsReverse, readLength)), End = inside.End, Best = -1 });
        }

        for (int n = 0; n < chains.Count && chains[n].Score >= minScore && entries.Count > 0; n++)
        {
            Interval span = chains[n].OnRead(readLength);
            int start = span.Mirrored(outer.IsReverse, readLength).Start;
            int low = 0;
            for (int high = entries.Count; low < high;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = entries[middle].End <= start ? (middle + 1, high) : (low, middle);
            }

            for (; chains[n] != outer.Whole && low < entries.Count && entries[low].Hole.Stretch.Overlap(span) > 0; low++)
            {
                ref Entry entry = ref entries[low];
                int score = ReadDivider.PartScore(chains[n], chains[n].AnchorsIn(entry.Hole.Stretch, readLength), minScore);
                entry.NextScore = Math.Max(entry.NextScore, Math.Min(score, entry.Score));
                (entry.Best, entry.Score) = score > entry.Score ? (n, score) : (entry.Best, entry.Score);
            }
        }

        givenUp.Clear();
        foreach (Entry entry in entries.Span)
        {
            if (entry.Best >= 0 && chains[entry.Best].Slice(chains[entry.Best].AnchorsIn(entry.Hole.Stretch, readLength)) is var inner
                && BelongsElsewhere(outer, entry, inner, minScore))
            {
                trace?.Note(MappingStep.Divide, inner, TraceOutcome.Kept, $"It is an inversion, or has one clear home.");
                givenUp.Add(entry.Hole);
            }
        }

        return givenUp.Span;
    }

    private bool BelongsElsewhere(Chain outer, in Entry entry, Chain inner, int minScore)
    {
        (Anchor left, Anchor right) = (outer.Anchors[entry.Hole.NextAnchor - 1], outer.Anchors[entry.Hole.NextAnchor]);
        var skipped = new Interval(left.Target, right.Target + right.Span);
        Interval home = inner.Window.Target;
        if (inner.Contig == outer.Contig && inner.IsReverse != outer.IsReverse && 2 * skipped.Overlap(home) > home.Length)
        {
            return true;
        }

        bool isNearby = inner.Contig == outer.Contig && inner.IsReverse == outer.IsReverse && home.DistanceTo(skipped) < costs.Reach;
        bool isAsConserved = 2L * inner.Evidence * outer.Window.QueryLength >= (long)outer.Score * entry.Hole.Stretch.Length;
        return !isNearby && isAsConserved && entry.Score >= 2 * Math.Max(minScore * 2, entry.NextScore);
    }

    private struct Entry
    {
        public Hole Hole;
        public int End;
        public int Best;
        public int Score;
        public int NextScore;
    }
}
