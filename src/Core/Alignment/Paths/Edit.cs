using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>
/// One difference (a gap, or a single mismatch) and the matching bases that follow it. An alignment is a list of
/// edits whose first has no difference. One shape for every step lets the passes over it run without branches.
/// </summary>
[method: MethodImpl(Jit.Inline)]
internal struct Edit(uint difference, int matches)
{
    public const uint None = 0;
    public const uint Substitution = (1 << 4) | Cigar.Mismatch;

    /// <summary>A column with an N.</summary>
    public const uint Unknown = Substitution | Excused;

    /// <summary>Marks a difference that is no sequencing error and no variant.</summary>
    public const uint Excused = 4;

    /// <summary>A CIGAR operation, unless it is excused.</summary>
    public uint Difference = difference;

    public int Matches = matches;

    public readonly bool IsGap => (Difference & (Cigar.Insertion | Cigar.Deletion)) != 0;

    public readonly bool IsExcused => (Difference & Excused) != 0;

    /// <summary>Whether this is the insertion or the deletion of a pair that stands in for a gap that is still to be aligned.</summary>
    public readonly bool IsPending => IsExcused & IsGap;

    public readonly int Length => Cigar.Length(Difference);

    /// <summary>The query bases in the difference alone.</summary>
    public readonly int QueryGap
    {
        [MethodImpl(Jit.Inline)]
        get => Length & ((int)((Difference >> 1) & 1) - 1);
    }

    /// <summary>The target bases in the difference alone.</summary>
    public readonly int TargetGap
    {
        [MethodImpl(Jit.Inline)]
        get => Length & ((int)(Difference & 1) - 1);
    }

    /// <summary>Tells the columns with an N from other mismatches, in a list that starts at the given bases.</summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe void MarkUnknown(Span<Edit> edits, byte* target, byte* query)
    {
        foreach (ref Edit edit in edits)
        {
            if (edit.Difference is Substitution or Unknown)
            {
                edit.Difference = *target == Scoring.UnknownTarget || *query == Scoring.UnknownQuery ? Unknown : Substitution;
            }

            target += edit.TargetGap + edit.Matches;
            query += edit.QueryGap + edit.Matches;
        }
    }

    /// <summary>Copies in blocks of eight, so up to that many more. Most counts then take the same branch.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void Copy(Edit* source, Edit* destination, int count)
    {
        int done = 0;
        do
        {
            Unsafe.CopyBlockUnaligned(destination + done, source + done, 8 * sizeof(long));
            done += 8;
        }
        while (done < count);
    }
}
