using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// Cuts alignments and chains into placements: at unrelated sequence, and at the origin of a circular contig.
/// </summary>
internal sealed class PlacementMaker(PackedReference reference, MapperOptions options, MapTrace? trace)
{
    /// <summary>Fewer matches than this beyond the origin of a circular contig may be chance.</summary>
    private const int MinPartMatches = AlignmentSettings.SureMatch - 1;

    private readonly EditCosts costs = new(options.Preset.Scoring);
    private readonly PathCutter cutter =
        new(new EditCosts(options.Preset.Scoring), options.Preset.ZDrop, options.Preset.MinScore, options.EndToEnd);

    private readonly OriginCutter originCutter = new();
    private readonly Buffer<Edit> spliced = new();
    private readonly Slab<Edit> edits = new();

    /// <summary>Frees the edits of all placements that were made so far.</summary>
    public void Clear() => edits.Reset(detachSlices: false);

    /// <summary>Adds the pieces of an alignment that score well enough to its read's placements.</summary>
    /// <param name="gain">What realigning has added to its score, for the trace.</param>
    [MethodImpl(Jit.Hot)]
    public void AddAlignment(in PlannedAlignment planned, AlignmentPath path, int gain)
    {
        List<Placement> placements = planned.Read.Placements;
        int known = placements.Count;
        int passed = 0;
        AlignmentPath rest = path;
        foreach (Piece piece in cutter.Cut(path.Edits, BonusesOf(planned, path)))
        {
            rest = rest.Slice(piece.First - passed, rest.Count);
            passed = piece.First;
            AddPiece(planned, rest.Slice(0, piece.End - piece.First), piece.Support);
        }

        if (trace is not null)
        {
            NoteCut(trace, Describe(planned, path, 0), gain, placements[known..]);
        }
    }

    /// <summary>Adds a chain as it stands, in parts if it crosses the origin of a circular contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddChain(WaitingRead read, Candidate candidate)
    {
        Chain chain = candidate.Chain;
        Contig contig = reference.Contigs[chain.Contig];
        int known = read.Placements.Count;
        for (int start = 0; start < chain.Count;)
        {
            int origin = chain.Anchors[start].Target - PackedReference.Wrap(chain.Anchors[start].Target, contig.Length);
            int end = contig.IsCircular ? start + 1 : chain.Count;
            while (end < chain.Count && chain.Anchors[end].Target - origin < contig.Length)
            {
                end++;
            }

            Chain part = chain.Slice(new(start, end));
            read.Placements.Add(new Placement
            {
                Candidate = candidate with { Chain = part.WithEvidence(chain.Evidence) },
                OnRead = part.OnRead(read.Record.Length),
                OnContig =
                    new(part.Window.TargetStart - origin, Math.Min(part.Window.TargetEnd - origin, contig.Length)),
                Support = chain.Score,
            });
            start = end;
        }

        MarkLesserParts(read.Placements, known);
    }

    /// <summary>
    /// The parts that an origin makes all have the support of the whole. The longest is to come first.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static void MarkLesserParts(List<Placement> placements, int first)
    {
        int longest = 0;
        for (int n = first; n < placements.Count; n++)
        {
            longest = Math.Max(longest, placements[n].OnRead.Length);
        }

        for (int n = first; n < placements.Count; n++)
        {
            if (placements[n].OnRead.Length < longest)
            {
                placements[n] = placements[n] with { IsLesserPart = true };
            }
        }
    }

    /// <summary>Whether a path of a contig against itself has found the way to its own bases.</summary>
    private static bool MatchesItself(in AlignmentPath path, int queryStart)
    {
        int diagonal = path.TargetStart - queryStart;
        for (int n = 1; n < path.Count && diagonal != 0; n++)
        {
            diagonal += path.Edits[n].TargetGap - path.Edits[n].QueryGap;
        }

        return diagonal == 0;
    }

    /// <summary>The bonus of each end of a path that reaches an end of the read.</summary>
    [MethodImpl(Jit.Inline)]
    private EndBonuses BonusesOf(in PlannedAlignment planned, in AlignmentPath path)
    {
        if (options.EndBonus == 0)
        {
            return default;
        }

        int start = planned.QueryOffset + path.QueryStart;
        var covered = new Interval(start, start + PathTotals.Of(path.Edits, costs.Scoring).QueryLength);
        return EndBonuses.For(covered, planned.Read.Record.Length, options.EndBonus);
    }

