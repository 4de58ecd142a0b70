using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Streams the sequences of FASTA and FASTQ files, and the reads of SAM and BAM files.</summary>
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

    private protected override void Begin() => reading = new ReadOptions
    {
        Threads = ThreadCount,
        CopyComments = CopyComment,
        Shard = Shard is null ? default : Formats.Shard.Parse(Shard),
        Cancellation = Stopped,
    };

    private protected override List<string> Expand(List<string> entries) => this.ReadFiles(entries, []);

    private protected override void Import(string file, ProgressMeter progress)
    {
        using IReadSource source = SequenceFile.Open(file, reading);
        long bases = 0;
        foreach (SequenceRecord record in SequenceFile.Borrow(source, Stopped))
        {
            WriteObject(record.Detach());
            progress.Report(bases += record.Length, source.Progress);
        }
    }
}
