using System.Management.Automation;
using Syncmers.Indexing;
using Syncmers.Runs;

namespace Syncmers.Binding;

/// <summary>A reference's bases, held until this is disposed. Sequence files are packed but not indexed.</summary>
internal sealed class ReferenceBases(PackedReference reference, IDisposable holder, IReadOnlyList<string> files) : IDisposable
{
    public PackedReference Reference => reference;

    public IReadOnlyList<string> Files => files;

    public static ReferenceBases Of(SyncmerIndex index) => new(index.Reference, index.Lease(), index.Path is null ? index.Sources : [index.Path, .. index.Sources]);

    /// <summary>Opens a parameter's value: an index, or the path of an index file or of sequences.</summary>
    public static ReferenceBases Open(PSCmdlet cmdlet, PSObject value, CancellationToken cancellation)
    {
        if (value.BaseObject is SyncmerIndex index)
        {
            return Of(index);
        }

        using var argument = new IndexArgument(cmdlet, value);
        return Read(cmdlet, argument.Sources, cancellation);
    }

    /// <summary>Reads files and records of sequences, or one index file.</summary>
    public static ReferenceBases Read(Cmdlet cmdlet, IReadOnlyList<object> inputs, CancellationToken cancellation)
    {
        if (inputs is [string only] && IndexReader.LooksLikeIndex(only))
        {
            using SyncmerIndex index = new CmdletHost(cmdlet).OpenIndex(only, Environment.ProcessorCount, cancellation);
            return Of(index);
        }

        PackedReference packed = new CmdletHost(cmdlet).ReadReference(inputs, null, cancellation);
        return new ReferenceBases(packed, packed, [.. inputs.Select(input => input is SequenceRecord record ? record.SourcePath : input).OfType<string>().Distinct()]);
    }

    public void Dispose() => holder.Dispose();
}
