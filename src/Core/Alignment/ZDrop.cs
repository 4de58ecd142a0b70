using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Cuts an alignment where it runs through unrelated sequence. It follows the alignment's <em>support</em>: the
/// score with a cap on the cost of any one gap, since a long indel is one event and no sign of a wrong path.
/// </summary>
internal sealed class ZDrop(Scoring scoring, int zDrop, int minSupport)
{
    /// <summary>How far support may dip between an end and the rest before that end is cut off.</summary>
    private const int EndSlack = 60;

    private readonly int gapCap = Math.Min(2 * scoring.GapCost(scoring.ShortGapLimit), zDrop / 3);

    /// <summary>
    /// Finds the edits of the path's first piece. It ends at the peak before support falls by more than the limit,
    /// and it starts at a trough if it would otherwise begin with a fall.
    /// </summary>
    /// <param name="isOuter">Whether the path starts where an extension ended, not where a piece did.</param>
    /// <param name="bridgedBases">The length of a stretch of mismatches that is to be put up with.</param>
    [MethodImpl(Jit.Hot)]
    public void FindPiece(in AlignmentPath path, bool isOuter, int bridgedBases, out int first, out int end, out int support)
    {
        Scoring costs = scoring;
        ReadOnlySpan<Edit> edits = path.Edits;
        int count = path.Count;

        // At a true end the extension has settled where the alignment stops, so only a deep dip moves it.
        int endSlack = EndSlack + (costs.Mismatch * bridgedBases);
        int limit = zDrop + (costs.Mismatch * bridgedBases);
        int slack = isOuter && edits[0].Matches > 0 ? endSlack : 0;
        int level = costs.Match * edits[0].Matches;
        int peak = level;
        int peakAt = first = 0;
        int n = 1;
        for (; n < count; n++)
        {
            Edit edit = edits[n];
            int isGap = -Branchless.Bit(edit.IsGap);
            level -= (Branchless.Min(costs.GapCost(edit.Length), gapCap) & isGap) | (costs.Mismatch & ~isGap);
            if (peak - level > limit || (level < -slack && peak >= minSupport))
            {
                break;
            }

            if (level < -slack)
            {
                (slack, level, peak, first) = (0, 0, 0, n);
            }

            level += costs.Match * edit.Matches;
            peakAt += (n - peakAt) & ((peak - 1 - level) >> 31);
            peak = Branchless.Max(peak, level);
        }

        bool keepsEnd = n == count && peak - level <= endSlack && edits[count - 1].Matches > 0;
        end = keepsEnd ? count : peakAt + 1;
        support = peak;
    }
}
