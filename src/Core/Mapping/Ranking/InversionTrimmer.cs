using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// An inversion uses each base of the reference once. But its piece and a flank are extended apart, and each may
/// match a few bases past the breakpoint by chance. Callers take such an overlap for a duplication, so it is removed.
/// </summary>
internal sealed class InversionTrimmer(MapperOptions options, MapTrace? trace)
{
    private readonly Scoring scoring = options.Preset.Scoring;

    /// <summary>
    /// Two neighbours on the read, of which the weaker has lost what they shared on opposite strands.
    /// </summary>
    public (Placement, Placement) Separate(Placement a, Placement b)
    {
        // An overlap that would be a record of its own is no chance: the read folds back, or holds a duplication.
        int shared = a.OnContig.Overlap(b.OnContig);
        bool isChance = shared > 0 && shared * scoring.Match < options.Preset.MinScore;
        if (!isChance || a.Chain.Contig != b.Chain.Contig || a.Chain.IsReverse == b.Chain.IsReverse)
        {
            return (a, b);
        }

        return a.Support < b.Support ? (Without(a, b.OnContig), b) : (a, Without(b, a.OnContig));
    }

    /// <summary>The edits after so many target bases, starting with a match.</summary>
    private static Edit[] DropStart(ReadOnlySpan<Edit> edits, int bases)
    {
        int n = 0;
        while (bases >= edits[n].Matches && n + 1 < edits.Length)
        {
            bases = Math.Max(0, bases - edits[n].Matches - edits[n + 1].TargetGap);
            n++;
        }

        return [new Edit(Edit.None, edits[n].Matches - bases), .. edits[(n + 1)..]];
    }

    private static Edit[] DropEnd(ReadOnlySpan<Edit> edits, int bases)
    {
        int n = edits.Length - 1;
        while (bases >= edits[n].Matches && n > 0)
        {
            bases = Math.Max(0, bases - edits[n].Matches - edits[n].TargetGap);
            n--;
        }

        return [.. edits[..n], edits[n] with { Matches = edits[n].Matches - bases }];
    }

    private Placement Without(Placement placement, Interval other)
    {
        Interval own = placement.OnContig;
        int shared = own.Overlap(other);
        if (placement.Edits.IsEmpty || placement.Exons.Introns.Length > 0 || 2 * shared >= placement.Totals.Matches)
        {
            return placement;
        }

        bool isAtStart = other.Start <= own.Start;
        Edit[] edits = isAtStart ? DropStart(placement.Edits.Span, shared) : DropEnd(placement.Edits.Span, shared);
        PathTotals totals = PathTotals.Of(edits, scoring);
        int lostOnContig = own.Length - totals.TargetLength;
        int lostOnRead = placement.OnRead.Length - totals.QueryLength;
        Placement trimmed = placement with
        {
            Edits = edits,
            Totals = totals,
            PathStart = placement.PathStart + (isAtStart ? lostOnContig : 0),
            OnContig = Shorten(own, lostOnContig, isAtStart),
            OnRead = Shorten(placement.OnRead, lostOnRead, isAtStart != placement.Chain.IsReverse),
        };
        trace?.NoteRank(
            trimmed, TraceOutcome.Changed, $"It gives up {shared} bases to its neighbour on the other strand.");
        return trimmed;

        static Interval Shorten(Interval stretch, int bases, bool atStart) =>
            atStart ? stretch with { Start = stretch.Start + bases } : stretch with { End = stretch.End - bases };
    }
}
