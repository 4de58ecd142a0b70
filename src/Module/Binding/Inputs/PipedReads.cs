using System.Management.Automation;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>Hands a run the reads in a cmdlet's input: records, alignments, files, folders or paths.</summary>
/// <param name="references">Files that are no reads, should they lie in a piped folder.</param>
internal sealed class PipedReads(SyncmersCmdlet cmdlet, IReadRun run, IReadOnlyList<string> references)
{
    private AlignedReads? aligned;

    /// <summary>Whether any read came from an alignment.</summary>
    public bool HasAlignments => aligned is not null;

    public void Add(PSObject input)
    {
        if (input.BaseObject is SequenceRecord plain)
        {
            run.Add(plain);
            return;
        }

        foreach (PSObject item in PipedInput.Items(input))
        {
            if (item.BaseObject is ReadAlignment alignment)
            {
                if ((aligned ??= new()).Take(alignment) is { } read)
                {
                    run.Add(read);
                }
            }
            else if (PipedInput.Record(item) is { } record)
            {
                run.Add(record);
            }
            else
            {
                AddEntries(PipedInput.Entries(cmdlet, item)
                    ?? throw PipedInput.Unusable(item, "sequence records, alignments or files of reads"));
            }
        }
    }

    /// <summary>Takes files and folders.</summary>
    public void AddEntries(List<string> entries) =>
        run.Add(cmdlet.ReadFiles(entries, references), moreMayFollow: cmdlet.MyInvocation.ExpectingInput);

    public void WarnOfMissing() => aligned?.WarnOfMissing(cmdlet);
}
