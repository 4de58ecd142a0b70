using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>A read whose chains have been found.</summary>
internal readonly record struct ChainedRead(SequenceRecord Read, int ChainCount, UnmappedReason Reason, int RepeatLength);

/// <summary>Turns alignments and chains into placements.</summary>
internal sealed class RecordBuilder(PackedReference reference, AlignmentHeader header, MapperOptions options)
{
    /// <summary>Fewer matches than this beyond the origin of a circular contig may be chance.</summary>
    private const int MinPartMatches = 15;

    private readonly EditCosts costs = new(options.Preset.Scoring);
    private readonly PathCutter cutter = new(new EditCosts(options.Preset.Scoring), options.Preset.ZDrop, options.Preset.MinScore, options.EndToEnd);
    private readonly OriginCutter originCutter = new();
    private readonly Buffer<Edit> spliced = new();
    private readonly Buffer<byte> intronEnds = new();
    private readonly Buffer<uint> cigar = new();
    private readonly Buffer<byte> text = new();
    private readonly Buffer<int> profile = new();
    private readonly Slab<uint> cigars = new();
    private readonly Slab<byte> texts = new();
    private readonly Slab<int> profiles = new();

    public void StartBatch(bool detach)
    {
        cigars.Reset(detach);
        texts.Reset(detach);
        profiles.Reset(false);
    }

    public ReadAlignment Unmapped(in ChainedRead read) => new(read.Read, header) { UnmappedReason = read.Reason, Evidence = new(0, 0, 0, 0, 0, read.RepeatLength) };

    /// <summary>Adds the pieces of an alignment that score well enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddAlignment(ChainedRead read, Candidate candidate, ExonMap exons, AlignmentPath path, List<Placement> placements)
    {
        Chain chain = candidate.Chain;
        Contig contig = header.Contigs[chain.Contig];
        int passed = 0;
        foreach ((int first, int end, int support) in cutter.Cut(path.Edits))
        {
            path = path.Slice(first - passed, path.Count);
            passed = first;
            AlignmentPath rest = path.Slice(0, end - first);
            int known = placements.Count;
            for (bool more = true; more;)
            {
                AlignmentPath part = rest;
                long start = exons.ToContig(rest.TargetStart, out _);
                more = contig.IsCircular && originCutter.Cut(ref rest, exons.ToSpliced(start - PackedReference.Wrap((int)start, contig.Length) + contig.Length), out part);
                Describe(read, candidate, exons, part, support, placements);
            }

            RankParts(placements, known);
        }
    }

    /// <summary>Adds a chain as it stands, in parts if it crosses the origin of a circular contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddChain(ChainedRead read, Candidate candidate, List<Placement> placements)
    {
        Chain chain = candidate.Chain;
        Contig contig = header.Contigs[chain.Contig];
        int known = placements.Count;
        for (int start = 0, end; start < chain.Count; start = end)
        {
            int turn = chain.Anchors[start].Target - PackedReference.Wrap(chain.Anchors[start].Target, contig.Length);
            for (end = contig.IsCircular ? start + 1 : chain.Count; end < chain.Count && chain.Anchors[end].Target - turn < contig.Length;)
            {
                end++;
            }

            Chain part = chain.Slice(new(start, end));
            Window window = part.Window;
            ReadAlignment record = Locate(read.Read, chain, window with { TargetStart = window.TargetStart - turn, TargetEnd = Math.Min(window.TargetEnd - turn, contig.Length) });
            record.Score = part.Score;
            record.BlockLength = Math.Max(window.QueryLength, window.TargetLength);
            record.MatchCount = Math.Min(part.CoveredBases(), record.BlockLength);
            record.Identity = IdentityEstimate.Of(part, read.Read.Bases.Span, reference);
            record.Divergence = (float)(1 - record.Identity);
            record.Evidence = new(part.Score, candidate.RivalScore, part.Count, 0, 0, read.RepeatLength);
            placements.Add(new Placement(record, candidate, chain.Score));
        }

        RankParts(placements, known);
    }

