using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// A stretch of a read at one place, as a record would report it: a piece of an alignment, or a bare chain.
/// </summary>
internal sealed record Placement
{
    /// <summary>What it came from. The chain's anchors are gone once the next read is searched.</summary>
    public required Candidate Candidate { get; init; }

    public Chain Chain => Candidate.Chain;

    /// <summary>Along the read as it was sequenced.</summary>
    public required Interval OnRead { get; init; }

    public required Interval OnContig { get; init; }

    /// <summary>What placements are ranked by: the alignment's support, or the chain's score.</summary>
    public required int Support { get; init; }

    /// <summary>The path, without its introns. It is empty if the chain was not aligned.</summary>
    public ReadOnlyMemory<Edit> Edits { get; init; }

    public PathTotals Totals { get; init; }

    /// <summary>The introns that were cut out of the contig for the alignment.</summary>
    public ExonMap Exons { get; init; } = ExonMap.None;

    /// <summary>
    /// Where the path starts on the contig without those introns, and before a circle's rounds are taken off.
    /// </summary>
    public int PathStart { get; init; }

    /// <summary>
    /// The summed score of its introns, which decides between two copies of a gene with equal support.
    /// </summary>
    public int IntronScore { get; init; }

    /// <summary>Whether the origin of a circular contig cut this off a longer part.</summary>
    public bool IsLesserPart { get; init; }

    /// <summary>The score that its record would have.</summary>
    public int Score => Edits.IsEmpty ? Chain.Score : Totals.Score;

    public Stroke Stroke => new(Chain.Contig, Chain.IsReverse, OnRead, OnContig);

    /// <summary>
    /// Where on the contig it puts a position of the read. In an insertion, that is where the insertion is.
    /// </summary>
    public int TargetAt(int position)
    {
        int left = Chain.IsReverse ? OnRead.End - position : position - OnRead.Start;
        if (Edits.IsEmpty)
        {
            Anchor first = Chain.Anchors[0];
            Anchor before = first;
            foreach (Anchor anchor in Chain.Anchors)
            {
                before = anchor.Query - first.Query <= left ? anchor : before;
            }

            return OnContig.Start + left + before.Diagonal - first.Diagonal;
        }

        ReadOnlySpan<Edit> edits = Edits.Span;
        int target = PathStart;
        for (int n = 0; left > 0 && n < edits.Length; n++)
        {
            left -= edits[n].QueryGap;
            target += edits[n].TargetGap + Math.Clamp(left, 0, edits[n].Matches);
            left -= edits[n].Matches;
        }

        return OnContig.Start + Exons.ToContig(target, out _) - Exons.ToContig(PathStart, out _);
    }
}

internal static class PlacementNotes
{
    /// <summary>Notes what ranking has made of a placement.</summary>
    public static void NoteRank(
        this MapTrace trace, Placement placement, TraceOutcome outcome, FormattableString reason) =>
        trace.Note(MappingStep.Rank, placement.Stroke, placement.Score, outcome, reason);
}
