using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// A match reward and the costs of differences. A gap costs the lesser of two affine functions of its length:
/// a steep one for sequencing errors and a flat one for long indels.
/// </summary>
internal readonly record struct Scoring(int Match, int Mismatch, int GapOpen, int GapExtend, int LongGapOpen, int LongGapExtend)
{
    /// <summary>The longest gap for which the steep function is no dearer than the flat one.</summary>
    public int ShortGapLimit => (LongGapOpen - GapOpen) / (GapExtend - LongGapExtend);

    [MethodImpl(Jit.Inline)]
    public int GapCost(int length) => Branchless.Min(GapOpen + (GapExtend * length), LongGapOpen + (LongGapExtend * length));
}