    [MethodImpl(Jit.Hot)]
    private void AddPiece(in PlannedAlignment planned, AlignmentPath path, int support)
    {
        List<Placement> placements = planned.Read.Placements;
        Chain chain = planned.Candidate.Chain;
        Contig contig = reference.Contigs[chain.Contig];
        if (options.SkipSelf && !chain.IsReverse && HitFilter.IsSelf(planned.Read.Record, contig)
            && MatchesItself(path, planned.QueryOffset + path.QueryStart))
        {
            return;
        }

        if (!contig.IsCircular)
        {
            placements.Add(Describe(planned, path, support));
            return;
        }

        int known = placements.Count;
        for (bool goesOn = true; goesOn;)
        {
            long start = planned.Exons.ToContig(path.TargetStart, out _);
            long nextOrigin = start - PackedReference.Wrap((int)start, contig.Length) + contig.Length;
            goesOn = originCutter.Cut(ref path, planned.Exons.ToSpliced(nextOrigin), out AlignmentPath part);
            if (Describe(planned, part, support) is { Totals.Matches: >= MinPartMatches } placement)
            {
                placements.Add(placement);
            }
        }

        MarkLesserParts(placements, known);
    }

    [MethodImpl(Jit.Hot)]
    private Placement Describe(in PlannedAlignment planned, in AlignmentPath path, int support)
    {
        (Chain chain, ExonMap exons) = (planned.Candidate.Chain, planned.Exons);
        PathTotals totals = PathTotals.Of(path.Edits, costs.Scoring);
        int intronScore = 0;
        if (options.Preset.IsRna)
        {
            support += SupportOf(exons.Insert(path, spliced), out intronScore);
            support = Math.Max(1, support - PolyA.ScoreOfTails(path.Edits, path.Query[..totals.QueryLength], costs));
        }

        int start = exons.ToContig(path.TargetStart, out _);
        int length = exons.ToContig(path.TargetStart + totals.TargetLength - 1, out _) + 1 - start;
        start = PackedReference.Wrap(start, reference.Contigs[chain.Contig].Length);
        int queryStart = planned.QueryOffset + path.QueryStart;
        return new Placement
        {
            Candidate = planned.Candidate,
            OnRead = new Interval(queryStart, queryStart + totals.QueryLength)
                .Mirrored(chain.IsReverse, planned.Read.Record.Length),
            OnContig = new(start, start + length),
            Support = support,
            Edits = Keep(path.Edits),
            Totals = totals,
            Exons = exons,
            PathStart = path.TargetStart,
            IntronScore = intronScore,
        };
    }

    /// <summary>A copy of a path's edits, in which the first has no difference.</summary>
    [MethodImpl(Jit.Inline)]
    private Memory<Edit> Keep(ReadOnlySpan<Edit> path)
    {
        Memory<Edit> kept = edits.Keep(path);
        kept.Span[0].Difference = Edit.None;
        return kept;
    }

    /// <summary>
    /// What introns add to the support. Good ones count as half a base, so a gene wins a draw with its processed
    /// pseudogene, and loses if one base says so.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private int SupportOf(ReadOnlySpan<Intron> introns, out int score)
    {
        bool hasGood = false;
        score = 0;
        foreach (Intron intron in introns)
        {
            score += intron.Score;
            hasGood |= intron.Score >= Intron.Fair;
        }

        return hasGood ? (costs.Scoring.Match + costs.Scoring.Mismatch) / 2 : 0;
    }

    private void NoteCut(MapTrace notes, Placement whole, int gain, List<Placement> pieces)
    {
        PathTotals totals = whole.Totals;
        FormattableString tally =
            $"Matches: {totals.Matches}. Mismatches: {totals.Mismatches}. Gaps: {totals.Gaps}{LongestGapOf(whole)}.";
        notes.Note(MappingStep.Align, whole.Stroke, totals.Score, TraceOutcome.Kept, tally);
        if (gain > 0)
        {
            FormattableString reason = $"{gain} points of that score come from realigning poor stretches and repeats.";
            notes.Note(MappingStep.Realign, whole.Stroke, totals.Score, TraceOutcome.Changed, reason);
        }

        if (pieces.Count == 0)
        {
            FormattableString reason = $"No stretch of it reaches the minimum score of {options.Preset.MinScore}.";
            notes.Note(MappingStep.Cut, whole.Stroke, totals.Score, TraceOutcome.Dropped, reason);
        }

        string origin = reference.Contigs[whole.Chain.Contig].IsCircular ? " or crosses the origin," : "";
        foreach (Placement piece in pieces.Where(piece => piece.OnRead != whole.OnRead))
        {
            FormattableString reason =
                $"It stays. Beside it the path falls by over {options.Preset.ZDrop},{origin} or gains only by chance.";
            notes.Note(MappingStep.Cut, piece.Stroke, piece.Totals.Score, TraceOutcome.Changed, reason);
        }
    }

    private static string LongestGapOf(Placement placement)
    {
        Edit longest = placement.Edits.ToArray().MaxBy(edit => edit.QueryGap + edit.TargetGap);
        int extra = longest.QueryGap - longest.TargetGap;
        return Math.Abs(extra) < Scoring.LongGap ? ""
            : extra > 0 ? $", the longest an insertion of {extra} bases"
            : $", the longest a deletion of {-extra} bases";
    }
}
