using System.Management.Automation;
using Syncmers.Formats;

namespace Syncmers.Binding;

/// <summary>The parameters that shape a SAM, BAM or PAF file.</summary>
public abstract class AlignmentOutputCmdlet : ThreadedOutputCmdlet
{
    private protected AlignmentOutputCmdlet()
    {
    }

    [Parameter]
    public AlignmentFormat? Format { get; set; }

    [Parameter]
    public SwitchParameter Sort { get; set; }

    /// <summary>The bytes of records that sorting holds before it spills them to disk.</summary>
    [Parameter]
    [ValidateRange(1L << 16, long.MaxValue)]
    public long SortMemory { get; set; } = WriterOptions.DefaultSortMemory;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? ReadGroup { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SampleName { get; set; }

    [Parameter]
    public SwitchParameter IncludeUnmapped { get; set; }

    private protected WriterOptions Options => new()
    {
        Format = Format,
        Sort = Sort,
        SortMemory = SortMemory,
        ReadGroup = ReadGroup,
        SampleName = SampleName,
        IncludeUnmapped = IncludeUnmapped,
        Threads = ThreadCount,
        NoClobber = NoClobber,
        Durable = Durable,
        Cancellation = Stopped,
    };
}
