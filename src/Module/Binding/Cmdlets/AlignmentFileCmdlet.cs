using System.Management.Automation;
using Syncmers.Formats;
using Syncmers.Records;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>The steps of a cmdlet that writes alignments, one after another, to a file.</summary>
public abstract class AlignmentFileCmdlet : AlignmentOutputCmdlet
{
    private AlignmentWriter? writer;
    private BlockQueue? queue;
    private bool hasRecords;

    private protected AlignmentFileCmdlet()
    {
    }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>For CRAM: an index, or the path of one or of a FASTA file.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Reference { get; set; }

    private protected CramReference? CramReference => field ??= OpenCramReference(Reference);

    /// <summary>Starts the file. Without this call, as under -WhatIf, the other steps do nothing.</summary>
    private protected AlignmentWriter Open(string path, WriterOptions options)
    {
        writer = Own(
            AlignmentWriter.Create(path, new AlignmentHeader([], []), options with { CramReference = CramReference }));
        RefusePipedInput(path);
        queue = Own(new BlockQueue(writer.NewBlock, writer.Write, ThreadCount));
        return writer;
    }

    private protected void Add(ReadAlignment alignment)
    {
        Stopped.ThrowIfCancellationRequested();
        hasRecords = true;
        queue?.Current.Add(alignment);
        queue?.Advance();
    }

    private protected void Commit()
    {
        queue?.Finish();
        if (!hasRecords && Pending?.Header is { } header)
        {
            writer?.Include(header);
        }

        if (writer is null)
        {
            return;
        }

        RunHost.Commit(writer, Stopped);
        if (PassThru)
        {
            WriteObject(this.FileItem(writer.Path));
        }
    }
}
