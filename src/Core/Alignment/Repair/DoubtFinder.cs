using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>A stretch of a path to realign: from the difference of edit First to that of the edit before End.</summary>
/// <param name="Gap">Its bases, and the band that they need.</param>
/// <param name="Score">The score to beat, or null if part of the stretch has not been aligned yet.</param>
internal readonly record struct Doubt(int First, int End, Gap Gap, long? Score, Cause Cause);

/// <summary>
/// Lists the stretches where a path may not be the best, each with the band that could hold a better one.
/// </summary>
internal sealed unsafe class DoubtFinder(EditCosts costs)
{
    /// <summary>
    /// Diagonals that a band is taken to need besides those that the path crosses, when cells are counted.
    /// </summary>
    private const int BandAllowance = 500;

    private readonly FallFinder falls = new(costs);
    private readonly Buffer<Suspect> suspects = new();
    private readonly List<Doubt> doubts = [];

    /// <summary>The doubts in order, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Doubt> Find(ReadOnlySpan<Edit> path, in SectionPath start, in ChainSection section, byte* bases)
    {
        suspects.Clear();
        if (IsLosing(path))
        {
            AddPending(path);
        }
        else
        {
            falls.Find(path, suspects);
            RepeatGapFinder.Find(path, start, section, bases, suspects);
            suspects.Span.Sort();
        }

        doubts.Clear();
        int target = section.TargetOrigin + start.TargetStart + path[0].Matches;
        int query = section.QueryOrigin + start.QueryStart + path[0].Matches;
        int at = 1;
        foreach (Suspect suspect in MergeOverlapping(suspects.Span))
        {
            for (; at < suspect.First; at++)
            {
                target += path[at].TargetGap + path[at].Matches;
                query += path[at].QueryGap + path[at].Matches;
            }

            while (at < suspect.End)
            {
                Doubt doubt = NextDoubt(path, suspect with { First = at }, target, query);
                at = doubt.End;
                target += doubt.Gap.TargetLength + path[at - 1].Matches;
                query += doubt.Gap.QueryLength + path[at - 1].Matches;
                if (doubt.End - doubt.First > 1)
                {
                    doubts.Add(doubt);
                }
            }
        }

        return doubts;
    }

    /// <summary>
    /// Whether the differences of a path outweigh its matches, even with each gap at its least. Such a path runs
    /// through the wrong copy of a satellite or the like, where realigning is dearest and saves nothing.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private bool IsLosing(ReadOnlySpan<Edit> path)
    {
        Scoring scoring = costs.Scoring;
        PathTotals totals = PathTotals.Of(path, scoring);
        long losses =
            ((long)scoring.Mismatch * (totals.Mismatches - totals.Unknown)) + ((long)scoring.GapCost(1) * totals.Gaps);
        return losses > (long)scoring.Match * totals.Matches;
    }

    /// <summary>Each pending gap is an insertion and then a deletion.</summary>
    private void AddPending(ReadOnlySpan<Edit> path)
    {
        for (int n = 1; n < path.Length; n++)
        {
            if (path[n].IsPending)
            {
                suspects.Add(Suspect.Around(path, n, n + 2, SurePin, SurePin, Cause.Fall));
                n++;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Span<Suspect> MergeOverlapping(Span<Suspect> ordered)
    {
        int count = 0;
        foreach (Suspect next in ordered)
        {
            if (count > 0 && ordered[count - 1] is var last && next.First < last.End)
            {
                Cause cause = next.Cause > last.Cause ? next.Cause : last.Cause;
                ordered[count - 1] = new Suspect(last.First, Math.Max(last.End, next.End), cause);
            }
            else
            {
                ordered[count++] = next;
            }
        }

        return ordered[..count];
    }

    /// <summary>The start of a suspect stretch, up to the first good match at which it takes too many cells.</summary>
    /// <param name="target">Where it starts among the staged bases.</param>
    [MethodImpl(Jit.Hot)]
    private Doubt NextDoubt(ReadOnlySpan<Edit> path, Suspect suspect, int target, int query)
    {
        int match = costs.Scoring.Match;
        (int targetLength, int queryLength) = (0, 0);
        (int lowest, int highest) = (0, 0);
        long score = 0;
        bool isPending = false;
        int end = suspect.First;
        while (end < suspect.End)
        {
            Edit edit = path[end++];
            targetLength += edit.TargetGap + edit.Matches;
            queryLength += edit.QueryGap + edit.Matches;
            score += (match * edit.Matches) - costs.Of(edit);
            isPending |= edit.IsPending;
            if (edit.Matches > 0)
            {
                lowest = Branchless.Min(lowest, targetLength - queryLength);
                highest = Branchless.Max(highest, targetLength - queryLength);
            }

            long rows = Math.Min(targetLength, queryLength);
            if (edit.Matches >= UnitSlack && rows * Math.Min(highest - lowest + BandAllowance, 3 * rows) >= DoubtCells)
            {
                break;
            }
        }

        // The band holds the path as it is, with twice the usual room on either side.
        int lastMatches = path[end - 1].Matches;
        int shift = targetLength - queryLength;
        int excursion = Math.Max(highest - Math.Max(0, shift), Math.Min(0, shift) - lowest);
        int shorter = Math.Min(targetLength, queryLength) - lastMatches;
        Gap gap = Gap.Between(target, query, targetLength - lastMatches, queryLength - lastMatches) with
        {
            BandWidth = Math.Abs(shift) + (2 * excursion) + (2 * Gap.Between(0, 0, shorter, shorter).BandWidth),
            IsInRepeat = suspect.Cause != Cause.Fall,
        };
        return new Doubt(suspect.First, end, gap, isPending ? null : score - (match * lastMatches), suspect.Cause);
    }
}
