using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Chooses the exact matches that an alignment is pinned to. Each anchor is grown to a maximal match, which costs
/// no score: some optimal path through any point of it runs along all of it. A long match that follows after a
/// single error is a pin too, so an accurate read needs few anchors and hardly any filling. What can cost score is a
/// match that lies off the optimal path, so short ones are left out.
/// </summary>
internal sealed unsafe class PinChooser(Scoring scoring)
{
    private readonly Buffer<Anchor> chosen = new();

    /// <summary>
    /// The pins in order, as anchors whose span is their length. A corner that is not open is one too.
    /// </summary>
    /// <param name="target">Where position 0 of the anchors' target would lie. Only the window is read.</param>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Anchor> Choose(ReadOnlySpan<Anchor> anchors, byte* target, byte* query, in ChainSection section)
    {
        Window window = section.Window;
        int roomBefore = ((anchors[0].Query - window.QueryStart) / StepPin) + 8;
        Anchor* first = chosen.Reset(roomBefore + anchors.Length + (window.QueryLength / StepPin) + 4) + roomBefore;
        Anchor* end = first;
        if (!section.IsOpenLeft)
        {
            *end++ = new Anchor(window.TargetStart, window.QueryStart, 0);
        }

        end = PinAlong(anchors, target, query, window, end, isFirst: end == first);
        if (!section.IsOpenRight)
        {
            *end++ = new Anchor(window.TargetEnd, window.QueryEnd, 0);
        }

        if (end == first)
        {
            *end++ = anchors[0] with { Span = 0 };
        }

        while (section.IsOpenLeft && first > chosen.Pointer
            && PinBefore(*first, target, query, window) is { Span: > 0 } pin)
        {
            *--first = pin;
        }

        return new ReadOnlySpan<Anchor>(first, (int)(end - first));
    }

    /// <summary>
    /// Writes the pins that the anchors grow to, and those that follow them. Returns where the next one goes.
    /// </summary>
    /// <param name="free">What no pin has passed yet.</param>
    [MethodImpl(Jit.Hot)]
    private Anchor* PinAlong(
        ReadOnlySpan<Anchor> anchors, byte* target, byte* query, Window free, Anchor* pins, bool isFirst)
    {
        for (int n = 0; n < anchors.Length; n++)
        {
            Anchor anchor = anchors[n];
            int passed =
                Branchless.Max(0, Branchless.Max(free.TargetStart - anchor.Target, free.QueryStart - anchor.Query));
            if (passed >= anchor.Span)
            {
                continue;
            }

            int spacing = isFirst ? MaxSpacing : anchor.Query + passed - free.QueryStart;
            int needed = spacing >= FairSpacing ? FairPin : SurePin;
            Anchor pin = Grow(anchor, passed, needed, target, query, free);
            if (pin.Span < needed && (spacing < MaxSpacing || pin.Span == 0))
            {
                continue;
            }

            isFirst = false;
            do
            {
                *pins++ = pin;
                (free.TargetStart, free.QueryStart) = (pin.Target + pin.Span, pin.Query + pin.Span);
                pin = PinAtStart(free, target, query);
                while (n + 1 < anchors.Length && anchors[n + 1].Query < free.QueryStart
                    && anchors[n + 1].Target < free.TargetStart)
                {
                    n++;
                }
            }
            while (pin.Span > 0 && (n + 1 == anchors.Length || IsOnTheWay(pin, anchors[n + 1])));
        }

        return pins;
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
            int before =
                ExactMatch.Before(target + t, query + q, Branchless.Min(t - limits.TargetStart, q - limits.QueryStart));
            int after =
                ExactMatch.After(target + t, query + q, Branchless.Min(limits.TargetEnd - t, limits.QueryEnd - q));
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
            while (q < end && query[q] == letter)
            {
                q++;
            }

            while (t < limits.TargetEnd && target[t] == letter)
            {
                t++;
            }
        }

        return best;
    }

    /// <summary>
    /// Whether a pin leaves the next anchor about its diagonal. If not, only a fill can place the indel ahead.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static bool IsOnTheWay(Anchor pin, Anchor next) =>
        Branchless.Abs(next.Diagonal - pin.Diagonal) <= 2 + ((next.Query - pin.Query) >> 3);

    /// <summary>The match that follows a single error at the start of a window, or one of no bases.</summary>
    [MethodImpl(Jit.Inline)]
    private Anchor PinAtStart(in Window window, byte* target, byte* query)
    {
        (int n, int m) = (window.TargetLength, window.QueryLength);
        if (n < 2 || m < 2)
        {
            return default;
        }

        target += window.TargetStart;
        query += window.QueryStart;
        Anchor step = BestStep(
            ExactMatch.After(target + 1, query + 1, Branchless.Min(n, m) - 1),
            ExactMatch.After(target + 1, query, Branchless.Min(n - 1, m)),
            ExactMatch.After(target, query + 1, Branchless.Min(n, m - 1)),
            m);
        return new Anchor(window.TargetStart + step.Target, window.QueryStart + step.Query, step.Span);
    }

    /// <summary>The match that a single error parts from the start of a pin, or one of no bases.</summary>
    [MethodImpl(Jit.Inline)]
    private Anchor PinBefore(Anchor pin, byte* target, byte* query, in Window window)
    {
        (int n, int m) = (pin.Target - window.TargetStart, pin.Query - window.QueryStart);
        if (n < 2 || m < 2)
        {
            return default;
        }

        target += pin.Target;
        query += pin.Query;
        Anchor step = BestStep(
            ExactMatch.Before(target - 1, query - 1, Branchless.Min(n, m) - 1),
            ExactMatch.Before(target - 1, query, Branchless.Min(n - 1, m)),
            ExactMatch.Before(target, query - 1, Branchless.Min(n, m - 1)),
            m);
        return new Anchor(pin.Target - step.Target - step.Span, pin.Query - step.Query - step.Span, step.Span);
    }

    /// <summary>
    /// The bases that a single error takes and the matches after it, given those after each kind of error. It is
    /// nothing unless one kind alone is followed by many matches, or by a gain up to the read's end.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private Anchor BestStep(int substituted, int deleted, int inserted, int queryRoom)
    {
        int longest = Branchless.Max(substituted, Branchless.Max(deleted, inserted));
        bool isSubstitution = substituted == longest;
        int targetBases = Branchless.Bit(isSubstitution | deleted == longest);
        int queryBases = Branchless.Bit(isSubstitution | deleted != longest);
        int cost = isSubstitution ? scoring.Mismatch : scoring.GapOpen + scoring.GapExtend;
        bool isLong = longest >= StepPin | longest + queryBases == queryRoom;
        bool isAlone = 2 * (substituted + deleted + inserted - longest) <= longest;
        return isLong & isAlone & scoring.Match * longest > cost
            ? new Anchor(targetBases, queryBases, longest)
            : default;
    }
}
