using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Turns the verdicts on a read into records.</summary>
internal sealed class RecordBuilder(PackedReference reference, AlignmentHeader header, MapperOptions options)
{
    private readonly Buffer<byte> target = new();
    private readonly Buffer<byte> query = new();
    private readonly Buffer<Edit> spliced = new();
    private readonly Buffer<byte> intronEnds = new();
    private readonly Buffer<uint> cigar = new();
    private readonly Buffer<byte> text = new();
    private readonly Slab<uint> cigars = new();
    private readonly Slab<byte> texts = new();

    public void StartBatch(bool detach)
    {
        cigars.Reset(detach);
        texts.Reset(detach);
    }

    public ReadAlignment Unmapped(WaitingRead read) => new(read.Record, header)
    {
        UnmappedReason = read.Search.Reason,
        Evidence = new(0, 0, 0, 0, 0, read.Search.RepeatLength),
    };

    /// <summary>Appends a record for each verdict.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(WaitingRead read, List<Verdict> verdicts, List<ReadAlignment> results)
    {
        int first = results.Count;
        int parts = 0;
        foreach ((Placement placement, AlignmentKind kind, int quality) in verdicts)
        {
            var record = new ReadAlignment(read.Record, header)
            {
                Kind = kind,
                MappingQuality = quality,
                TargetId = placement.Chain.Contig,
                IsReverse = placement.Chain.IsReverse,
                TargetStart = placement.OnContig.Start,
                TargetEnd = placement.OnContig.End,
                ReadStart = placement.OnRead.Start,
                ReadEnd = placement.OnRead.End,
            };
            if (options.Align)
            {
                DescribeAlignment(record, placement, read.Search.RepeatLength);
            }
            else
            {
                DescribeChain(record, placement, read.Search.RepeatLength);
            }

            results.Add(record);
            parts += kind == AlignmentKind.Secondary ? 0 : 1;
        }

        if (parts > 1)
        {
            Link([.. results.GetRange(first, parts)]);
        }
    }

    /// <summary>
    /// Tells the parts of a split read of each other. Of very many, each knows the primary and its neighbours.
    /// </summary>
    private static void Link(ReadAlignment[] parts)
    {
        const int Most = RankingSettings.MaxLinkedParts;
        if (parts.Length <= Most + 1)
        {
            Array.ForEach(parts, part => part.Parts = parts);
            return;
        }

        ReadAlignment primary = parts[0];
        ReadAlignment[] others = [.. parts[1..].OrderBy(part => part.ReadStart)];
        primary.Parts = [primary, .. Around(others.Count(part => part.ReadStart < primary.ReadStart))];
        for (int n = 0; n < others.Length; n++)
        {
            others[n].Parts = [primary, .. Around(n)];
        }

        ReadOnlySpan<ReadAlignment> Around(int n) =>
            others.AsSpan(Math.Clamp(n - (Most / 2), 0, others.Length - Most), Most);
    }

    /// <summary>
    /// Without an alignment the matching bases are estimated, from the identity and the bases that pair up.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void DescribeChain(ReadAlignment record, Placement placement, int repeatLength)
    {
        Chain chain = placement.Chain;
        record.Score = chain.Score;
        record.BlockLength = Math.Max(chain.Window.QueryLength, chain.Window.TargetLength);
        record.Identity = IdentityEstimate.Of(chain, record.Read.Bases.Span, reference);
        record.MatchCount =
            (int)(record.Identity * Math.Min(chain.Window.TargetLength, chain.PairedBases(Scoring.LongGap)));
        record.Divergence = (float)(1 - record.Identity);
        record.Evidence = new(chain.Score, placement.Candidate.RivalScore, chain.Count, 0, 0, repeatLength);
    }

    [MethodImpl(Jit.Hot)]
    private void DescribeAlignment(ReadAlignment record, Placement placement, int repeatLength)
    {
        (Chain chain, ExonMap exons, PathTotals totals) = (placement.Chain, placement.Exons, placement.Totals);
        record.Score = totals.Score;
        record.EditDistance = totals.EditDistance;
        record.MatchCount = totals.Matches;
        record.BlockLength = totals.Columns;
        record.Identity = (double)totals.Matches / totals.Columns;
        record.Divergence = totals.Divergence;
        record.Evidence = new(
            chain.Score, placement.Candidate.RivalScore, chain.Count, placement.Support, totals.Unknown, repeatLength);

        AlignmentPath path = PathOf(placement, record.Read);
        ReadOnlySpan<Intron> introns = exons.Introns.Length == 0 ? [] : exons.Insert(path, spliced);
        if (!introns.IsEmpty)
        {
            path = path.From(0, 0, spliced.Span);
            bool isSense = exons.Sense > 0 != chain.IsReverse;
            record.TranscriptSense = (byte)(exons.Sense == 0 ? 0 : isSense ? '+' : '-');
        }

        WriteTexts(record, path, introns);
    }

    /// <summary>A placement's path, with its bases if a tag is to quote them.</summary>
    [MethodImpl(Jit.Inline)]
    private AlignmentPath PathOf(Placement placement, SequenceRecord read)
    {
        if (!options.MismatchText && !options.DifferenceText)
        {
            return new AlignmentPath(placement.Edits.Span, placement.PathStart, 0, [], []);
        }

        Chain chain = placement.Chain;
        placement.Exons.CopyTo(
            reference, chain.Contig, placement.PathStart, target.Sized(placement.Totals.TargetLength));
        ReadOnlySpan<byte> bases = read.Bases.Span[placement.OnRead.Start..placement.OnRead.End];
        Strand.Copy(bases, chain.IsReverse, new(0, bases.Length), query.Sized(bases.Length));
        return new AlignmentPath(placement.Edits.Span, placement.PathStart, 0, target.Span, query.Span);
    }

    [MethodImpl(Jit.Hot)]
    private void WriteTexts(ReadAlignment record, in AlignmentPath path, ReadOnlySpan<Intron> introns)
    {
        cigar.Clear();
        if (options.Eqx)
        {
            PathText.WriteExtendedCigar(path, cigar);
        }
        else
        {
            PathText.WriteCigar(path, cigar);
        }

        record.Operations = cigars.Keep(cigar.Span);
        if (options.MismatchText)
        {
            text.Clear();
            PathText.WriteMismatches(path, text);
            record.MismatchText = texts.Keep(text.Span);
        }

        if (options.DifferenceText)
        {
            text.Clear();
            PathText.WriteDifferences(path, EndsOf(introns, record.TargetId), text);
            record.DifferenceText = texts.Keep(text.Span);
        }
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
}
