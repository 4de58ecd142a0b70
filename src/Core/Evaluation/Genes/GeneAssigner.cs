using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>A gene's or a transcript's number, or the reason why a read has none.</summary>
internal readonly record struct Assignment(GeneCountStatus Status, int Id = -1);

/// <summary>Decides which gene, and which of its transcripts, an alignment comes from. For one thread.</summary>
/// <param name="direction">1 if reads run as their transcripts do, -1 if against them, and 0 if either way.</param>
internal sealed class GeneAssigner(GeneModel model, int direction)
{
    private readonly List<(int Start, int End)> exons = [];
    private readonly List<TranscriptFit> fits = [];

    /// <summary>The gene that shares the most introns with the read, and among those, the most exon bases.</summary>
    /// <param name="contig">The number of the record's contig in the model.</param>
    [MethodImpl(Jit.Hot)]
    public Assignment FindGene(int contig, in Footprint record)
    {
        FitTranscripts(contig, record);
        TranscriptFit best = default;
        foreach (TranscriptFit fit in fits)
        {
            bool isBetter = fit.SharedIntrons != best.SharedIntrons
                ? fit.SharedIntrons > best.SharedIntrons
                : fit.Overlap > best.Overlap;
            best = isBetter ? fit : best;
        }

        int gene = model.GeneOf[best.Transcript];
        foreach (TranscriptFit fit in fits)
        {
            if (model.GeneOf[fit.Transcript] != gene && fit.SharedIntrons == best.SharedIntrons && IsClose(fit, best))
            {
                return new(GeneCountStatus.Ambiguous);
            }
        }

        return fits.Count == 0 ? new(GeneCountStatus.NoMatch) : new(GeneCountStatus.Assigned, gene);
    }

    /// <summary>
    /// The transcript of the latest read, within the gene that it was given. Of those that the read could be a piece
    /// of, the ones with the nearest splice sites stay, then those that hold the most of it, and then those of which
    /// it has every intron.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Assignment FindTranscript(int gene)
    {
        fits.RemoveAll(fit => !fit.IsCompatible || model.GeneOf[fit.Transcript] != gene);
        if (fits.Count == 0)
        {
            return new(GeneCountStatus.NoMatch);
        }

        int leastShift = fits.Min(fit => fit.Shift);
        fits.RemoveAll(fit => fit.Shift > leastShift);
        TranscriptFit fullest = fits.MaxBy(fit => fit.Overlap);
        fits.RemoveAll(fit => !IsClose(fit, fullest));
        if (exons.Count > 1 && fits.Exists(fit => fit.HasAllIntrons))
        {
            fits.RemoveAll(fit => !fit.HasAllIntrons);
        }

        int row = model.RowOf[fits[0].Transcript];
        return fits.TrueForAll(fit => model.RowOf[fit.Transcript] == row)
            ? new(GeneCountStatus.Assigned, row)
            : new(GeneCountStatus.Ambiguous);
    }

    private static bool IsClose(TranscriptFit fit, TranscriptFit best) =>
        fit.Overlap >= best.Overlap - TranscriptFit.Slack;

    [MethodImpl(Jit.Hot)]
    private void FitTranscripts(int contig, in Footprint record)
    {
        ReadOnlySpan<(int Start, int End)> read = ExonsOf(record);
        int strand = (record.Flag & RecordLayout.Reverse) == 0 ? direction : -direction;
        fits.Clear();
        foreach (int id in model.Near(contig, read))
        {
            Transcript transcript = model.Transcripts[id];
            bool isAntisense = strand * transcript.Strand < 0;
            if (!isAntisense && TranscriptFit.Of(id, transcript.Exons, read) is { Overlap: > TranscriptFit.Slack } fit)
            {
                fits.Add(fit);
            }
        }
    }

    /// <summary>The stretches of the reference between the read's introns.</summary>
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<(int Start, int End)> ExonsOf(in Footprint record)
    {
        exons.Clear();
        int start = record.Start, position = start;
        foreach (uint operation in record.Operations)
        {
            if (Cigar.Kind(operation) == Cigar.Skip)
            {
                exons.Add((start, position));
                start = position + Cigar.Length(operation);
            }

            position += Cigar.TargetSpan(operation);
        }

        exons.Add((start, position));
        return CollectionsMarshal.AsSpan(exons);
    }
}
