using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>A stretch of a path that another path may beat: from the difference of edit First to that of the edit before End.</summary>
internal struct Doubt
{
    public int First;
    public int End;
    public Gap Gap;

    /// <summary>The score to beat.</summary>
    public long Score;

    /// <summary>Whether a repeat goes on beyond it, so that a gap might move further than the stretch lets it.</summary>
    public bool IsCutShort;
}

/// <summary>
/// Finds where a path may not be the best: where its score falls, as it does when the band was too narrow, and
/// where a gap lies in a repeat, in which pins may be on the wrong unit.
/// </summary>
internal sealed unsafe class DoubtFinder(EditCosts costs)
{
    /// <summary>A gap of this length may be a whole unit of a repeat.</summary>
    private const int LongGap = 6;

    /// <summary>The cells spent on each side of a gap in a repeat, and the most for one doubt.</summary>
    private const int RepeatCells = 500_000;
    private const int WindowCells = 2_000_000;

    /// <summary>A fall in score is suspect if it is as deep as so many one-base gaps.</summary>
    private const int Fall = 4;

    /// <summary>The bases realigned on either side of what is suspect.</summary>
    private const int Margin = 18;

    /// <summary>Errors around a gap can make it so much shorter than the unit of its repeat.</summary>
    private const int Slack = 12;

    /// <summary>The bases that are tested for a repeat at a time.</summary>
    private const int Probe = 24;

    private readonly Buffer<Doubt> doubts = new();
    private readonly Buffer<Mark> marks = new();

    /// <summary>The doubts in order, until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Doubt> Find(ReadOnlySpan<Edit> path, in ChainSection section, byte* bases)
    {
        marks.Clear();
        doubts.Clear();
        int match = costs.Scoring.Match;
        int deep = Fall * costs.Scoring.GapCost(1);
        (int t, int q, int placed) = (section.TargetStart + path[0].Matches, section.QueryStart + path[0].Matches, 1);
        for (int n = 1, fall = 0, fallen = 1; n < path.Length; n++)
        {
            Edit edit = path[n];
            fall += costs.Of(edit);
            if (fall >= deep | edit.Difference >= (uint)(LongGap << 4) | edit.IsPending)
            {
                for (; edit.Length >= LongGap || edit.IsPending; placed++)
                {
                    if (placed == n)
                    {
                        MarkGap(path, n, t, q, section, bases);
                        break;
                    }

                    t += path[placed].TargetGap + path[placed].Matches;
                    q += path[placed].QueryGap + path[placed].Matches;
                }

                fallen = fall >= deep && n >= fallen ? MarkFall(path, n, fallen, fall, deep) : fallen;
            }

            fall = n < fallen ? 0 : fall;
            fall = Branchless.Max(0, fall - (match * edit.Matches));
        }

        if (marks.Count > 0)
        {
            Merge(path, section.TargetOrigin + section.TargetStart + path[0].Matches, section.QueryOrigin + section.QueryStart + path[0].Matches);
        }

        return doubts.Span;
    }

    /// <summary>Whether a path has a gap that may be a long unit of a repeat.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool HasUnitGap(ReadOnlySpan<Edit> path)
    {
        uint longest = 0;
        foreach (Edit edit in path)
        {
            longest = Math.Max(longest, edit.Difference);
        }

        return longest >= (uint)Slack << 4;
    }

    /// <summary>Marks the fall that is so deep at an edit, from its peak to its trough. Returns the edit after that.</summary>
    [MethodImpl(Jit.Hot)]
    private int MarkFall(ReadOnlySpan<Edit> path, int n, int earliest, int fall, int deep)
    {
        int match = costs.Scoring.Match;
        int first = n;
        for (int left = fall - costs.Of(path[n]); left > 0 && first > earliest; left -= costs.Of(path[first]))
        {
            left += match * path[--first].Matches;
        }

        int last = n;
        for (int climb = match * path[n].Matches; climb < 2 * deep && ++n < path.Length; climb += match * path[n].Matches)
        {
            climb -= costs.Of(path[n]);
            (climb, last) = climb < 0 ? (0, n) : (climb, last);
        }

        if (last > first)
        {
            AddMark(path, first, last + 1, Margin, Margin, Cause.Fall);
        }

        return last + 1;
    }

    /// <summary>Whether a word occurs in a text anywhere but at one place.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool Recurs(ReadOnlySpan<byte> word, byte* own, int before, int after) =>
        new ReadOnlySpan<byte>(own - before, before + word.Length - 1).IndexOf(word) >= 0 || new ReadOnlySpan<byte>(own + 1, Math.Max(0, after - 1)).IndexOf(word) >= 0;

