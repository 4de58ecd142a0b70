using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Finds the gaps of a path that lie in a tandem repeat, where pins may be on the wrong unit, and those that are
/// still pending. Each is suspect together with as much of the path as repeats within its length.
/// </summary>
internal static unsafe class RepeatGapFinder
{
    /// <summary>Bases of a repeat that are realigned on each side of a gap, however many cells that takes.</summary>
    private const int MinReach = 300;

    [MethodImpl(Jit.Hot)]
    public static void Find(
        ReadOnlySpan<Edit> path, in SectionPath start, in ChainSection section, byte* bases, Buffer<Suspect> suspects)
    {
        int target = start.TargetStart + path[0].Matches;
        int query = start.QueryStart + path[0].Matches;
        int passed = 1;
        for (int n = NextLongGap(path, 1); n < path.Length; n = NextLongGap(path, n + 1))
        {
            for (; passed < n; passed++)
            {
                target += path[passed].TargetGap + path[passed].Matches;
                query += path[passed].QueryGap + path[passed].Matches;
            }

            // A pending gap is an insertion and then a deletion.
            int end = path[n].IsPending ? n + 2 : n + 1;
            var gap = new Window(target, target + path[end - 1].TargetGap, query, query + path[n].QueryGap);
            int period = Math.Abs(gap.TargetLength - gap.QueryLength) + UnitSlack;
            int most = Math.Max(MinReach, RepeatCells / (period + SweepAligner.NarrowBand));
            int before = RepeatedLength(gap.TargetStart, gap.QueryStart, -1, period, most, section, bases);
            int after = RepeatedLength(gap.TargetEnd, gap.QueryEnd, 1, period, most, section, bases);
            if (before + after > 0 || path[n].IsPending)
            {
                Cause cause = Math.Max(before, after) >= most ? Cause.LongRepeat
                    : before + after > 2 * RepeatEnd ? Cause.Repeat
                    : Cause.Fall;
                suspects.Add(Suspect.Around(path, n, end, before + SurePin, after + SurePin, cause));
            }

            n = end - 1;
        }
    }

    /// <summary>
    /// The first edit from one on whose gap is pending or may be a unit of a repeat, or the count of edits.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static int NextLongGap(ReadOnlySpan<Edit> path, int from)
    {
        uint shortest = Cigar.Pack(Cigar.Match, ShortestUnit);
        while (from < path.Length && !(path[from].Difference >= shortest | path[from].IsPending))
        {
            from++;
        }

        return from;
    }

    /// <summary>How far from a point the words of either sequence go on to recur within a period.</summary>
    /// <param name="direction">1 to go right, and -1 to go left.</param>
    [MethodImpl(Jit.Hot)]
    private static int RepeatedLength(
        int target, int query, int direction, int period, int most, in ChainSection section, byte* bases)
    {
        Window window = section.Window;
        byte* targetBases = bases + section.TargetOrigin + window.TargetStart;
        byte* queryBases = bases + section.QueryOrigin + window.QueryStart;

        // The word is long enough not to recur by chance. The longer a repeat, the longer a break in it may be.
        int word = Math.Min(RepeatEnd, (BitOperations.Log2((uint)period) / 2) + 7);
        int length = 0;
        for (int tried = 0; length < most; tried += word)
        {
            int offset = direction > 0 ? tried : -tried - word;
            int x = target - window.TargetStart + offset;
            int y = query - window.QueryStart + offset;
            bool hasEnded = tried - length >= RepeatEnd + Math.Min(length, 2 * RepeatEnd);
            if (hasEnded || x < 0 || y < 0 || x + word > window.TargetLength || y + word > window.QueryLength)
            {
                break;
            }

            if (Recurs(targetBases, window.TargetLength, x, word, period)
                || Recurs(queryBases, window.QueryLength, y, word, period))
            {
                length = tried + word;
            }
        }

        return length;
    }

    /// <summary>
    /// Whether the word at one place of a sequence also starts at another, at most a period away. A long period is
    /// searched at its ends only: a short unit recurs near by, and a long one where the gap would put it.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static bool Recurs(byte* sequence, int sequenceLength, int at, int length, int period)
    {
        int near = Math.Min(period, MinReach);
        int far = Math.Max(near, period - MinReach);
        return StartsIn(at - near, at) || StartsIn(at + 1, at + near + 1)
            || StartsIn(at - period, at - far) || StartsIn(at + far + 1, at + period + 1);

        bool StartsIn(int from, int to)
        {
            from = Math.Max(0, from);
            return WordSearch.Occurs(
                sequence + at, length, sequence + from, Math.Min(to, sequenceLength - length + 1) - from);
        }
    }
}
