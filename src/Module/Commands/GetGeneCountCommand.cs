using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Counts the reads of each gene or transcript.</summary>
[Cmdlet(VerbsCommon.Get, "GeneCount", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(GeneCount))]
public sealed class GetGeneCountCommand : PathCmdlet
{
    private string annotation = "";
    private GeneModel? model;
    private GeneTally? tally;

    // Not typed: PowerShell would skip an object that does not bind, and the counts would look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Alias("Alignment")]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject?[]? InputObject { get; set; }

    [Parameter(Mandatory = true)]
    [ValidateNotNullOrEmpty]
    public string Annotation { get; set; } = "";

    [Parameter]
    public SwitchParameter ByTranscript { get; set; }

    [Parameter]
    [ValidateRange(0, byte.MaxValue)]
    public int MinimumMappingQuality { get; set; }

    /// <summary>How the reads run, compared with their transcripts.</summary>
    [Parameter]
    public TranscriptDirection TranscriptStrand { get; set; }

    /// <summary>Gives rows for each file in place of their sum.</summary>
    [Parameter]
    public SwitchParameter PerFile { get; set; }

    private protected override void Begin() => annotation = this.InputFile(Annotation);

    private protected override void Process()
    {
        this.InputFiles(Path, LiteralPath).ForEach(AddFile);
        foreach (PSObject item in (InputObject ?? []).OfType<PSObject>())
        {
            if (item.BaseObject is ReadAlignment alignment && !PerFile)
            {
                string? source = alignment.Imported is null ? null : alignment.Read.SourcePath;
                RefusePaf(alignment.Imported is { IsPaf: true }, source);
                TallyFor(alignment.Header, source).Add(alignment.Header, Footprint.Of(alignment), source);
            }
            else
            {
                string wanted = PerFile ? "files, for -PerFile" : "alignments or their files";
                (this.FilesNamedBy(item) ?? throw PipedInput.Unusable(item, wanted)).ForEach(AddFile);
            }
        }
    }

    private protected override void End()
    {
        if (model is null)
        {
            WriteWarning("No alignments came, so there is nothing to count.");
        }

        WriteRows(null);
    }

    private static void RefusePaf(bool isPaf, string? path)
    {
        if (isPaf)
        {
            throw new SyncmersException(
                "UnsupportedInput",
                $"Cannot count the genes of '{path}': it is PAF or empty, and so lists neither the reference's "
                    + "contigs nor the unmapped reads. Use SAM or BAM.",
                path);
        }
    }

    private void AddFile(string path)
    {
        using AlignmentFile file = this.OpenAlignments(path, null, Stopped);
        RefusePaf(file.Format == AlignmentFormat.Paf, path);
        GeneTally counts = TallyFor(file.Header, path);
        ProgressMeter meter = this.MeterFor(path);
        for (long count = 1; file.TryRead(out Footprint record); count++)
        {
            counts.Add(file.Header, record, path);
            meter.Report(count, file.Progress);
        }

        meter.Complete();
        if (PerFile)
        {
            WriteRows(path);
        }
    }

    /// <summary>The annotation is read for the contigs of the first input.</summary>
    private GeneTally TallyFor(AlignmentHeader header, string? path)
    {
        model ??= header.Contigs.Count > 0
            ? GeneModel.Read(annotation, header.Contigs, WriteWarning, Stopped)
            : throw new SyncmersException(
                "UnsupportedInput", $"'{path}' names no reference. Map its reads first.", path);
        return tally ??= new GeneTally(
            model, new GeneOptions(ByTranscript, MinimumMappingQuality, (int)TranscriptStrand));
    }

    private void WriteRows(string? path)
    {
        foreach (GeneCount row in tally?.Rows() ?? [])
        {
            row.Path = path;
            WriteObject(row);
        }

        tally = null;
    }
}
