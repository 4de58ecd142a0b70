using System.IO.Hashing;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Syncmers.Binding;

/// <summary>Turns piped alignments back into reads: one for each, in whatever order and number its records come.</summary>
internal sealed class AlignedReads
{
    // The mapper's records of one read share it whole, so the first to come can give it.
    private readonly ConditionalWeakTable<SequenceRecord, object?> given = [];

    // In a file only the primary record is sure to hold the read. By a hash of the name: whether that record has come.
    private readonly Dictionary<ulong, bool> hasPrimary = [];

    /// <summary>The alignment's read, or null if another of its records gives it.</summary>
    public SequenceRecord? Take(ReadAlignment alignment)
    {
        if (alignment.Imported is null)
        {
            return given.TryAdd(alignment.Read, null) ? alignment.GetRead() : null;
        }

        const int SecondaryOrSupplementary = 256 | 2048;
        bool isPrimary = (alignment.Flag & SecondaryOrSupplementary) == 0;
        ulong name = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(alignment.ReadName.AsSpan()));
        CollectionsMarshal.GetValueRefOrAddDefault(hasPrimary, name, out _) |= isPrimary;
        return isPrimary ? alignment.GetRead() : null;
    }

    public void WarnOfMissing(Cmdlet cmdlet)
    {
        if (hasPrimary.Values.Count(has => !has) is > 0 and int missing)
        {
            cmdlet.WriteWarning($"{missing} of {hasPrimary.Count} reads are left out: only their secondary or supplementary records came, and a file keeps a read in its primary record.");
        }
    }
}
