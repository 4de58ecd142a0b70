using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// What a placement pays along the read, so that two places can be compared by one measure: the cost of explaining
/// the read. A mismatch and a short gap cost their score, a long gap the price of one event, and an N nothing. At
/// the read bases of a long gap or an N the place is <em>blind</em>: they speak neither for the place nor against it.
/// </summary>
internal sealed class Ledger(EditCosts costs)
{
    private readonly Scoring scoring = costs.Scoring;

    // Both in order along the read.
    private readonly Buffer<Charge> charges = new();
    private readonly Buffer<Interval> blind = new();
    private Interval span;

    /// <summary>The placement's support, with each event at its price here.</summary>
    private int support;

    /// <summary>A quick test that spares most placements their ledger.</summary>
    public static bool MayBeBlind(Placement placement, in Scoring scoring)
    {
        int inserted = placement.Totals.Inserted;
        return placement.Totals.Unknown > 0
            || scoring.GapCost(inserted) + ((long)scoring.Match * inserted) > scoring.GapCap;
    }

    [MethodImpl(Jit.Hot)]
    public void Load(Placement placement)
    {
        charges.Clear();
        blind.Clear();
        span = placement.OnRead;
        support = placement.Support;
        ReadOnlySpan<Edit> edits = placement.Edits.Span;
        bool isReverse = placement.Chain.IsReverse;
        int cap = scoring.GapCap;
        int done = edits.IsEmpty ? 0 : edits[0].Matches;
        for (int n = 1; n < edits.Length; n++)
        {
            Edit edit = edits[n];
            int start = isReverse ? span.End - done - edit.QueryGap : span.Start + done;
            int cost = PathCutter.SupportCost(costs.Of(edit), edit, cap);
            int lost = cost + (scoring.Match * edit.QueryGap);
            bool isUnknown = edit.IsExcused || (edit.IsGap && TouchesUnknown(edits, n));
            if (isUnknown || (lost > cap && edit.IsGap))
            {
                AddBlind(new Interval(start, start + edit.QueryGap));
                lost = isUnknown ? 0 : cap;
                support -= lost - cost;
            }

            charges.Add(new Charge(start, lost));
            done += edit.QueryGap + edit.Matches;
        }

        if (isReverse)
        {
            charges.Span.Reverse();
            blind.Span.Reverse();
        }
    }

    /// <summary>
    /// How much less this explanation costs than another. Where one is blind, the other earns nothing.
    /// </summary>
    public int LeadOver(Ledger other) =>
        support - other.support + other.EarnedIn(blind.Span) - EarnedIn(other.blind.Span);

    /// <summary>How much better another place does in those steps of the read where it does better.</summary>
    [MethodImpl(Jit.Hot)]
    public int DissentOf(Ledger other)
    {
        const int Step = RankingSettings.StepLength;
        int first = (Math.Max(span.Start, other.span.Start) / Step) + 1;
        int end = Math.Min(span.End, other.span.End) / Step;
        int own = FirstChargeFrom(first * Step);
        int theirs = other.FirstChargeFrom(first * Step);
        int dissent = 0;
        for (int step = first + 1; step <= end; step++)
        {
            dissent += Math.Max(0, ChargesUpTo(step * Step, ref own) - other.ChargesUpTo(step * Step, ref theirs));
        }

        return dissent;
    }

    /// <summary>A gap beside a run of N only says that the run's length is not the read's.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool TouchesUnknown(ReadOnlySpan<Edit> edits, int n) =>
        (edits[n - 1].IsExcused && edits[n - 1].Matches == 0)
        || (edits[n].Matches == 0 && n + 1 < edits.Length && edits[n + 1].IsExcused);

    /// <summary>The columns of a run of N come one by one, and make one stretch.</summary>
    private void AddBlind(Interval stretch)
    {
        if (blind.Span is [.., Interval last] && last.DistanceTo(stretch) <= 0)
        {
            blind.Span[^1] = last.Spanning(stretch);
        }
        else
        {
            blind.Add(stretch);
        }
    }

    /// <summary>What the bases of some stretches of the read add to the support.</summary>
    private int EarnedIn(ReadOnlySpan<Interval> stretches)
    {
        int earned = 0;
        int nextBlind = 0;
        foreach (Interval stretch in stretches)
        {
            while (nextBlind < blind.Count && blind[nextBlind].End <= stretch.Start)
            {
                nextBlind++;
            }

            int seen = span.Overlap(stretch);
            for (int n = nextBlind; n < blind.Count && blind[n].Start < stretch.End; n++)
            {
                seen -= blind[n].Overlap(stretch);
            }

            int next = FirstChargeFrom(stretch.Start);
            earned += Math.Max(0, (scoring.Match * seen) - ChargesUpTo(stretch.End, ref next));
        }

        return earned;
    }

    [MethodImpl(Jit.Inline)]
    private int ChargesUpTo(int position, ref int next)
    {
        int sum = 0;
        for (; next < charges.Count && charges[next].At < position; next++)
        {
            sum += charges[next].Amount;
        }

        return sum;
    }

    private int FirstChargeFrom(int position)
    {
        int low = 0;
        for (int high = charges.Count; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = charges[middle].At < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>What a difference costs, with the matches that its read bases forgo.</summary>
    private readonly record struct Charge(int At, int Amount);
}
