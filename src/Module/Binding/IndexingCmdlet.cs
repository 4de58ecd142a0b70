using System.Management.Automation;
using Syncmers.Indexing;

namespace Syncmers.Binding;

/// <summary>The parameters of a cmdlet that may index a reference and write a file.</summary>
public abstract class IndexingCmdlet : SyncmersCmdlet
{
    private protected IndexingCmdlet()
    {
    }

    [Parameter]
    [ArgumentCompleter(typeof(PresetCompleter))]
    [ValidateNotNullOrEmpty]
    public string? Preset { get; set; }

    [Parameter]
    [SchemeTransformation]
    [SchemeCompleter]
    [ValidateNotNull]
    public SelectionScheme? Scheme { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Environment.ProcessorCount;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    /// <param name="scheme">The user's choice, or null for the preset's.</param>
    private protected IndexOptions OptionsFor(SelectionScheme? scheme)
    {
        var preset = Mapping.Preset.Named(Preset ?? Mapping.Preset.DefaultName);
        return new IndexOptions(scheme ?? preset.SchemeFor(0), preset.Name) { HasCustomScheme = scheme is not null, Threads = ThreadCount };
    }
}