    /// <summary>The parts that an origin makes all have the support of the whole. The longest is to come first.</summary>
    [MethodImpl(Jit.Inline)]
    private static void RankParts(List<Placement> placements, int first)
    {
        int longest = 0;
        for (int n = first; n < placements.Count; n++)
        {
            longest = Math.Max(longest, placements[n].OnRead.Length);
        }

        for (int n = first; n < placements.Count; n++)
        {
            placements[n].IsLesserPart = placements[n].OnRead.Length < longest;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(ChainedRead read, Candidate candidate, ExonMap exons, in AlignmentPath path, int support, List<Placement> placements)
    {
        Chain chain = candidate.Chain;
        PathTotals totals = PathTotals.Of(path.Edits, costs.Scoring);
        Contig contig = header.Contigs[chain.Contig];
        if (contig.IsCircular && totals.Matches < MinPartMatches)
        {
            return;
        }

        ReadOnlySpan<Intron> introns = exons.Introns.Length == 0 ? [] : exons.Insert(path, spliced);
        AlignmentPath whole = introns.IsEmpty ? path : path.From(0, 0, spliced.Span);
        cigar.Clear();
        if (options.Eqx)
        {
            PathText.WriteExtendedCigar(whole, cigar);
        }
        else
        {
            PathText.WriteCigar(whole, cigar);
        }

        int start = exons.ToContig(path.TargetStart, out _);
        int length = exons.ToContig(path.TargetStart + totals.TargetLength - 1, out _) + 1 - start;
        start = PackedReference.Wrap(start, contig.Length);
        support += SupportOf(introns, out int intronScore);
        if (options.Preset.Splicing is not null)
        {
            support = Math.Max(1, support - PolyA.ScoreOfTails(path.Edits, path.Query[..totals.QueryLength], costs));
        }

        ReadAlignment record = Locate(read.Read, chain, new Window(start, start + length, path.QueryStart, path.QueryStart + totals.QueryLength));
        record.TranscriptSense = (byte)(introns.IsEmpty || exons.Sense == 0 ? 0 : exons.Sense > 0 != chain.IsReverse ? '+' : '-');
        record.Operations = cigars.Keep(cigar.Span);
        record.Score = totals.Score;
        record.EditDistance = totals.EditDistance;
        record.MatchCount = totals.Matches;
        record.BlockLength = totals.Columns;
        record.Identity = (double)totals.Matches / totals.Columns;
        record.Divergence = totals.Divergence;
        record.Evidence = new(chain.Score, candidate.RivalScore, chain.Count, support, totals.Unknown, read.RepeatLength);
        if (options.MismatchText)
        {
            text.Clear();
            PathText.WriteMismatches(whole, text);
            record.MismatchText = texts.Keep(text.Span);
        }

        if (options.DifferenceText)
        {
            text.Clear();
            PathText.WriteDifferences(whole, EndsOf(introns, chain.Contig), text);
            record.DifferenceText = texts.Keep(text.Span);
        }

        placements.Add(new Placement(record, candidate, support) { IntronScore = intronScore, Profile = read.ChainCount > 1 ? ProfileOf(path, record) : default });
    }

    /// <summary>
    /// What introns add to the support. A poor one counts against its place. Good ones count as half a base, so a gene
    /// wins a draw with its processed pseudogene, and loses if one base says so.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private int SupportOf(ReadOnlySpan<Intron> introns, out int score)
    {
        int worst = 0;
        bool hasGood = false;
        score = 0;
        foreach (Intron intron in introns)
        {
            score += intron.Score;
            (worst, hasGood) = (worst + Math.Min(0, intron.Score - Intron.Fair), hasGood || intron.Score >= Intron.Fair);
        }

        return (worst * costs.Scoring.Match / 4) + (hasGood ? (costs.Scoring.Match + costs.Scoring.Mismatch) / 2 : 0);
    }

    /// <summary>The first two and last two bases of each intron.</summary>
    private ReadOnlySpan<byte> EndsOf(ReadOnlySpan<Intron> introns, int contig)
    {
        Span<byte> ends = intronEnds.Cleared(4 * introns.Length);
        for (int n = 0; n < introns.Length; n++)
        {
            reference.CopyAround(contig, introns[n].Start, ends.Slice(4 * n, 2), Scoring.UnknownTarget);
            reference.CopyAround(contig, introns[n].End - 2, ends.Slice((4 * n) + 2, 2), Scoring.UnknownTarget);
        }

        return ends;
    }

    [MethodImpl(Jit.Hot)]
    private ReadOnlyMemory<int> ProfileOf(in AlignmentPath path, ReadAlignment record)
    {
        int first = record.ReadStart >> Placement.ProfileBits;
        Span<int> steps = profile.Cleared((record.ReadEnd >> Placement.ProfileBits) - first + 1);
        (int cap, int match) = (costs.Scoring.GapCap, costs.Scoring.Match);
        int direction = record.IsReverse ? -1 : 1;
        int at = (record.IsReverse ? record.ReadEnd : record.ReadStart) + (direction * path.Edits[0].Matches);
        foreach (Edit edit in path.Edits[1..])
        {
            steps[(at >> Placement.ProfileBits) - first] += Math.Min(costs.Of(edit), cap) + (match * edit.QueryGap);
            at += direction * (edit.QueryGap + edit.Matches);
        }

        return profiles.Keep(steps);
    }

    [MethodImpl(Jit.Inline)]
    private ReadAlignment Locate(SequenceRecord read, Chain chain, Window window)
    {
        Interval onRead = new Interval(window.QueryStart, window.QueryEnd).Mirrored(chain.IsReverse, read.Length);
        return new ReadAlignment(read, header)
        {
            TargetId = chain.Contig,
            IsReverse = chain.IsReverse,
            TargetStart = window.TargetStart,
            TargetEnd = window.TargetEnd,
            ReadStart = onRead.Start,
            ReadEnd = onRead.End,
        };
    }
}
