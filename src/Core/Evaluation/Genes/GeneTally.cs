using System.Runtime.CompilerServices;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <param name="Direction">1 if reads run as their transcripts do, -1 if against them, and 0 if either way.</param>
internal sealed record GeneOptions(bool ByTranscript = false, int MinimumMappingQuality = 0, int Direction = 0);

/// <summary>
/// Counts each read once, by its primary or unmapped record. Memory follows the annotation, not the reads.
/// </summary>
internal sealed class GeneTally(GeneModel model, GeneOptions options)
{
    private static readonly GeneCountStatus[] Failures = [.. Enum.GetValues<GeneCountStatus>().Skip(1)];

    private readonly GeneAssigner assigner = new(model, options.Direction);
    private readonly long[] withoutGene = new long[Failures.Length + 1];
    private readonly long[] ofTranscripts = new long[model.Transcripts.Count];

    // By gene, and then by what became of the read within the gene.
    private readonly long[,] ofGenes = new long[model.Genes.Count, (int)GeneCountStatus.NoMatch + 1];

    /// <param name="path">The file that the record comes from, if any, for errors.</param>
    [MethodImpl(Jit.Hot)]
    public void Add(AlignmentHeader header, in Footprint record, string? path)
    {
        if ((record.Flag & (RecordLayout.Secondary | RecordLayout.Supplementary)) != 0)
        {
            return;
        }

        Assignment gene = (record.Flag & RecordLayout.Unmapped) != 0 ? new(GeneCountStatus.Unmapped)
            : record.MappingQuality < options.MinimumMappingQuality ? new(GeneCountStatus.LowMappingQuality)
            : assigner.FindGene(ContigOf(header, record, path), record);
        if (gene.Status != GeneCountStatus.Assigned)
        {
            withoutGene[(int)gene.Status]++;
            return;
        }

        Assignment transcript = options.ByTranscript ? assigner.FindTranscript(gene.Id) : gene;
        ofGenes[gene.Id, (int)transcript.Status]++;
        if (options.ByTranscript && transcript.Status == GeneCountStatus.Assigned)
        {
            ofTranscripts[transcript.Id]++;
        }
    }

    /// <summary>Every gene or transcript in the annotation's order, and then the reads that have no gene.</summary>
    public IEnumerable<GeneCount> Rows()
    {
        IEnumerable<GeneCount> rows = options.ByTranscript
            ? model.RowOf.Distinct().GroupBy(row => model.GeneOf[row]).SelectMany(TranscriptRows)
            : model.Genes.Select(
                (gene, id) => new GeneCount(gene.Id, gene.Name, null, GeneCountStatus.Assigned, ofGenes[id, 0]));
        return rows.Concat(
            Failures.Select(status => new GeneCount($"({status})", null, null, status, withoutGene[(int)status])));
    }

    private static SyncmersException Refusal(string errorId, string? path, string cause) =>
        new(errorId, $"Cannot count the genes of {(path is null ? "the alignments" : $"'{path}'")}: {cause}", path);

    private IEnumerable<GeneCount> TranscriptRows(IGrouping<int, int> transcripts)
    {
        (string id, string name) = model.Genes[transcripts.Key];
        foreach (int row in transcripts)
        {
            yield return new GeneCount(
                id, name, model.Transcripts[row].Name, GeneCountStatus.Assigned, ofTranscripts[row]);
        }

        foreach (GeneCountStatus status in (GeneCountStatus[])[GeneCountStatus.Ambiguous, GeneCountStatus.NoMatch])
        {
            if (ofGenes[transcripts.Key, (int)status] is > 0 and long count)
            {
                yield return new GeneCount(id, name, $"({status})", status, count);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private int ContigOf(AlignmentHeader header, in Footprint record, string? path)
    {
        if (record.Operations.IsEmpty)
        {
            const string Cause =
                "a record has no base-level alignment, so its exons are unknown. Map without -NoAlign.";
            throw Refusal("NoBaseAlignment", path, Cause);
        }

        Contig contig = header.Contigs[record.TargetId];
        return header.Contigs == model.Contigs ? record.TargetId
            : model.IdOf(contig) ?? throw Refusal(
                "WrongReference",
                path,
                $"the reference of the first input has no contig '{contig.Name}' of {contig.Length} bases.");
    }
}
