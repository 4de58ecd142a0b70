using System.Management.Automation;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>Gives alignments their columns, with the bases of a -Reference parameter or else of the index that made them.</summary>
internal sealed class ColumnSource : IDisposable
{
    private readonly Cmdlet cmdlet;
    private readonly IContigBases? given;
    private readonly IDisposable? holder;
    private readonly Dictionary<string, int> contigIds;
    private long skippedCount;

    public ColumnSource(PSCmdlet cmdlet, PSObject? reference, CancellationToken cancellation)
    {
        this.cmdlet = cmdlet;
        if (reference is not null)
        {
            (given, holder) = Open(cmdlet, reference, cancellation);
        }

        contigIds = (given?.Contigs ?? []).Index().ToDictionary(contig => contig.Item.Name, contig => contig.Index);
    }

    /// <summary>Whether secondary records without bases, which minimap2 writes, draw one warning and not an error each.</summary>
    public bool SkipsSecondaries { get; init; }

    /// <summary>A record that lacks what is needed gets an error, which is no reason to hide the records after it.</summary>
    public void Use(ReadAlignment alignment, Action<AlignedColumns> use)
    {
        try
        {
            Require(alignment, use);
        }
        catch (SyncmersException problem) when (problem.ErrorId == "NoReadBases" && SkipsSecondaries && alignment.Kind == AlignmentKind.Secondary)
        {
            skippedCount++;
        }
        catch (SyncmersException problem) when (problem.ErrorId is "NoBaseAlignment" or "NoReadBases")
        {
            cmdlet.WriteError(new ErrorRecord(problem, problem.ErrorId, ErrorCategory.InvalidData, alignment));
        }
    }

    /// <summary>Like <see cref="Use"/>, but a record that lacks what is needed ends the command.</summary>
    public void Require(ReadAlignment alignment, Action<AlignedColumns> use)
    {
        using ReferenceBases? own = given is null ? OwnReference(alignment) : null;
        int contig = given is null ? alignment.TargetId : IdOf(alignment);
        use(new AlignedColumns(alignment, given ?? own?.Reference, contig));
    }

    public void Finish()
    {
        if (skippedCount > 0)
        {
            cmdlet.WriteWarning($"Secondary records that hold no bases were left out: {skippedCount}.");
        }
    }

    public void Dispose() => holder?.Dispose();

    /// <summary>A FASTA file with a .fai is read only where alignments lie. Any other is read whole.</summary>
    private static (IContigBases, IDisposable) Open(PSCmdlet cmdlet, PSObject reference, CancellationToken cancellation)
    {
        if (reference.BaseObject is string && PipedInput.Files(cmdlet, reference) is [string file]
            && !IndexReader.LooksLikeIndex(file))
        {
            if (FileContent.HoldsAlignments(file, cancellation) == true)
            {
                throw new SyncmersException(
                    "WrongReference",
                    $"'{file}' holds alignments, and is given as the reference. Name the alignments first, or "
                        + "pipe them in, and give the FASTA or .syx file with -Reference.",
                    file);
            }

            if (IndexedFasta.TryOpen(file, cancellation) is { } fasta)
            {
                cmdlet.WriteVerbose($"Reading the reference with the index '{fasta.IndexPath}'.");
                return (fasta, fasta);
            }
        }

        var whole = ReferenceBases.Open(cmdlet, reference, cancellation);
        return (whole.Reference, whole);
    }

    private static ReferenceBases? OwnReference(ReadAlignment alignment) => alignment.Header.Index switch
    {
        SyncmerIndex { IsDisposed: false } index => ReferenceBases.Of(index),
        not null when alignment is { Operations.IsEmpty: false, MismatchText.IsEmpty: true, DifferenceText.IsEmpty: true } =>
            throw AlignedRuns.Refusal(alignment, "Disposed", "the index that made it has been disposed. Give the reference with -Reference."),
        _ => null,
    };

    private int IdOf(ReadAlignment alignment) =>
        contigIds.TryGetValue(alignment.TargetName!, out int id) && given!.Contigs[id].Length == alignment.TargetLength
            ? id
            : throw AlignedRuns.Refusal(alignment, "WrongReference", $"the reference has no contig '{alignment.TargetName}' of {alignment.TargetLength} bases.");
}
