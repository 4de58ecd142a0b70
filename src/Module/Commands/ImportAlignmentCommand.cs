using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Streams the records of PAF, SAM, BAM and CRAM files.</summary>
[Cmdlet(VerbsData.Import, "Alignment", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ReadAlignment))]
public sealed class ImportAlignmentCommand : ImportCmdlet
{
    private CramReference? cramReference;

    /// <summary>The format that the files must have. Without it, each is recognised by content.</summary>
    [Parameter]
    public AlignmentFormat? Format { get; set; }

    /// <summary>Gives only the records that overlap one of these, each once.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    /// <summary>For CRAM: an index, or the path of one or of a FASTA file.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Reference { get; set; }

    private protected override void Begin() => cramReference = OpenCramReference(Reference);

    private protected override void Import(string file, ProgressMeter progress)
    {
        using AlignmentFile alignments = AlignmentFile.Open(file, cramReference, Stopped);
        if (Format is { } wanted)
        {
            alignments.Require(wanted);
        }

        RegionSet? regions = Region is null ? null : new RegionSet(Region);
        if (regions is not null)
        {
            this.Restrict(alignments, file, regions);
        }

        PendingOutput.NoteHeader(alignments.Header);
        long bases = 0;
        foreach (ReadAlignment alignment in alignments.Records())
        {
            WriteObject(alignment);
            progress.Report(bases += alignment.ReadEnd - alignment.ReadStart, alignments.Progress);
        }

        this.WarnOfUnmet(regions?.Unmet ?? []);
    }
}
