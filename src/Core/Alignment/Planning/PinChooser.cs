using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Chooses the exact matches that an alignment is pinned to. Each anchor is grown to a maximal match, which costs
/// no score: some optimal path through any point of it runs along all of it. A long match that follows after a
/// single error is a pin too, so an accurate read needs few anchors and hardly any filling. What can cost score is a
/// match that lies off the optimal path, so short ones are left out.
/// </summary>
internal sealed unsafe class PinChooser(Scoring scoring)
{
    // A match is a pin if it is long, or fairly long and some way from the last pin, or the first for a long way.
    private const int SureLength = 18;
    private const int FairLength = 11;
    private const int FairSpacing = 40;
    private const int StepLength = 14;
    private const int DesperateSpacing = 400;

    private readonly Buffer<Anchor> chosen = new();

    /// <summary>The matches in order, as anchors whose span is their length. They do not overlap. A corner that is not open is one too.</summary>
    /// <param name="target">Where position 0 of the anchors' target would lie; only the window is read.</param>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Anchor> Choose(ReadOnlySpan<Anchor> anchors, byte* target, byte* query, in ChainSection section)
    {
        Window window = section.Window;
        int room = ((anchors[0].Query - window.QueryStart) / StepLength) + 8;
        Anchor* pins = chosen.Reset(room + anchors.Length + (window.QueryLength / StepLength) + 4) + room;
        pins[0] = new Anchor(window.TargetStart, window.QueryStart, 0);
        int kept = section.IsOpenLeft ? 0 : 1;
        int targetDone = window.TargetStart;
        int queryDone = window.QueryStart;
        for (int n = 0; n < anchors.Length; n++)
        {
            Anchor anchor = anchors[n];
            int overlap = Branchless.Max(0, Branchless.Max(targetDone - anchor.Target, queryDone - anchor.Query));
            if (overlap >= anchor.Span)
            {
                continue;
            }

            int spacing = kept == 0 ? DesperateSpacing : anchor.Query + overlap - queryDone;
            int needed = spacing >= FairSpacing ? FairLength : SureLength;
            Anchor pin = Grow(anchor, overlap, needed, target, query, window with { TargetStart = targetDone, QueryStart = queryDone });
            if (pin.Span < needed && (spacing < DesperateSpacing || pin.Span == 0))
            {
                continue;
            }

            do
            {
                pins[kept++] = pin;
                (targetDone, queryDone) = (pin.Target + pin.Span, pin.Query + pin.Span);
                pin = StepForward(target + targetDone, query + queryDone, window.TargetEnd - targetDone, window.QueryEnd - queryDone);
                (pin.Target, pin.Query) = (pin.Target + targetDone, pin.Query + queryDone);
                while (n + 1 < anchors.Length && anchors[n + 1].Query < queryDone && anchors[n + 1].Target < targetDone)
                {
                    n++;
                }
            }
            while (pin.Span > 0 && (n + 1 == anchors.Length || IsOnTheWay(pin, anchors[n + 1])));
        }

        if (!section.IsOpenRight)
        {
            pins[kept++] = new Anchor(window.TargetEnd, window.QueryEnd, 0);
        }

        if (kept == 0)
        {
            pins[kept++] = anchors[0] with { Span = 0 };
        }

        int first = 0;
        for (Anchor pin = pins[first]; section.IsOpenLeft && first > -room; pins[--first] = pin)
        {
            Anchor step = StepBack(target + pin.Target, query + pin.Query, pin.Target - window.TargetStart, pin.Query - window.QueryStart);
            if (step.Span == 0)
            {
                break;
            }

            pin = new Anchor(pin.Target - step.Target - step.Span, pin.Query - step.Query - step.Span, step.Span);
        }

        return new ReadOnlySpan<Anchor>(pins + first, kept - first);
    }

    /// <summary>The longest match within the limits that runs through an anchor, from some way into it.</summary>
    [MethodImpl(Jit.Inline)]
    private static Anchor Grow(Anchor anchor, int skipped, int enough, byte* target, byte* query, in Window limits)
    {
        int t = anchor.Target + skipped;
        int q = anchor.Query + skipped;
        int end = Branchless.Min(anchor.Query + anchor.Span, limits.QueryEnd);
        var best = new Anchor(t, q, 0);
        while (t < limits.TargetEnd && q < end)
        {
            int before = ExactMatch.Before(target + t, query + q, Branchless.Min(t - limits.TargetStart, q - limits.QueryStart));
            int after = ExactMatch.After(target + t, query + q, Branchless.Min(limits.TargetEnd - t, limits.QueryEnd - q));
            if (before + after > best.Span)
            {
                best = new Anchor(t - before, q - before, before + after);
            }

            if (best.Span >= enough || after == 0)
            {
                break;
            }

            // A homopolymer-compressed seed goes on after a run of unequal length.
            t += after;
            q += after;
            byte letter = query[q - 1];
            for (; q < end && query[q] == letter; q++)
            {
            }

            for (; t < limits.TargetEnd && target[t] == letter; t++)
            {
            }
        }

        return best;
    }

    /// <summary>Whether a step leaves the next anchor about its diagonal. If not, an indel lies ahead, and only a fill can place it.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool IsOnTheWay(Anchor step, Anchor next) => Branchless.Abs(next.Diagonal - step.Diagonal) <= 2 + ((next.Query - step.Query) >> 3);

    [MethodImpl(Jit.Inline)]
    private Anchor StepForward(byte* target, byte* query, int n, int m) => n < 2 || m < 2 ? default : BestStep(
        ExactMatch.After(target + 1, query + 1, Branchless.Min(n, m) - 1),
        ExactMatch.After(target + 1, query, Branchless.Min(n - 1, m)),
        ExactMatch.After(target, query + 1, Branchless.Min(n, m - 1)),
        m);

    [MethodImpl(Jit.Inline)]
    private Anchor StepBack(byte* target, byte* query, int n, int m) => n < 2 || m < 2 ? default : BestStep(
        ExactMatch.Before(target - 1, query - 1, Branchless.Min(n, m) - 1),
        ExactMatch.Before(target - 1, query, Branchless.Min(n - 1, m)),
        ExactMatch.Before(target, query - 1, Branchless.Min(n, m - 1)),
        m);

    /// <summary>
    /// The bases that a single error takes and the matches after it, given those after each kind of error. It is
    /// nothing unless one kind alone is followed by many matches, or by a gain up to the read's end.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private Anchor BestStep(int substituted, int deleted, int inserted, int queryRoom)
    {
        int longest = Branchless.Max(substituted, Branchless.Max(deleted, inserted));
        int others = substituted + deleted + inserted - longest;
        var step = new Anchor(Branchless.Bit(substituted == longest | deleted == longest), Branchless.Bit(substituted == longest | deleted != longest), longest);
        int cost = substituted == longest ? scoring.Mismatch : scoring.GapOpen + scoring.GapExtend;
        return (longest >= StepLength | longest + step.Query == queryRoom) & 2 * others <= longest & scoring.Match * longest > cost ? step : default;
    }
}