    /// <summary>Marks a long gap together with as much of the path as is repeated within its shift.</summary>
    [MethodImpl(Jit.Hot)]
    private void MarkGap(ReadOnlySpan<Edit> path, int n, int t, int q, in ChainSection section, byte* bases)
    {
        if (path[n].IsPending && path[n].TargetGap > 0)
        {
            return;
        }

        int end = n + 1 + Branchless.Bit(path[n].IsPending);
        int targetGap = path[end - 1].TargetGap;
        int queryGap = path[n].QueryGap;
        int shift = Math.Abs(targetGap - queryGap) + Slack;
        int most = Math.Max(300, RepeatCells / (shift + 32));
        int before = RepeatedLength(t, q, -1, shift, most, section, bases);
        int after = RepeatedLength(t + targetGap, q + queryGap, 1, shift, most, section, bases);
        if (before + after > 0 || path[n].IsPending)
        {
            AddMark(path, n, end, before + Margin, after + Margin, Math.Max(before, after) >= most ? Cause.LongRepeat : before + after > 2 * Probe ? Cause.Repeat : Cause.Fall);
        }
    }

    /// <summary>How far from a point the reference goes on to recur nearby, in itself or in the read.</summary>
    [MethodImpl(Jit.Hot)]
    private static int RepeatedLength(int t, int q, int direction, int shift, int most, in ChainSection section, byte* bases)
    {
        Window window = section.Window;
        int k = Math.Min(Probe, (BitOperations.Log2((uint)shift) / 2) + 7);
        int length = 0;
        for (int tried = 0; tried < length + Probe + Math.Min(length, 2 * Probe) && length < most; tried += k)
        {
            int offset = direction > 0 ? tried : -tried - k;
            (int x, int y) = (t + offset, q + offset);
            if (x < window.TargetStart || x + k > window.TargetEnd || y < window.QueryStart || y + k > window.QueryEnd)
            {
                break;
            }

            byte* target = bases + section.TargetOrigin + x;
            byte* query = bases + section.QueryOrigin + y;
            if (Recurs(new(target, k), target, Math.Min(shift, x - window.TargetStart), Math.Min(shift + k, window.TargetEnd - x))
                || Recurs(new(query, k), query, Math.Min(shift, y - window.QueryStart), Math.Min(shift + k, window.QueryEnd - y)))
            {
                length = tried + k;
            }
        }

        return length;
    }

    /// <summary>Marks some edits, and those within so many bases before and after them.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddMark(ReadOnlySpan<Edit> path, int first, int end, int before, int after, Cause cause)
    {
        while (first > 1 && ((before -= path[first - 1].Matches + 1) >= 0 || path[first - 1].Matches == 0))
        {
            first--;
        }

        while (end < path.Length && ((after -= path[end - 1].Matches + 1) >= 0 || path[end - 1].Matches == 0))
        {
            end++;
        }

        int at = marks.Count;
        marks.Add(default(Mark));
        for (; at > 0 && marks[at - 1].First > first; at--)
        {
            marks[at] = marks[at - 1];
        }

        marks[at] = new Mark(first, end, cause);
    }

    /// <summary>Makes one doubt of each run of overlapping marks, or several if one would take too many cells.</summary>
    [MethodImpl(Jit.Hot)]
    private void Merge(ReadOnlySpan<Edit> path, int target, int query)
    {
        int match = costs.Scoring.Match;
        for (int n = 0, at = 1; n < marks.Count;)
        {
            (int first, int end, Cause cause) = marks[n++];
            for (; n < marks.Count && marks[n].First < end; n++)
            {
                (end, cause) = (Math.Max(end, marks[n].End), marks[n].Cause > cause ? marks[n].Cause : cause);
            }

            for (; at < first; at++)
            {
                target += path[at].TargetGap + path[at].Matches;
                query += path[at].QueryGap + path[at].Matches;
            }

            while (at < end)
            {
                var doubt = new Doubt { First = at, IsCutShort = cause == Cause.LongRepeat };
                int t = 0, q = 0, lowest = 0, highest = 0;
                do
                {
                    Edit edit = path[at++];
                    t += edit.TargetGap + edit.Matches;
                    q += edit.QueryGap + edit.Matches;
                    doubt.Score += edit.IsPending ? int.MinValue : (match * edit.Matches) - costs.Of(edit);
                    (lowest, highest) = edit.Matches == 0 ? (lowest, highest) : (Branchless.Min(lowest, t - q), Branchless.Max(highest, t - q));
                }
                while (at < end && (path[at - 1].Matches < 12 || (long)Math.Min(t, q) * Math.Min(highest - lowest + 500, 3 * Math.Min(t, q)) < WindowCells));

                int after = path[at - 1].Matches;
                int excursion = Math.Max(highest - Math.Max(0, t - q), Math.Min(0, t - q) - lowest);
                doubt.End = at;
                doubt.Score -= match * after;
                doubt.Gap = Gap.Between(target, query, t - after, q - after);
                doubt.Gap.BandWidth = Math.Abs(t - q) + (2 * excursion) + (2 * Gap.Between(0, 0, Math.Min(t, q) - after, Math.Min(t, q) - after).BandWidth);
                doubt.Gap.IsInRepeat = cause != Cause.Fall;
                (target, query) = (target + t, query + q);
                if (doubt.End - doubt.First > 1)
                {
                    doubts.Add(doubt);
                }
            }
        }
    }

    private enum Cause
    {
        Fall,
        Repeat,
        LongRepeat,
    }

    private readonly record struct Mark(int First, int End, Cause Cause);
}
