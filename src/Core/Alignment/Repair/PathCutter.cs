using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>The edits from First up to End, and the support of their best stretch; see <see cref="Scoring.GapCap"/>.</summary>
internal readonly record struct Piece(int First, int End, int Support);

/// <summary>
/// Cuts a finished path where it runs through unrelated sequence, and trims ends that chance explains.
/// <para>
/// A <em>valley</em> is a fall in score by more than the z-drop, with no sure match in it. It is cut out if the fall
/// remains that deep once the net change of diagonal is forgiven. Otherwise it is a long indel, which stays if sure
/// matches lie close on both sides, or if both sides score enough to pay for it.
/// </para>
/// </summary>
/// <param name="isEndToEnd">Whether a path is kept whole or not at all.</param>
internal sealed class PathCutter(EditCosts costs, int zDrop, int minSupport, bool isEndToEnd)
{
    /// <summary>An exact match of this length shows that the sequences are related, whatever the score around it.</summary>
    private const int SureMatch = 16;

    /// <summary>The columns between two sure matches within which an indel counts as pinned down.</summary>
    private const int Close = 200;

    /// <summary>Scores are counted in eighths, and a match gets one more, so that a very noisy stretch does not fall as unrelated sequence does.</summary>
    private const int Unit = 8;

    private readonly Buffer<Block> blocks = new();
    private readonly Buffer<Piece> pieces = new();

    /// <summary>The pieces with enough support, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Piece> Cut(ReadOnlySpan<Edit> edits)
    {
        pieces.Clear();
        blocks.Clear();
        if (Measure(edits, out int deepestFall) is int support && (deepestFall <= zDrop || isEndToEnd))
        {
            Trim(edits, 0, edits.Length, support);
            return pieces.Span;
        }

        FindBlocks(edits);
        foreach (Block block in blocks.Span)
        {
            Trim(edits, block.First, block.End, Measure(edits[block.First..block.End], out _));
        }

        return pieces.Span;
    }

    /// <summary>What an edit of this cost takes from the support.</summary>
    [MethodImpl(Jit.Inline)]
    public static int SupportCost(int cost, Edit edit, int cap) => edit.IsExcused ? 0 : cost > cap ? cap : cost;

    /// <summary>The support of the best stretch, and the deepest fall in score that no sure match interrupts.</summary>
    [MethodImpl(Jit.Hot)]
    private int Measure(ReadOnlySpan<Edit> edits, out int deepestFall)
    {
        int match = costs.Scoring.Match;
        int cap = costs.Scoring.GapCap;
        int level = match * edits[0].Matches;
        int support = level;
        int fall = 0;
        int deepest = 0;
        foreach (Edit edit in edits[1..])
        {
            int cost = costs.Of(edit);
            int gain = match * edit.Matches;
            level = Branchless.Max(0, level - SupportCost(cost, edit, cap)) + gain;
            support = Branchless.Max(support, level);
            deepest = Branchless.Max(deepest, fall + cost);
            fall = Branchless.Max(0, fall + cost - gain) & ((edit.Matches - SureMatch) >> 31);
        }

        deepestFall = deepest;
        return support;
    }

    /// <summary>An end stays unless its support falls to nothing before it has become significant.</summary>
    [MethodImpl(Jit.Hot)]
    private void Trim(ReadOnlySpan<Edit> edits, int first, int end, int support)
    {
        if (support < minSupport)
        {
            return;
        }

        int match = costs.Scoring.Match;
        int cap = costs.Scoring.GapCap;
        int level = match * edits[first].Matches;
        for (int n = first + 1; n < end && level < minSupport && !isEndToEnd; n++)
        {
            level -= SupportCost(costs.Of(edits[n]), edits[n], cap);
            (level, first) = level <= 0 ? (0, n) : (level, first);
            level += match * edits[n].Matches;
        }

        level = 0;
        for (int n = end - 1; n > first && !isEndToEnd && (level += match * edits[n].Matches) < minSupport; n--)
        {
            level -= SupportCost(costs.Of(edits[n]), edits[n], cap);
            (level, end) = level <= 0 ? (0, n) : (level, end);
        }

        // An end-to-end path is not trimmed, but it must not start or end with a deletion.
        end -= Branchless.Bit(end - 1 > first && edits[end - 1] is { Matches: 0, QueryGap: 0 });
        first += Branchless.Bit(edits[first].Matches == 0 && first + 1 < end && edits[first + 1].QueryGap == 0);
        pieces.Add(new Piece(first, end, support));
    }

    /// <summary>Lists the stretches between the valleys that are to be cut.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindBlocks(ReadOnlySpan<Edit> edits)
    {
        int match = costs.Scoring.Match;
        long level = (Unit + 1L) * match * edits[0].Matches;
        var block = new Block { Valley = long.MaxValue };
        (long peak, long trough) = (level, level);
        (int peakAt, int troughAt, int shift, int columns) = (0, 0, 0, 0);
        bool isUnrelated = false;
        for (int n = 1; n < edits.Length; n++)
        {
            Edit edit = edits[n];
            if (!edit.IsExcused)
            {
                level -= (long)Unit * costs.Of(edit);
                shift += edit.TargetGap - edit.QueryGap;
                columns += edit.Matches + Math.Min(edit.TargetGap, edit.QueryGap);
                isUnrelated |= peak - level > Unit * (zDrop + ((long)costs.Scoring.LongGapExtend * Math.Abs(shift)));
            }

            (trough, troughAt) = level < trough ? (level, n) : (trough, troughAt);
            level += (Unit + 1L) * match * edit.Matches;
            bool isSure = edit.Matches >= SureMatch;
            if (!isSure && level < peak && level - trough < Unit * minSupport && n < edits.Length - 1)
            {
                continue;
            }

            if (isUnrelated || (peak - trough > Unit * zDrop && columns - edit.Matches > Close))
            {
                Push(block with { End = peakAt + 1, Score = peak - block.Score });
                block = new Block { First = troughAt, Score = trough, Valley = isUnrelated ? long.MaxValue : peak - trough };
            }
            else if (peak - trough > Unit * zDrop)
            {
                block.Score -= peak - trough;
            }

            (peak, trough, peakAt, shift, isUnrelated) = (level, level, n, 0, false);
            columns = isSure ? 0 : columns;
        }

        Push(block with { End = edits.Length, Score = level - block.Score });
    }

    [MethodImpl(Jit.Inline)]
    private void Push(Block block)
    {
        for (; blocks.Count > 0 && blocks.Span[^1] is var before && block.Valley <= Math.Min(before.Score, block.Score); blocks.Count--)
        {
            block = before with { End = block.End, Score = before.Score - block.Valley + block.Score };
        }

        blocks.Add(block);
    }

    /// <param name="Score">While the block is open, the level at its start.</param>
    /// <param name="Valley">The depth of the valley before it.</param>
    private record struct Block(int First, int End, long Score, long Valley);
}
