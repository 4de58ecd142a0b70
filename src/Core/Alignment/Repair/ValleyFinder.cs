using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>The edits of a path from First up to End, between two valleys.</summary>
/// <param name="Score">What it gains, in the units of <see cref="ValleyFinder"/>.</param>
/// <param name="ValleyBefore">The depth of the valley before it.</param>
internal readonly record struct Block(int First, int End, long Score, long ValleyBefore);

/// <summary>
/// Finds the valleys at which a path is cut. A valley is a fall in score by more than the z-drop, with no sure match
/// in it. If it remains that deep once its net change of diagonal is forgiven, it is unrelated sequence, and is cut.
/// Otherwise it is a long indel, which stays if sure matches lie close on both sides, or if both sides can pay for it.
/// </summary>
/// <example>
/// Between two flanks, 2,000 random bases in place of 2,000 of the reference fall far and stay on their diagonal, so
/// the path is cut. A deletion of 2,000 falls further, but all its fall is its change of diagonal, so it stays.
/// </example>
internal sealed class ValleyFinder(EditCosts costs, int zDrop, int minSupport)
{
    /// <summary>
    /// Scores are counted in eighths, and a match gets one more, so that a very noisy stretch does not fall as
    /// unrelated sequence does.
    /// </summary>
    private const long Unit = 8;

    /// <summary>The depth of a valley that nothing can pay for.</summary>
    private const long Bottomless = long.MaxValue;

    private readonly Buffer<Block> blocks = new();

    /// <summary>The stretches between the valleys that are to be cut, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Block> BlocksOf(ReadOnlySpan<Edit> edits)
    {
        blocks.Clear();
        long matchGain = (Unit + 1) * costs.Scoring.Match;
        long level = matchGain * edits[0].Matches;
        var fall = new Fall(level, 0);
        var open = new Block(0, 0, 0, Bottomless);
        long blockStartLevel = 0;
        int columnsSinceSure = 0;
        for (int n = 1; n < edits.Length; n++)
        {
            Edit edit = edits[n];
            if (!edit.IsExcused)
            {
                level -= Unit * costs.Of(edit);
                columnsSinceSure += edit.Matches + Math.Min(edit.TargetGap, edit.QueryGap);
                fall.Shift += edit.TargetGap - edit.QueryGap;
                long forgiven = (long)costs.Scoring.LongGapExtend * Math.Abs(fall.Shift);
                fall.IsUnrelated |= fall.Peak - level > Unit * (zDrop + forgiven);
            }

            if (level < fall.Trough)
            {
                (fall.Trough, fall.TroughAt) = (level, n);
            }

            level += matchGain * edit.Matches;
            bool isSure = edit.Matches >= SureMatch;
            bool hasRecovered = level >= fall.Peak || level - fall.Trough >= Unit * minSupport;
            if (!isSure && !hasRecovered && n < edits.Length - 1)
            {
                continue;
            }

            bool isValley = fall.Depth > Unit * zDrop;
            if (fall.IsUnrelated || (isValley && columnsSinceSure - edit.Matches > PinnedColumns))
            {
                Close(open with { End = fall.PeakAt + 1, Score = fall.Peak - blockStartLevel });
                open = new Block(fall.TroughAt, 0, 0, fall.IsUnrelated ? Bottomless : fall.Depth);
                blockStartLevel = fall.Trough;
            }
            else if (isValley)
            {
                // A long indel that is pinned down is no loss to its block.
                blockStartLevel -= fall.Depth;
            }

            fall = new Fall(level, n);
            columnsSinceSure = isSure ? 0 : columnsSinceSure;
        }

        Close(open with { End = edits.Length, Score = level - blockStartLevel });
        return blocks.Span;
    }

    /// <summary>
    /// Adds a block, and joins it to those before for as long as both sides can pay for the valley between.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private void Close(Block block)
    {
        while (blocks.Span is [.., Block before] && block.ValleyBefore <= Math.Min(before.Score, block.Score))
        {
            block = before with { End = block.End, Score = before.Score - block.ValleyBefore + block.Score };
            blocks.Count--;
        }

        blocks.Add(block);
    }

    /// <summary>The course of the score since its last peak.</summary>
    private struct Fall(long peak, int peakAt)
    {
        public readonly long Peak = peak;
        public readonly int PeakAt = peakAt;
        public long Trough = peak;
        public int TroughAt = peakAt;

        /// <summary>The net change of diagonal.</summary>
        public int Shift;
        public bool IsUnrelated;

        public readonly long Depth => Peak - Trough;
    }
}
