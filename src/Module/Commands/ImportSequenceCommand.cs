using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Streams the sequences of FASTA, FASTQ, GFA and index files, and the reads of SAM and BAM files.</summary>
[Cmdlet(VerbsData.Import, "Sequence", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SequenceRecord))]
public sealed class ImportSequenceCommand : ImportCmdlet
{
    private ReadOptions reading = new();

    /// <summary>Carries the fields of each comment that are valid SAM tags into the read's alignments.</summary>
    [Parameter]
    public SwitchParameter CopyComment { get; set; }

    /// <summary>A fixed share of each file, such as 3/16.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Shard { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Math.Min(Environment.ProcessorCount, 4);

    /// <summary>Gives these stretches in place of whole sequences.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    /// <summary>For CRAM: an index, or the path of one or of a FASTA file.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Reference { get; set; }

    private protected override void Begin()
    {
        if (Region is not null && Shard is not null)
        {
            throw new SyncmersException("UnsupportedOption", "-Region and -Shard cannot be used together.");
        }

        reading = new ReadOptions
        {
            Threads = ThreadCount,
            CopyComments = CopyComment,
            Shard = Shard is null ? default : Formats.Shard.Parse(Shard),
            CramReference = OpenCramReference(Reference),
            Cancellation = Stopped,
        };
    }

    private protected override List<string> Expand(List<string> entries) => this.ReadFiles(entries, []);

    private protected override void Import(string file, ProgressMeter progress)
    {
        foreach (SequenceRecord record in Read(file, Region is null ? null : new RegionSet(Region), progress))
        {
            Stopped.ThrowIfCancellationRequested();
            WriteObject(record);
        }
    }

    private IEnumerable<SequenceRecord> Read(string file, RegionSet? regions, ProgressMeter progress)
    {
        if (Shard is null && (IndexReader.LooksLikeIndex(file) || MmiReader.IsMmi(file)))
        {
            return ReadIndex(file, regions);
        }

        return regions is null
            ? SequenceInput.Borrow(file, reading, progress).Select(record => record.Detach())
            : ReadRegions(file, regions, progress);
    }

    private IEnumerable<SequenceRecord> ReadIndex(string file, RegionSet? regions)
    {
        using ReferenceBases index = ReferenceBases.Read(this, [file], Stopped);
        foreach (SequenceRecord record in regions is null
            ? SequenceRegions.All(index.Reference, file)
            : SequenceRegions.Cut(index.Reference, regions, file))
        {
            yield return record;
        }
    }

    private IEnumerable<SequenceRecord> ReadRegions(string file, RegionSet regions, ProgressMeter progress)
    {
        if (FileContent.HoldsAlignments(file, Stopped) == true)
        {
            throw regions.Regions[0].Refusal(
                $"'{file}' holds alignments. For the reads of a region, pipe Import-Alignment -Region to "
                    + "Export-Sequence.",
                file);
        }

        using IndexedFasta? fasta = IndexedFasta.TryOpen(file, Stopped);
        WriteVerbose(fasta is null
            ? $"'{file}' has no usable .fai, so it is scanned for the region. samtools faidx makes one."
            : $"Finding the region with the index '{fasta.IndexPath}'.");
        foreach (SequenceRecord record in fasta is null
            ? SequenceRegions.Cut(SequenceInput.Borrow(file, reading, progress), regions, file)
            : SequenceRegions.Cut(fasta, regions, file))
        {
            yield return record;
        }
    }
}
