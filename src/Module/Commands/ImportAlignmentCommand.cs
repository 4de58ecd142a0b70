using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Streams the records of PAF, SAM and BAM files.</summary>
[Cmdlet(VerbsData.Import, "Alignment", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ReadAlignment))]
public sealed class ImportAlignmentCommand : ImportCmdlet
{
    /// <summary>The format that the files must have. Without it, any of the three is recognised by content.</summary>
    [Parameter]
    public AlignmentFormat? Format { get; set; }

    private protected override void Import(string file, ProgressMeter progress)
    {
        using AlignmentFile alignments = AlignmentFile.Open(file, Stopped);
        if (Format is { } wanted)
        {
            alignments.Require(wanted);
        }

        PendingOutput.NoteHeader(alignments.Header);
        long bases = 0;
        foreach (ReadAlignment alignment in alignments.Records())
        {
            WriteObject(alignment);
            progress.Report(bases += alignment.ReadEnd - alignment.ReadStart, alignments.Progress);
        }
    }
}
