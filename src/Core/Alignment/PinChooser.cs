using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Chooses the exact matches that an alignment is pinned to. Each anchor is grown to a maximal match, which costs
/// no score: some optimal path through any point of it runs along all of it. What can cost score is a match that
/// lies off the optimal path, so short ones and those between two long indels are left out.
/// </summary>
internal sealed unsafe class PinChooser
{
    // A match is a pin if it is long, or fairly long and some way from the last pin, or the first for a long way.
    private const int SureLength = 18;
    private const int FairLength = 11;
    private const int FairSpacing = 40;
    private const int DesperateSpacing = 400;

    // A change of diagonal beyond what sequencing errors make, and the longest gap that two of them are merged into.
    private const int LongShift = 8;
    private const float MaxDrift = 0.15f;
    private const int MaxMergedSpan = 600;

    /// <summary>The matches in order, as anchors whose span is their length. They do not overlap.</summary>
    public Buffer<Anchor> Pins { get; } = new();

    /// <param name="target">Where position 0 of the anchors' target would lie; only the window is read.</param>
    [MethodImpl(Jit.Hot)]
    public void Choose(ReadOnlySpan<Anchor> anchors, byte* target, byte* query, in Window window)
    {
        Anchor* pins = Pins.Reset(anchors.Length);
        int kept = 0;
        int targetDone = window.TargetStart;
        int queryDone = window.QueryStart;
        bool hasLongShift = false;
        foreach (Anchor anchor in anchors)
        {
            int t = anchor.Target;
            int q = anchor.Query;
            int overlap = Branchless.Max(0, Branchless.Max(targetDone - t, queryDone - q));
            if (overlap >= anchor.Span)
            {
                continue;
            }

            int end = q + anchor.Span;
            t += overlap;
            q += overlap;
            int spacing = kept == 0 ? DesperateSpacing : q - queryDone;
            int needed = spacing >= FairSpacing ? FairLength : SureLength;
            var best = new Anchor(t, q, 0);
            while (t < window.TargetEnd && q < end)
            {
                int before = ExactMatch.Before(target + t, query + q, Branchless.Min(t - targetDone, q - queryDone));
                int after = ExactMatch.After(target + t, query + q, Branchless.Min(window.TargetEnd - t, window.QueryEnd - q));
                if (before + after > best.Span)
                {
                    best = new Anchor(t - before, q - before, before + after);
                }

                if (best.Span >= needed || after == 0)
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

                for (; t < window.TargetEnd && target[t] == letter; t++)
                {
                }
            }

            if (best.Span >= needed || (spacing >= DesperateSpacing && best.Span > 0))
            {
                hasLongShift |= kept > 0 && Branchless.Abs(best.Diagonal - (targetDone - queryDone)) >= LongShift;
                pins[kept++] = best;
                targetDone = best.Target + best.Span;
                queryDone = best.Query + best.Span;
            }
        }

        Pins.Count = hasLongShift ? DropDetours(pins, kept) : kept;
    }

    /// <summary>
    /// In a tandem repeat seeds match at many diagonals, and a chain may leave the true one and return, or take
    /// one long indel in steps. Dropping the pins between two nearby shifts lets the fill decide.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static int DropDetours(Anchor* pins, int count)
    {
        // Reads with more insertions than deletions drift steadily off their diagonal, which is no shift.
        float drift = Math.Clamp((float)(pins[count - 1].Diagonal - pins->Diagonal) / (pins[count - 1].Query - pins->Query), -MaxDrift, MaxDrift);
        int kept = 1;
        int shifted = 0;
        int earlierShift = 0;
        for (int n = 1; n < count; n++)
        {
            Anchor pin = pins[n];
            Anchor last = pins[kept - 1];
            int distance = Branchless.Min(pin.Query - last.Query, pin.Target - last.Target) - last.Span;
            int shift = pin.Diagonal - last.Diagonal - (int)(drift * distance);
            if (Branchless.Abs(shift) >= LongShift + (distance >> 5))
            {
                bool merges = false;
                if (shifted > 0)
                {
                    Anchor before = pins[shifted - 1];
                    int between = last.Query + last.Span - pins[shifted].Query;
                    int merged = Math.Min(pin.Query - before.Query, pin.Target - before.Target) - before.Span;
                    int lesser = Math.Min(Math.Abs(shift), Math.Abs(earlierShift));
                    merges = merged <= MaxMergedSpan && between <= ((shift ^ earlierShift) < 0 ? 24 + (4 * lesser) : lesser);
                }

                kept = shifted = merges ? shifted : kept;
                earlierShift = merges ? earlierShift + shift : shift;
            }

            pins[kept++] = pin;
        }

        return kept;
    }
}
