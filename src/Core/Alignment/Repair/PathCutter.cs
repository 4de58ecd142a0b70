using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// The edits from First up to End, and the support of their best stretch; see <see cref="Scoring.GapCap"/>.
/// </summary>
internal readonly record struct Piece(int First, int End, int Support);

/// <summary>
/// Cuts a finished path where it runs through unrelated sequence, and trims ends that chance explains.
/// </summary>
/// <param name="isEndToEnd">Whether a path is kept whole or not at all.</param>
internal sealed class PathCutter(EditCosts costs, int zDrop, int minSupport, bool isEndToEnd)
{
    private readonly int match = costs.Scoring.Match;
    private readonly int cap = costs.Scoring.GapCap;
    private readonly ValleyFinder valleys = new(costs, zDrop, minSupport);
    private readonly Buffer<Piece> pieces = new();

    /// <summary>What an edit of this cost takes from the support.</summary>
    [MethodImpl(Jit.Inline)]
    public static int SupportCost(int cost, Edit edit, int cap) => edit.IsExcused ? 0 : cost > cap ? cap : cost;

    /// <summary>The pieces with enough support, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Piece> Cut(ReadOnlySpan<Edit> edits, EndBonuses bonuses = default)
    {
        pieces.Clear();
        (int support, int deepestFall) = Measure(edits);
        if (deepestFall <= zDrop || isEndToEnd)
        {
            Keep(edits, new Piece(0, edits.Length, support), bonuses);
            return pieces.Span;
        }

        foreach (Block block in valleys.BlocksOf(edits))
        {
            Keep(edits, new Piece(block.First, block.End, Measure(edits[block.First..block.End]).Support), bonuses);
        }

        return pieces.Span;
    }

    /// <summary>The support of the best stretch, and the deepest fall in score that no sure match interrupts.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Support, int DeepestFall) Measure(ReadOnlySpan<Edit> edits)
    {
        (int match, int cap) = (this.match, this.cap);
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
            int unlessSure = (edit.Matches - SureMatch) >> 31;
            fall = Branchless.Max(0, fall + cost - gain) & unlessSure;
        }

        return (support, deepest);
    }

    [MethodImpl(Jit.Hot)]
    private void Keep(ReadOnlySpan<Edit> edits, Piece piece, EndBonuses bonuses)
    {
        if (piece.Support < minSupport)
        {
            return;
        }

        (int first, int end) = (piece.First, piece.End);
        if (!isEndToEnd)
        {
            first = TrimStart(edits, first, end, first == 0 ? bonuses.Start : 0);
            end = TrimEnd(edits, first, end, end == edits.Length ? bonuses.End : 0);
        }

        // An end-to-end path is not trimmed, but it must not start or end with a deletion.
        end -= Branchless.Bit(end - 1 > first && edits[end - 1] is { Matches: 0, QueryGap: 0 });
        first += Branchless.Bit(edits[first].Matches == 0 && first + 1 < end && edits[first + 1].QueryGap == 0);
        pieces.Add(piece with { First = first, End = end });
    }

    /// <summary>A start stays unless its support falls to nothing before it has become significant.</summary>
    [MethodImpl(Jit.Inline)]
    private int TrimStart(ReadOnlySpan<Edit> edits, int first, int end, int bonus)
    {
        int level = bonus + (match * edits[first].Matches);
        for (int n = first + 1; n < end && level < minSupport; n++)
        {
            level -= SupportCost(costs.Of(edits[n]), edits[n], cap);
            if (level <= 0)
            {
                (level, first) = (0, n);
            }

            level += match * edits[n].Matches;
        }

        return first;
    }

    /// <summary>The same from the other end.</summary>
    [MethodImpl(Jit.Inline)]
    private int TrimEnd(ReadOnlySpan<Edit> edits, int first, int end, int bonus)
    {
        int level = bonus + (match * edits[end - 1].Matches);
        for (int n = end - 1; n > first && level < minSupport; n--)
        {
            level -= SupportCost(costs.Of(edits[n]), edits[n], cap);
            if (level <= 0)
            {
                (level, end) = (0, n);
            }

            level += match * edits[n - 1].Matches;
        }

        return end;
    }
}
