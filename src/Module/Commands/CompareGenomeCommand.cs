using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Comparison;
using Syncmers.Formats;

namespace Syncmers.Commands;

/// <summary>Benchmarks the seeds of each scheme in turn, by how much of two genomes they align without gaps.</summary>
[Cmdlet(VerbsData.Compare, "Genome")]
[OutputType(typeof(GenomeComparison), typeof(GenomeSegment))]
public sealed class CompareGenomeCommand : SyncmersCmdlet
{
    private JoinedGenome? reference;

    [Parameter(Mandatory = true, Position = 0)]
    [SupportsWildcards]
    public string ReferencePath { get; set; } = "";

    /// <summary>Each file is one genome, and is compared with the reference on its own.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [SupportsWildcards]
    public string[] DifferencePath { get; set; } = [];

    [Parameter(Position = 2)]
    [ValidateNotNullOrEmpty]
    [SchemeTransformation]
    [SchemeCompleter]
    public SelectionScheme[] Scheme { get; set; } = [new("syncmer k=15 s=5 at=3,9")];

    /// <summary>Gives the segments instead of the summary.</summary>
    [Parameter]
    public SwitchParameter Segment { get; set; }

    private protected override void Process()
    {
        List<string> files = this.InputFiles(DifferencePath, null);
        reference ??= this.InputFiles([ReferencePath], null) is [string only]
            ? Read(only)
            : throw new SyncmersException("SeveralReferences", $"-ReferencePath must name one file, and '{ReferencePath}' matches several.", ReferencePath);
        foreach (string file in files)
        {
            JoinedGenome query = Read(file);
            foreach (SelectionScheme scheme in Scheme)
            {
                GenomeAlignment alignment = Align(reference, query, scheme);
                WriteObject(Segment ? alignment.Segments() : alignment.Summarize(), enumerateCollection: true);
            }
        }
    }

    private GenomeAlignment Align(JoinedGenome target, JoinedGenome query, SelectionScheme scheme)
    {
        var progress = new ProgressMeter(this, 1, "Comparing genomes");
        long done = 0;
        var alignment = new GenomeAlignment(target, query, scheme, bases =>
        {
            Stopped.ThrowIfCancellationRequested();
            done += bases;
            progress.Report(done, (double)done / GenomeAlignment.WorkFor(target, query));
        });
        progress.Complete();
        return alignment;
    }

    private JoinedGenome Read(string file) => JoinedGenome.Read(file, sink => SequenceFile.ReadContigs(file, sink, Stopped));
}
