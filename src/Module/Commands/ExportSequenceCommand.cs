using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Writes sequences to a FASTA, FASTQ or unaligned BAM file.</summary>
[Cmdlet(VerbsData.Export, "Sequence", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSequenceCommand : ExportCmdlet
{
    private SequenceWriter? writer;
    private AlignedReads? aligned;

    // Not typed: PowerShell would skip an object that does not bind, and the file would then look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [AllowEmptyCollection]
    public PSObject[] InputObject { get; set; } = [];

    [Parameter]
    public SequenceFormat? Format { get; set; }

    /// <summary>Bases on a line of FASTA; 0 puts each sequence on one line.</summary>
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int LineWidth { get; set; } = 80;

    private protected override void Begin()
    {
        Path = this.FullPath(Path);
        SequenceFormat format = Format ?? SequenceWriter.FormatOf(Path);
        if (ShouldProcess(Path, "Write sequences"))
        {
            var options = new WriterOptions { NoClobber = NoClobber, Cancellation = Stopped };
            writer = Own(SequenceWriter.Create(Path, format, LineWidth, options));
            RefusePipedInput(Path);
        }
    }

    private protected override void Process()
    {
        foreach (PSObject item in InputObject)
        {
            if (writer is not null && ReadOf(item) is { } read)
            {
                writer.Write(read, Stopped);
            }
        }
    }

    private protected override void End()
    {
        aligned?.WarnOfMissing(this);
        writer?.Commit(Stopped);
        if (PassThru && writer is not null)
        {
            WriteObject(this.FileItem(Path));
        }
    }

    private SequenceRecord? ReadOf(PSObject item) => item.BaseObject is ReadAlignment alignment
        ? (aligned ??= new()).Take(alignment)
        : PipedInput.Record(item) ?? throw PipedInput.Unusable(item, "sequence records, alignments, or objects with a Name and a Sequence");
}
