using System.Management.Automation;
using Syncmers.Formats;

namespace Syncmers.Binding;

/// <summary>The parameters and steps of a cmdlet that writes alignments, one after another, to a file.</summary>
public abstract class AlignmentFileCmdlet : SyncmersCmdlet
{
    private AlignmentWriter? writer;
    private BlockQueue? queue;

    private protected AlignmentFileCmdlet()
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
    public SwitchParameter IncludeUnmapped { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThreadCount { get; set; } = Environment.ProcessorCount;

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected WriterOptions Options => new()
    {
        Format = Format,
        Sort = Sort,
        SortMemory = SortMemory,
        ReadGroup = ReadGroup,
        IncludeUnmapped = IncludeUnmapped,
        Threads = ThreadCount,
        NoClobber = NoClobber,
    };

    /// <summary>Starts the file. Without this call, as under -WhatIf, the other steps do nothing.</summary>
    private protected AlignmentWriter Open(string path, WriterOptions options)
    {
        writer = Own(AlignmentWriter.Create(path, new AlignmentHeader([], []), options));
        queue = Own(new BlockQueue(writer.NewBlock, writer.Write, ThreadCount));
        return writer;
    }

    private protected void Add(ReadAlignment alignment)
    {
        Stopped.ThrowIfCancellationRequested();
        queue?.Current.Add(alignment);
        queue?.Advance();
    }

    private protected void Commit()
    {
        queue?.Finish();
        writer?.CommitWithProgress(this, Stopped);
        if (PassThru && writer is not null)
        {
            WriteObject(this.FileItem(writer.Path));
        }
    }
}
