using System.Management.Automation;
using Syncmers.Binding;
using Syncmers.Evaluation;
using Syncmers.Indexing;
using Syncmers.Views;

namespace Syncmers.Commands;

/// <summary>Shows alignments base by base.</summary>
[Cmdlet(VerbsCommon.Show, "Alignment")]
[OutputType(typeof(SequenceView))]
public sealed class ShowAlignmentCommand : ViewCmdlet
{
    private PackedReference? reference;
    private Dictionary<string, int> contigIds = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Alignment")]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>An index, a .syx file or a FASTA file, for alignments that have no MD or cs tag and no index of their own.</summary>
    [Parameter(Position = 0)]
    [Alias("Index")]
    [ValidateNotNullOrEmpty]
    public PSObject? Reference { get; set; }

    private protected override void Begin()
    {
        if (Reference is not null)
        {
            reference = Own(ReferenceBases.Open(this, Reference, Stopped)).Reference;
            contigIds = reference.Contigs.Index().ToDictionary(contig => contig.Item.Name, contig => contig.Index);
        }
    }

    private protected override void Process()
    {
        foreach (ReadAlignment alignment in InputObject.Select(PipedInput.Alignment))
        {
            SequenceView view;
            try
            {
                view = alignment.Kind == AlignmentKind.Unmapped ? AlignmentView.Unmapped(alignment, Palette) : Render(alignment);
            }
            catch (SyncmersException problem) when (problem.ErrorId is "NoBaseAlignment" or "NoReadBases")
            {
                // Secondary records often hold no bases, which is no reason to hide the records after them.
                WriteError(new ErrorRecord(problem, problem.ErrorId, ErrorCategory.InvalidData, alignment));
                continue;
            }

            WriteObject(view);
        }
    }

    private SequenceView Render(ReadAlignment alignment)
    {
        AlignedColumn[] columns = AlignedColumns.Of(alignment);
        if (reference is not null)
        {
            if (!contigIds.TryGetValue(alignment.TargetName!, out int id) || reference.Contigs[id].Length != alignment.TargetLength)
            {
                throw AlignedColumns.Refusal(alignment, "WrongReference", $"the reference has no contig '{alignment.TargetName}' of {alignment.TargetLength} bases.");
            }

            AlignedColumns.ApplyTarget(alignment, columns, TargetBases(alignment, reference, id));
        }
        else if (alignment.Header.Index is SyncmerIndex index && AlignedColumns.LacksTarget(columns))
        {
            using ReferenceBases own = index.IsDisposed
                ? throw AlignedColumns.Refusal(alignment, "Disposed", "the index that made it has been disposed. Give the reference with -Reference.")
                : ReferenceBases.Of(index);
            AlignedColumns.ApplyTarget(alignment, columns, TargetBases(alignment, own.Reference, alignment.TargetId));
        }

        AlignedColumns.RequireKnown(alignment, columns);
        return AlignmentView.Render(alignment, columns, Columns, Palette);
    }

    // An alignment to a circular contig may run on across the origin.
    private static byte[] TargetBases(ReadAlignment alignment, PackedReference source, int contig)
    {
        byte[] bases = new byte[alignment.TargetEnd - alignment.TargetStart];
        for (int done = 0, count; done < bases.Length; done += count)
        {
            int start = (alignment.TargetStart + done) % alignment.TargetLength;
            count = Math.Min(bases.Length - done, alignment.TargetLength - start);
            source.CopyTo(source.StartOf(contig) + start, bases.AsSpan(done, count));
        }

        return bases;
    }
}
