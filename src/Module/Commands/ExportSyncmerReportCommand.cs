using System.Management.Automation;
using System.Text;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Reports;

namespace Syncmers.Commands;

/// <summary>Writes one self-contained HTML file about alignments, summaries, scheme metrics or genome comparisons.</summary>
[Cmdlet(VerbsData.Export, "SyncmerReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSyncmerReportCommand : SyncmersCmdlet
{
    private Report report = null!;
    private OutputFile? output;
    private bool hasWarned;

    /// <summary>Alignment files. Without -OutFile, one path that ends in .html names the report, as with other Export cmdlets.</summary>
    [Parameter(Position = 0)]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    /// <summary>Alignments, alignment files, summaries, scheme metrics, genome comparisons or their segments.</summary>
    [Parameter(ValueFromPipeline = true)]
    public PSObject?[]? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Title { get; set; }

    /// <summary>Opens with the alignments' dot plot, even for many short reads. A summary's alignments are read from its file.</summary>
    [Parameter]
    public SwitchParameter DotPlot { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <summary>Gives the report's file.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Begin()
    {
        report = new Report(DotPlot);
        string target = this.FullPath(OutFile ?? ReportNamedByPath());
        List<string> inputs = OutFile is null ? [] : this.InputFiles(Path, LiteralPath);
        if (ShouldProcess(target, "Write report"))
        {
            output = Own(OutputFile.Create(target, NoClobber, inputs, Stopped));
            inputs.ForEach(AddFile);
        }
    }

    private protected override void Process()
    {
        foreach (PSObject given in output is null ? [] : (InputObject ?? []).OfType<PSObject>())
        {
            object item = this.Summary(given, Stopped) ?? given.BaseObject;
            if (item is FileSystemInfo file)
            {
                this.InputFiles(null, [file.FullName]).ForEach(AddFile);
            }
            else if (!report.TryAdd(item))
            {
                throw new SyncmersException(
                    "UnsupportedInput", $"A report cannot show a {given.TypeNames[0]}. It takes alignments, their files, summaries, scheme metrics and Compare-Genome's output.");
            }
            else if (DotPlot && item is MappingSummary summary)
            {
                Draw(summary);
            }
        }
    }

    private protected override void End()
    {
        if (output is null)
        {
            return;
        }

        if (report.IsEmpty)
        {
            throw new SyncmersException("NoInput", "There is nothing to report. Pipe in alignments, summaries or metrics, or give an alignment file with -Path.");
        }

        if (DotPlot && !report.HasDotPlot && !hasWarned)
        {
            WriteWarning("There is no dot plot: it needs mapped alignments, or the segments of Compare-Genome -Segment.");
        }

        OutputFile.RefuseInputs(output.Path, report.Sources);
        output.Stream.Write(Encoding.UTF8.GetBytes(report.ToHtml(Title)));
        output.Commit();
        if (PassThru)
        {
            WriteObject(this.FileItem(output.Path));
        }
    }

    private string ReportNamedByPath() =>
        (string[])[.. Path ?? [], .. LiteralPath ?? []] is [string only] && System.IO.Path.GetExtension(only).ToUpperInvariant() is ".HTML" or ".HTM"
            ? only
            : throw new SyncmersException("NoOutFile", "Name the report with -OutFile, such as -OutFile report.html.");

    private void Draw(MappingSummary summary)
    {
        if (summary.Path is not { } path || !File.Exists(path) || FileIdentity.IsPipeOrDevice(path))
        {
            string lack = summary.Path is null ? "names no file" : $"names '{summary.Path}', which cannot be read again";
            WriteWarning($"The dot plot lacks the alignments of a summary, which holds only totals and {lack}. Pipe in the alignments or their files instead.");
            hasWarned = true;
        }
        else if (report.Draw(this.ReadAlignments(path, Stopped)) != summary.MappedCount)
        {
            throw new SyncmersException("SummaryChanged", $"The dot plot of a summary is drawn from its file, and '{path}' no longer holds its {summary.MappedCount} mapped reads.", path);
        }
    }

    private void AddFile(string file) => report.AddFile(file, this.ReadAlignments(file, Stopped));
}
