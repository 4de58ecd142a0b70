using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Commands;

/// <summary>Streams the records of PAF, SAM and BAM files.</summary>
[Cmdlet(VerbsData.Import, "Alignment", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ReadAlignment))]
public sealed class ImportAlignmentCommand : ImportCmdlet
{
    /// <summary>The format that the files must have. Without it, any of the three is recognised by content.</summary>
    [Parameter]
    public AlignmentFormat? Format { get; set; }

    /// <summary>Gives only the records that overlap one of these, each once.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(RegionCompleter))]
    public string[]? Region { get; set; }

    private protected override void Import(string file, ProgressMeter progress)
    {
        using AlignmentFile alignments = AlignmentFile.Open(file, Stopped);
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
