using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// A match reward and the costs of differences. A gap costs the lesser of two affine functions of its length:
/// a steep one for sequencing errors and a flat one for long indels.
/// </summary>
internal readonly record struct Scoring(
    int Match, int Mismatch, int GapOpen, int GapExtend, int LongGapOpen, int LongGapExtend)
{
    /// <summary>Stands for N in the reference, so that it differs from N in a read, as samtools has it.</summary>
    public const byte UnknownTarget = (byte)'n';

    public const byte UnknownQuery = (byte)'N';

    /// <summary>Bases. A gap of this length is an event of its own, and no sequencing error.</summary>
    public const int LongGap = 20;

    /// <summary>Scores under which even a quarter of mismatches is better aligned than not.</summary>
    public static Scoring ForNoisyReads => new(2, 4, 4, 2, 24, 1);

    /// <summary>The cost of a column with an N, which says nothing about the path.</summary>
    public int UnknownCost { get; init; } = 1;

    /// <summary>
    /// The most that one gap counts against a place. A long indel is one event and no sign of a wrong place, so
    /// places are compared by their <em>support</em>: the score with this cap on every gap.
    /// </summary>
    public int GapCap => 2 * GapCost(LongGap);

    /// <summary>These scores, if the kernels' 16 bits can hold them. Otherwise an error gives the limit.</summary>
    public Scoring Checked()
    {
        Limit("match score", Match, 1, 16);
        Limit("mismatch penalty", Mismatch, 1, 100);
        Limit("gap open penalty", GapOpen, 1, 500);
        Limit("gap extend penalty", GapExtend, 1, 10);
        Limit("second gap open penalty", LongGapOpen, GapOpen, 500);
        Limit("second gap extend penalty", LongGapExtend, 0, GapExtend);
        Limit("penalty for an N", UnknownCost, 0, 100);
        return this;

        static void Limit(string name, int value, int least, int most)
        {
            if (value < least || value > most)
            {
                throw new SyncmersException(
                    "InvalidScore",
                    FormattableString.Invariant($"The {name} is {value}, and it must be from {least} to {most}."));
            }
        }
    }

    /// <summary>Whether the flat function is the cheaper one for some gap of up to this length.</summary>
    public bool HasLongGapWithin(int length) => LongGapOpen + (LongGapExtend * length) < GapOpen + (GapExtend * length);

    [MethodImpl(Jit.Inline)]
    public int GapCost(int length) =>
        Branchless.Min(GapOpen + (GapExtend * length), LongGapOpen + (LongGapExtend * length));

    /// <summary>The cost of an edit's difference.</summary>
    [MethodImpl(Jit.Inline)]
    public int CostOf(Edit edit)
    {
        int isGap = -Branchless.Bit(edit.IsGap);
        int isKnown = Branchless.Bit(edit.IsExcused) - 1;
        return (((GapCost(edit.Length) & isGap) | (Mismatch & ~isGap)) & isKnown) | (UnknownCost & ~isKnown);
    }
}
