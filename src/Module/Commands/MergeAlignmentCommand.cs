using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Joins SAM, BAM or PAF files into one, which is sorted if they all are.</summary>
[Cmdlet(VerbsData.Merge, "Alignment", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class MergeAlignmentCommand : AlignmentFileCmdlet
{
    private readonly List<string> inputs = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [Alias("Destination")]
    public string OutFile { get; set => field = NoteOutput(value); } = "";

    private protected override void Process() =>
        inputs.AddRange(ParameterSetName == nameof(Path) ? this.InputFiles(Path, null) : this.InputFiles(null, LiteralPath));

    private protected override void End()
    {
        string output = this.FullPath(OutFile);
        if (inputs.Count == 0)
        {
            throw new SyncmersException("FileNotFound", $"No files were given to merge into '{output}'.", output);
        }

        if (!ShouldProcess(output, "Merge alignments"))
        {
            return;
        }

        AlignmentParts parts = Own(new AlignmentParts(ThreadCount, Stopped, CramReference));
        inputs.ForEach(parts.Add);
        bool sort = MyInvocation.BoundParameters.ContainsKey(nameof(Sort)) ? Sort : parts.AreSorted && Options.FormatOf(output) != AlignmentFormat.Paf;
        parts.Headers.ForEach(Open(output, Options with { Sort = sort, Inputs = inputs }).Include);

        var progress = new ProgressMeter(this, 0, "Merging alignments", "records");
        long count = 0;
        foreach ((ReadAlignment alignment, double done) in parts.Read())
        {
            Add(alignment);
            progress.Report(++count, done);
        }

        Commit();
        progress.Complete();
    }
}
