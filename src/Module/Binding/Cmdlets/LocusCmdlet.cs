using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>
/// A cmdlet that compares alignments with their reference. Its first argument is a file of alignments, unless
/// alignments are piped in: then it is the reference.
/// </summary>
public abstract class LocusCmdlet : SyncmersCmdlet
{
    private CramReference? cramReference;

    private protected LocusCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    [PathAsText]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    // Not typed: PowerShell would skip an object that does not bind, and the result would look complete without it.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [Alias("Alignment")]
    [AllowEmptyCollection]
    public PSObject[]? InputObject { get; set; }

    /// <summary>An index, a .syx file or a FASTA file, for alignments that have no MD or cs tag and no index.</summary>
    [Parameter(Position = 0, ParameterSetName = nameof(InputObject))]
    [Parameter(Position = 1, ParameterSetName = nameof(Path))]
    [Parameter(ParameterSetName = nameof(LiteralPath))]
    [Alias("Index")]
    [ValidateNotNullOrEmpty]
    [PathAsText]
    public PSObject? Reference { get; set; }

    private protected ColumnSource Source { get; private set; } = null!;

    private protected RegionSet? Regions { get; private set; }

    /// <summary>Whether the only input is a file that is sorted by position.</summary>
    private protected bool IsInOrder { get; private set; }

    /// <summary>Whether the cmdlet relies on <see cref="IsInOrder"/>, which is then checked.</summary>
    private protected virtual bool NeedsOrder => false;

    /// <summary>Takes an alignment that overlaps the regions, if there are any.</summary>
    private protected abstract void Take(ReadAlignment alignment);

    /// <summary>Call it in <see cref="SyncmersCmdlet.Begin"/>.</summary>
    /// <param name="skipsSecondaries">See <see cref="ColumnSource.SkipsSecondaries"/>.</param>
    private protected void Open(string[]? regions, bool skipsSecondaries)
    {
        if (Path is not null && (MyInvocation.ExpectingInput || InputObject is not null))
        {
            (Reference, Path) = Reference is null && Path is [string only]
                ? (new PSObject(only), (string[]?)null)
                : throw new SyncmersException("UnsupportedOption", "Pipe alignments in or name their files, not both.");
        }

        Regions = regions is null ? null : new RegionSet(regions);
        Source = Own(new ColumnSource(this, Reference, Stopped) { SkipsSecondaries = skipsSecondaries });
    }

    private protected sealed override void Process()
    {
        List<string> files = this.InputFiles(Path, LiteralPath);
        files.ForEach(file => Read(file, isOnlyInput: files.Count == 1));
        foreach (PSObject item in InputObject ?? [])
        {
            Stopped.ThrowIfCancellationRequested();
            if (item.BaseObject is not ReadAlignment && this.FilesNamedBy(item) is { } named)
            {
                named.ForEach(file => Read(file, isOnlyInput: false));
            }
            else if (PipedInput.Alignment(item) is var alignment && Regions?.Admit(alignment) != false)
            {
                Take(alignment);
            }
        }
    }

    private void Read(string path, bool isOnlyInput)
    {
        if (CramInput.StartsWithMagic(Indexing.IndexReader.StartOf(path)))
        {
            cramReference ??= OpenCramReference(Reference);
        }

        using AlignmentFile file = this.OpenAlignments(path, Regions, Stopped, cramReference);
        IsInOrder = isOnlyInput && file.SortOrder == "coordinate";
        var order = new CoordinateOrder(path);
        foreach (ReadAlignment alignment in this.ReadAlignments(file, path))
        {
            if (NeedsOrder && IsInOrder)
            {
                order.Require(Footprint.Of(alignment));
            }

            Take(alignment);
        }
    }
}
