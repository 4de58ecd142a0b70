using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Pins and narrow bands are right for nearly every base. This realigns the stretches where a finished path suggests
/// that they were not: without pins, and in a band wide enough for the stretch's whole shift. The better path stays.
/// </summary>
internal sealed unsafe class PathRepairer(EditCosts costs, GapBatch gaps)
{
    /// <summary>A long gap that has just formed may lie in a repeat, and one that has moved may move on, as between two copies of a duplication.</summary>
    private const int MaxRounds = 8;

    private readonly DoubtFinder finder = new(costs);
    private readonly Buffer<Doubt> doubts = new();
    private readonly Buffer<int> firstDoubts = new();
    private readonly EditScript trial = new();
    private readonly EditScript mended = new();
    private Buffer<Gap> moved = new();
    private Buffer<Gap> movedBefore = new();

    /// <summary>Appends the paths that get better to the script, and points their sections there.</summary>
    [MethodImpl(Jit.Hot)]
    public void Repair(Span<ChainSection> sections, byte* bases, EditScript script)
    {
        moved.Clear();
        for (int round = 0; round < MaxRounds && (round == 0 || moved.Count > 0); round++)
        {
            (moved, movedBefore) = (movedBefore, moved);
            moved.Clear();
            doubts.Clear();
            firstDoubts.Clear();
            gaps.Start(bases);
            foreach (ref ChainSection section in sections)
            {
                firstDoubts.Add(doubts.Count);
                if (round == 0 || HasMoved(section.QueryOrigin + section.Window.QueryStart, section.Window.QueryLength))
                {
                    Queue(section, script.Edits.Span.Slice(section.FirstEdit, section.EditCount), bases, round);
                }
            }

            firstDoubts.Add(doubts.Count);
            gaps.Fill(isDraft: false);
            for (int n = 0; n < sections.Length; n++)
            {
                Mend(ref sections[n], firstDoubts[n], firstDoubts[n + 1], bases, script);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Queue(in ChainSection section, ReadOnlySpan<Edit> path, byte* bases, int round)
    {
        foreach (Doubt doubt in finder.Find(path, section, bases))
        {
            if (round == 0 || (doubt.Gap.IsInRepeat && HasMoved(doubt.Gap.Query, doubt.Gap.QueryLength)))
            {
                doubts.Add(doubt);
                gaps.Add(doubt.Gap, section.HasUnknown);
            }
        }
    }

    private bool HasMoved(int query, int length)
    {
        foreach (ref Gap gap in movedBefore.Span)
        {
            if (gap.Query <= query + length && query <= gap.Query + gap.QueryLength)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    private void Mend(ref ChainSection section, int firstDoubt, int endDoubt, byte* bases, EditScript script)
    {
        ReadOnlySpan<Edit> path = script.Edits.Span.Slice(section.FirstEdit, section.EditCount);
        byte* target = bases + section.TargetOrigin + section.TargetStart;
        byte* query = bases + section.QueryOrigin + section.QueryStart;
        int copied = 0;
        for (int n = firstDoubt; n < endDoubt; n++)
        {
            ref Doubt doubt = ref doubts[n];
            ref Gap gap = ref doubt.Gap;
            trial.Restart();
            gaps.Write(n, trial);
            if (section.HasUnknown)
            {
                Edit.MarkUnknown(trial.Current, bases + gap.Target, bases + gap.Query);
            }

            if (costs.ScoreOf(trial.Current) <= doubt.Score)
            {
                continue;
            }

            if (copied == 0)
            {
                mended.Restart();
            }

            mended.Add(path[Math.Max(0, copied - 1)..doubt.First], target, query);
            mended.Add(trial.Current, bases + gap.Target, bases + gap.Query);
            target = bases + gap.Target + gap.TargetLength;
            query = bases + gap.Query + gap.QueryLength;
            copied = doubt.End;
            if (doubt.IsCutShort || (!gap.IsInRepeat && DoubtFinder.HasUnitGap(trial.Current)))
            {
                moved.Add(gap);
            }
        }

        if (copied > 0)
        {
            mended.Add(path[(copied - 1)..], target, query);
            (section.FirstEdit, section.EditCount) = (script.Edits.Count, mended.Edits.Count);
            script.Edits.Add(mended.Current);
        }
    }
}
