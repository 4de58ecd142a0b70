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

    /// <summary>A CIGAR operation.</summary>
    public uint Difference = difference;

    public int Matches = matches;

    public readonly bool IsGap => (Difference & (Cigar.Insertion | Cigar.Deletion)) != 0;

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
