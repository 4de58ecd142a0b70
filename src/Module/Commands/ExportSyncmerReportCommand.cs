using System.Management.Automation;
using System.Text;
using Syncmers.Binding;
using Syncmers.Formats;
using Syncmers.Reports;

namespace Syncmers.Commands;

/// <summary>Writes one self-contained HTML file about reads, alignments, an assembly or schemes.</summary>
[Cmdlet(VerbsData.Export, "SyncmerReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSyncmerReportCommand : SyncmersCmdlet
{
    private Report report = null!;
    private OutputFile? output;
    private bool hasWarned;

    /// <summary>Files of reads or alignments. Without -OutFile, one path that ends in .html names the report.</summary>
    [Parameter(Position = 0)]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set => field = NoteOutput(value); }

    /// <summary>Reads, alignments, their files or summaries, scheme metrics, genome comparisons or segments.</summary>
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
        List<string> inputs = OutFile is null ? [] : this.InputEntries(Path, LiteralPath);
        if (ShouldProcess(target, "Write report"))
        {
            output = Own(OutputFile.Create(target, NoClobber, inputs, Stopped));
            AddEntries(inputs);
        }
    }

    private protected override void Process()
    {
        foreach (PSObject given in output is null ? [] : (InputObject ?? []).OfType<PSObject>())
        {
            object item = this.Summary(given, Stopped) ?? PipedInput.Record(given) ?? given.BaseObject;
            if (item is FileSystemInfo file)
            {
                AddEntries(this.InputEntries(null, [file.FullName]));
            }
            else if (!report.TryAdd(item))
            {
                throw new SyncmersException(
                    "UnsupportedInput",
                    $"A report cannot show a {given.TypeNames[0]}. It takes reads, alignments, their files and "
                        + "summaries, scheme metrics and Compare-Genome's output.");
            }
            else if (item is MappingSummary summary
                && (DotPlot || (Report.MayBeAssembly(summary) && CanReread(summary))))
            {
                Draw(summary);
            }
        }
    }

    private protected override void ProcessFolders(List<string> folders)
    {
        if (output is not null)
        {
            AddEntries(folders);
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
            throw new SyncmersException(
                "NoInput",
                "There is nothing to report. Pipe in reads, alignments, summaries or metrics, or name a "
                    + "file with -Path.");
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
        if (summary.Path is not { } path || !CanReread(summary))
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

    /// <summary>False for a file that is gone, a pipe, and BED, which is only written.</summary>
    private bool CanReread(MappingSummary summary)
    {
        try
        {
            return summary.Path is { } path && File.Exists(path) && !FileIdentity.IsPipeOrDevice(path)
                && FileContent.HoldsAlignments(path, Stopped) != false;
        }
        catch (SyncmersException)
        {
            return false;
        }
    }

    /// <summary>A folder is taken for a run's reads, and a pipe or an empty file for alignments.</summary>
    private void AddEntries(List<string> entries)
    {
        List<string> ofReads = [];
        foreach (string entry in entries)
        {
            if (Directory.Exists(entry) || FileContent.HoldsAlignments(entry, Stopped) == false)
            {
                ofReads.Add(entry);
            }
            else
            {
                report.AddFile(entry, this.ReadAlignments(entry, Stopped));
            }
        }

        OutputFile.RefuseInputs(output!.Path, [.. ofReads.Where(Directory.Exists).SelectMany(ReadFolder.FilesIn)]);
        foreach (SequenceSummary reads in this.Summarise(ofReads, Stopped))
        {
            report.TryAdd(reads);
        }
    }
}
