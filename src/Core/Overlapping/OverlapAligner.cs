using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>Aligns a read's overlaps base by base, with the mapper's aligner; one instance serves one thread.</summary>
/// <param name="header">Has a contig for each read that can be a target.</param>
internal sealed class OverlapAligner(ReadSet reads, AlignmentHeader header, OverlapOptions options, IReadBases bases)
{
    /// <summary>The staged bases at which the waiting overlaps are aligned.</summary>
    private const int GroupBases = 1 << 20;

    /// <summary>How far along the read an alignment may be extended beyond its chain.</summary>
    private const int MaxExtension = 5000;

    /// <summary>How far the middles of two equal seeds may be from matching, when their homopolymers differ.</summary>
    private const int MaxSlip = 3;

    private readonly Scoring scoring = options.Aligning.Scoring;
    private readonly ChainAligner aligner = new(options.Aligning.Scoring, options.Aligning.ZDrop, false, options.Width);

    private readonly PathCutter cutter =
        new(new EditCosts(options.Aligning.Scoring), options.Aligning.ZDrop, options.Aligning.MinScore, false);

    private readonly Buffer<byte> forward = new();
    private readonly Buffer<byte> reverse = new();
    private readonly Buffer<Anchor> anchors = new();
    private readonly Buffer<uint> cigar = new();
    private readonly Buffer<byte> text = new();

    /// <summary>Emits each overlap's alignment, in pieces if it runs through sequence that does not match.</summary>
    /// <param name="overlaps">Those with one target lie side by side.</param>
    public void Align(
        int read,
        ReadOnlySpan<Overlap> overlaps,
        PairHits hits,
        PairChainer chainer,
        int repeatLength,
        Action<ReadAlignment> emit,
        CancellationToken cancellation)
    {
        ReadSummary summary = reads[read];
        var record = new SequenceRecord(summary.Name, null, default(ReadOnlyMemory<byte>), default)
        {
            SourcePath = summary.Path,
        };
        bases.Copy(read, 0, forward.Sized(summary.Length));
        Bases.ReverseComplement(forward.Span, reverse.Sized(summary.Length));
        for (int first = 0, next = 0; first < overlaps.Length; first = next)
        {
            cancellation.ThrowIfCancellationRequested();
            aligner.Clear();
            for (; next < overlaps.Length && aligner.StagedBases < GroupBases; next++)
            {
                Plan(overlaps[next], RoomOf(overlaps, next), chainer.Trace(hits, overlaps[next]));
            }

            aligner.Fill((count, task) =>
            {
                for (int section = 0; section < count; section++)
                {
                    task(aligner, section);
                }
            });
            for (int n = first; n < next; n++)
            {
                AlignmentPath path = aligner.PathOf(n - first);
                foreach (Piece piece in cutter.Cut(path.Edits))
                {
                    AlignmentPath part = path.Slice(piece.First, piece.End);
                    emit(Describe(record, overlaps[n], part, piece.Support, repeatLength));
                }
            }
        }
    }

    /// <summary>The longest exact match that runs through a position of the query and near one of the target.</summary>
    private static Anchor MatchNear(ReadOnlySpan<byte> target, int t, ReadOnlySpan<byte> query, int q, int reach)
    {
        var best = new Anchor(t, q, 0);
        for (int step = 0; step <= 2 * MaxSlip && best.Span < reach; step++)
        {
            // 0, -1, 1, -2, 2 and so on.
            int at = Math.Clamp(t + (step % 2 == 0 ? step / 2 : ~(step / 2)), 0, target.Length - 1);
            int after = target[at..].CommonPrefixLength(query.Slice(q, Math.Min(reach, query.Length - q)));
            int before = 0;
            while (before < Math.Min(reach, Math.Min(at, q)) && target[at - before - 1] == query[q - before - 1])
            {
                before++;
            }

            best = before + after > best.Span ? new Anchor(at - before, q - before, before + after) : best;
        }

        return best;
    }

