using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Turns alignments and chains into placements.</summary>
internal sealed class RecordBuilder(AlignmentHeader header, MapperOptions options)
{
    private readonly Scoring scoring = options.Preset.Scoring;
    private readonly ZDrop zDrop = new(options.Preset.Scoring, options.Preset.ZDrop, options.Preset.MinScore);
    private readonly OriginCutter cutter = new();
    private readonly Buffer<uint> cigar = new();
    private readonly Buffer<byte> text = new();
    private readonly Slab<uint> cigars = new();
    private readonly Slab<byte> texts = new();

    public void StartBatch(bool detach)
    {
        cigars.Reset(detach);
        texts.Reset(detach);
    }

    public ReadAlignment Unmapped(SequenceRecord read, UnmappedReason reason) => new(read, header) { UnmappedReason = reason };

    /// <summary>Adds the pieces of an alignment that score well enough.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddAlignment(SequenceRecord read, Chain chain, in AlignmentPath path, List<Placement> placements)
    {
        Contig contig = header.Contigs[chain.Contig];
        AlignmentPath rest = path;
        for (bool isOuter = true; ; isOuter = false)
        {
            zDrop.FindPiece(rest, isOuter, chain.BridgedBases, out int first, out int end, out int support);
            if (support >= options.Preset.MinScore)
            {
                AlignmentPath piece = rest.Slice(first, end);
                int known = placements.Count;
                for (bool more = true; more;)
                {
                    AlignmentPath part = piece;
                    more = contig.IsCircular && cutter.Cut(ref piece, contig.Length, out part);
                    placements.Add(new Placement(Describe(read, chain, part), chain, support));
                }

                RankParts(placements, known);
            }

            if (end == rest.Count)
            {
                return;
            }

            rest = rest.Slice(end, rest.Count);
        }
    }

    /// <summary>Adds a chain as it stands, in two parts if it crosses the origin of a circular contig.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddChain(SequenceRecord read, Chain chain, List<Placement> placements)
    {
        Contig contig = header.Contigs[chain.Contig];
        int known = placements.Count;
        for (int start = 0, end; start < chain.Count; start = end)
        {
            int turn = chain.Anchors[start].Target / contig.Length * contig.Length;
            for (end = chain.Count; chain.Anchors[end - 1].Target - turn >= contig.Length;)
            {
                end--;
            }

            Chain part = end - start == chain.Count ? chain : chain.Slice(start, end);
            Window window = part.Window;
            ReadAlignment record = Locate(read, chain, window with { TargetStart = window.TargetStart - turn, TargetEnd = Math.Min(window.TargetEnd - turn, contig.Length) });
            record.Score = part.Score;
            record.BlockLength = Math.Max(window.QueryLength, window.TargetLength);
            record.MatchCount = Math.Min(CoveredBases(part), record.BlockLength);
            record.Identity = chain.Identity;
            record.Divergence = (float)(1 - record.Identity);
            placements.Add(new Placement(record, chain, chain.Score));
        }

        RankParts(placements, known);
    }

    /// <summary>The parts that an origin makes all have the support of the whole. The longest is to come first.</summary>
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
    private static int CoveredBases(Chain chain)
    {
        Span<Anchor> anchors = chain.Anchors;
        int covered = anchors[0].Span;
        for (int n = 1; n < anchors.Length; n++)
        {
            covered += Branchless.Min(anchors[n].Span, anchors[n].Query - anchors[n - 1].Query);
        }

        return covered;
    }

    [MethodImpl(Jit.Hot)]
    private ReadAlignment Describe(SequenceRecord read, Chain chain, in AlignmentPath path)
    {
        cigar.Clear();
        PathTotals totals = PathText.WriteCigar(path, scoring, cigar);
        if (options.Eqx)
        {
            cigar.Clear();
            PathText.WriteExtendedCigar(path, cigar);
        }

        int start = OriginCutter.Wrap(path.TargetStart, header.Contigs[chain.Contig].Length);
        ReadAlignment record = Locate(read, chain, new Window(start, start + totals.TargetLength, path.QueryStart, path.QueryStart + totals.QueryLength));
        record.Operations = cigars.Keep(cigar.Span);
        record.Score = totals.Score;
        record.EditDistance = totals.EditDistance;
        record.MatchCount = totals.Matches;
        record.BlockLength = totals.Columns;
        record.Identity = (double)totals.Matches / totals.Columns;
        record.Divergence = totals.Divergence;
        if (options.MismatchText)
        {
            text.Clear();
            PathText.WriteMismatches(path, text);
            record.MismatchText = texts.Keep(text.Span);
        }

        if (options.DifferenceText)
        {
            text.Clear();
            PathText.WriteDifferences(path, text);
            record.DifferenceText = texts.Keep(text.Span);
        }

        return record;
    }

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
