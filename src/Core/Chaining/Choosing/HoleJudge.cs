using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Chaining;

/// <summary>A stretch of the read between two anchors of a chain.</summary>
/// <param name="NextAnchor">The number of the chain's anchor after it.</param>
internal readonly record struct Hole(int NextAnchor, Interval Stretch);

/// <summary>
/// Decides whether the bases in a hole of an outer chain stay in its alignment, or get records of their own. They do
/// if an inner chain there is a finding: an inversion, or a piece with one clear home elsewhere. A second copy of the
/// outer chain's own bases, or of a dispersed repeat, is better left an insertion. In RNA, though, a second
/// copy of a gene's own exons is a back-splice, as in each round of a circular RNA.
/// </summary>
internal sealed class HoleJudge(bool isRna, MapTrace? trace)
{
    private readonly Buffer<Hole> holes = new();
    private readonly Buffer<Hole> givenUp = new();

    // What the other chains have in each hole.
    private readonly List<(int Hole, Chain Slice)> inner = [];
    private readonly List<Chain> sameHole = [];
    private int readLength;

    /// <summary>The holes that other chains are to explain, in the order of the outer chain's anchors.</summary>
    /// <param name="chains">Best first.</param>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Hole> HolesToGiveUp(Chain outer, List<Chain> chains, int length, int minScore)
    {
        readLength = length;
        ListHoles(outer);
        inner.Clear();
        for (int n = 0; n < chains.Count && chains[n].Score >= minScore && holes.Count > 0; n++)
        {
            if (chains[n] != outer.Whole)
            {
                ListSlices(chains[n], outer.IsReverse, minScore);
            }
        }

        givenUp.Clear();
        inner.Sort(static (a, b) => a.Hole != b.Hole ? a.Hole - b.Hole : b.Slice.Score - a.Slice.Score);
        for (int n = 0; n < inner.Count;)
        {
            int hole = inner[n].Hole;
            sameHole.Clear();
            for (; n < inner.Count && inner[n].Hole == hole; n++)
            {
                sameHole.Add(inner[n].Slice);
            }

            if (HoldsFinding(outer, holes[hole], sameHole))
            {
                givenUp.Add(holes[hole]);
            }
        }

        return givenUp.Span;
    }

    /// <summary>Whether the outer chain runs along most of an inner one's home, and does not jump it.</summary>
    private static bool IsAlignedBy(Chain outer, Interval home)
    {
        Anchor before = outer.Anchors[Math.Max(0, outer.FirstOnTargetFrom(home.Start) - 1)];
        Anchor after = outer.Anchors[Math.Min(outer.Count - 1, outer.FirstOnTargetFrom(home.End))];
        int jumped = Math.Max(0, after.Diagonal - before.Diagonal);
        return 2 * (outer.Window.Target.Overlap(home) - jumped) > home.Length;
    }

    private static bool MayBreak(Chain piece, Chain outer) => piece.Score >= Math.Min(MinPieceScore, outer.Score / 2);

    [MethodImpl(Jit.Inline)]
    private void ListHoles(Chain outer)
    {
        holes.Clear();
        for (int at = outer.NextHole(1, MinRecordLength);
            at < outer.Count;
            at = outer.NextHole(at + 1, MinRecordLength))
        {
            Interval inside = Window.Between(outer.Anchors[at - 1], outer.Anchors[at]).Query;
            holes.Add(new Hole(at, inside.Mirrored(outer.IsReverse, readLength)));
        }
    }

    /// <summary>Lists what a chain has in each hole, if that is enough for a part.</summary>
    [MethodImpl(Jit.Hot)]
    private void ListSlices(Chain chain, bool areHolesReversed, int minScore)
    {
        Interval span = chain.OnRead(readLength);
        int low = 0;
        for (int high = holes.Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            Interval hole = holes[middle].Stretch;
            bool isBefore = areHolesReversed ? hole.Start >= span.End : hole.End <= span.Start;
            (low, high) = isBefore ? (middle + 1, high) : (low, middle);
        }

        for (int n = low; n < holes.Count && holes[n].Stretch.Overlap(span) > 0; n++)
        {
            Interval anchors = chain.AnchorsIn(holes[n].Stretch, readLength);
            if (ReadDivider.PartScore(chain, anchors, minScore) > 0)
            {
                inner.Add((n, chain.Slice(anchors)));
            }
        }
    }

    /// <param name="slices">The inner chains in the hole, best first.</param>
    private bool HoldsFinding(Chain outer, Hole hole, List<Chain> slices)
    {
        (Anchor left, Anchor right) = (outer.Anchors[hole.NextAnchor - 1], outer.Anchors[hole.NextAnchor]);
        var skipped = new Interval(left.Target, right.Target + right.Span);
        int atHome = 0;
        int repeatedScore = 0;
        for (int n = 0; n < slices.Count && (n == 0 || MayBreak(slices[n], outer)); n++)
        {
            Chain piece = slices[n];
            Interval home = piece.Window.Target;
            bool isInPlace = piece.Contig == outer.Contig && 2 * skipped.Overlap(home) > home.Length;
            if (n == 0 && isInPlace && piece.IsReverse != outer.IsReverse)
            {
                Note(piece, TraceOutcome.Kept, "and is an inversion");
                return true;
            }

            bool isSameStrand = piece.Contig == outer.Contig && piece.IsReverse == outer.IsReverse;
            if (n == 0 && isRna && isSameStrand && !isInPlace && outer.Window.Target.Overlap(home) > 0)
            {
                Note(piece, TraceOutcome.Kept, "and is a further round of the same exons");
                return true;
            }

            if (ObjectionTo(piece, outer, hole.Stretch, slices) is { } objection)
            {
                Note(piece, TraceOutcome.Dropped, objection);
            }
            else if (isSameStrand && (isInPlace || IsAlignedBy(outer, home)))
            {
                repeatedScore += piece.Score;
                Note(piece, TraceOutcome.Dropped, "whose own bases it repeats");
            }
            else
            {
                atHome += piece.Window.QueryLength;
                Note(piece, TraceOutcome.Kept, "and has one clear home");
            }
        }

        // An insertion is not broken up for a small part of it. But copies that rival the chain are a concatemer.
        return (atHome > 0 && 2 * atHome >= hole.Stretch.Length - skipped.Length) || 2 * repeatedScore > outer.Score;
    }

    private void Note(Chain piece, TraceOutcome outcome, string verdict) =>
        trace?.Note(MappingStep.Divide, piece, outcome, $"It lies in a hole of a better chain, {verdict}.");

    /// <summary>Why an inner chain is not the one clear home of its bases, or null if it is.</summary>
    private string? ObjectionTo(Chain piece, Chain outer, Interval hole, List<Chain> slices)
    {
        if (!MayBreak(piece, outer))
        {
            return "and scores too little to break that";
        }

        if (2L * piece.Evidence * outer.Window.QueryLength < (long)outer.Score * piece.Window.QueryLength)
        {
            return "and is far less conserved than that";
        }

        if (RunsThrough(piece.Whole, hole))
        {
            return "and belongs to a rival that explains the flanks too";
        }

        return piece.IsClearBest(slices, readLength) ? null : "and has several homes";
    }

    /// <summary>Whether a chain has an anchor on each side of a hole, within the length of the hole.</summary>
    private bool RunsThrough(Chain chain, Interval hole) =>
        chain.AnchorsIn(new(hole.Start - hole.Length, hole.Start), readLength).Length > 0
        && chain.AnchorsIn(new(hole.End, hole.End + hole.Length), readLength).Length > 0;
}