    /// <summary>The stretch of the read that an overlap may grow into. It ends at the pair's other overlaps.</summary>
    private Interval RoomOf(ReadOnlySpan<Overlap> overlaps, int number)
    {
        Overlap own = overlaps[number];
        int start = Math.Max(0, own.ReadStart - MaxExtension);
        int end = (int)Math.Min(forward.Count, (long)own.ReadEnd + MaxExtension);
        int first = number;
        while (first > 0 && overlaps[first - 1].Target == own.Target)
        {
            first--;
        }

        for (int n = first; n < overlaps.Length && overlaps[n].Target == own.Target; n++)
        {
            Interval other = overlaps[n].OnRead;
            start = other.Start < own.ReadStart ? Math.Clamp(other.End, start, own.ReadStart) : start;
            end = other.End > own.ReadEnd ? Math.Clamp(other.Start, own.ReadEnd, end) : end;
        }

        return new Interval(start, end);
    }

    private void Plan(in Overlap overlap, Interval room, ReadOnlySpan<PairHit> chain)
    {
        Interval chained = overlap.OnRead.Mirrored(overlap.IsReverse, forward.Count);
        room = room.Mirrored(overlap.IsReverse, forward.Count);
        long targetEnd = (long)overlap.TargetEnd + EndExtender.TargetReach(room.End - chained.End);
        var window = new Window(
            Math.Max(0, overlap.TargetStart - EndExtender.TargetReach(chained.Start - room.Start)),
            (int)Math.Min(reads.LengthOf(overlap.Target), targetEnd),
            room.Start,
            room.End);
        aligner.Stage(window, out Span<byte> target, out Span<byte> query);
        bases.Copy(overlap.Target, window.TargetStart, target);
        target.Replace(Scoring.UnknownQuery, Scoring.UnknownTarget);
        (overlap.IsReverse ? reverse : forward).Span[room.Start..room.End].CopyTo(query);

        // A hit holds only the middles of two seeds, and an anchor must start where the bases match.
        anchors.Clear();
        for (int n = 0; n < chain.Length; n++)
        {
            PairHit hit = chain[overlap.IsReverse ? chain.Length - 1 - n : n];
            int t = Math.Abs(hit.Other) - window.TargetStart;
            int q = (overlap.IsReverse ? forward.Count - 1 - hit.Own : hit.Own) - room.Start;
            Anchor match = MatchNear(target, t, query, q, options.Scheme.K);
            var anchor = new Anchor(match.Target + window.TargetStart, match.Query + room.Start, match.Span);
            if (anchors.Span is not [.., Anchor last] || (anchor.Target > last.Target && anchor.Query > last.Query))
            {
                anchors.Add(anchor);
            }
        }

        aligner.Plan(anchors.Span);
    }

    private ReadAlignment Describe(
        SequenceRecord read, in Overlap overlap, in AlignmentPath path, int support, int repeatLength)
    {
        var totals = PathTotals.Of(path.Edits, scoring);
        cigar.Clear();
        text.Clear();
        if (options.Eqx)
        {
            PathText.WriteExtendedCigar(path, cigar);
        }
        else
        {
            PathText.WriteCigar(path, cigar);
        }

        if (options.DifferenceText)
        {
            PathText.WriteDifferences(path, [], text);
        }

        Interval onRead = new Interval(path.QueryStart, path.QueryStart + totals.QueryLength)
            .Mirrored(overlap.IsReverse, forward.Count);
        return new ReadAlignment(read, header)
        {
            Kind = AlignmentKind.Secondary,
            ReadLength = forward.Count,
            ReadStart = onRead.Start,
            ReadEnd = onRead.End,
            IsReverse = overlap.IsReverse,
            TargetId = overlap.Target - (reads.Count - header.Contigs.Count),
            TargetStart = path.TargetStart,
            TargetEnd = path.TargetStart + totals.TargetLength,
            Operations = cigar.Span.ToArray(),
            DifferenceText = text.Span.ToArray(),
            Score = totals.Score,
            EditDistance = totals.EditDistance,
            MatchCount = totals.Matches,
            BlockLength = totals.Columns,
            Identity = (double)totals.Matches / totals.Columns,
            Divergence = totals.Divergence,
            Evidence = new(overlap.Score, 0, overlap.SeedCount, support, totals.Unknown, repeatLength),
        };
    }
}
