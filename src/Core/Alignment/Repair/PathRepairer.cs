using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Pins and narrow bands are right for nearly every base. This realigns the stretches where a finished path suggests
/// that they were not: without pins, and in a band wide enough for the stretch's whole shift. The better path stays.
/// </summary>
internal sealed unsafe class PathRepairer(EditCosts costs, GapBatch gaps)
{
    private readonly DoubtFinder finder = new(costs);
    private readonly List<Doubt> doubts = [];
    private readonly Buffer<int> firstDoubts = new();
    private readonly EditScript trial = new();
    private readonly PathSplicer splicer = new();

    // The staged read bases where a realignment has made or moved a gap that may move on in the next round.
    private readonly Buffer<Interval> unsettled = new();

    /// <summary>Appends the paths that get better to the script, and replaces them among the paths.</summary>
    [MethodImpl(Jit.Hot)]
    public void Repair(ReadOnlySpan<ChainSection> sections, Span<SectionPath> paths, byte* bases, EditScript script)
    {
        int round = 0;
        do
        {
            doubts.Clear();
            firstDoubts.Clear();
            gaps.Start(bases);
            for (int n = 0; n < sections.Length; n++)
            {
                firstDoubts.Add(doubts.Count);
                Queue(sections[n], paths[n], bases, script, isFirstRound: round == 0);
            }

            firstDoubts.Add(doubts.Count);
            gaps.Fill(isDraft: false);
            unsettled.Clear();
            for (int n = 0; n < sections.Length; n++)
            {
                paths[n] = Mend(sections[n], paths[n], new(firstDoubts[n], firstDoubts[n + 1]), bases, script);
            }
        }
        while (unsettled.Count > 0 && ++round < MaxRounds);
    }

    /// <summary>Whether a path has a gap that may be a long unit of a repeat.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool HasUnitGap(ReadOnlySpan<Edit> path)
    {
        int longest = 0;
        foreach (Edit edit in path)
        {
            longest = Math.Max(longest, edit.Length);
        }

        return longest >= UnitSlack;
    }

    /// <summary>
    /// Queues a path's doubts. After the first round, only those in a repeat that is still unsettled.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Queue(in ChainSection section, in SectionPath path, byte* bases, EditScript script, bool isFirstRound)
    {
        if (!isFirstRound && !IsUnsettled(section.QueryOrigin + section.Window.QueryStart, section.Window.QueryLength))
        {
            return;
        }

        foreach (Doubt doubt in finder.Find(path.In(script), path, section, bases))
        {
            if (isFirstRound || (doubt.Gap.IsInRepeat && IsUnsettled(doubt.Gap.Query, doubt.Gap.QueryLength)))
            {
                doubts.Add(doubt);
                gaps.Add(doubt.Gap, section.HasUnknown);
            }
        }
    }

    private bool IsUnsettled(int query, int length)
    {
        foreach (Interval stretch in unsettled.Span)
        {
            if (stretch.DistanceTo(new(query, query + length)) <= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The path with each of its doubts replaced, if the realignment scores more.</summary>
    [MethodImpl(Jit.Hot)]
    private SectionPath Mend(
        in ChainSection section, SectionPath path, Interval numbers, byte* bases, EditScript script)
    {
        long gain = path.Gain;
        splicer.Start(section, path, bases);
        for (int n = numbers.Start; n < numbers.End; n++)
        {
            Doubt doubt = doubts[n];
            Gap gap = doubt.Gap;
            trial.Restart();
            gaps.Write(n, trial);
            if (section.HasUnknown)
            {
                Edit.MarkUnknown(trial.Current, bases + gap.Target, bases + gap.Query);
            }

            long score = costs.ScoreOf(trial.Current);
            if (doubt.Score is long before && score <= before)
            {
                continue;
            }

            gain += score - (doubt.Score ?? score);
            splicer.Replace(script, new(doubt.First, doubt.End), gap, trial.Current);
            if (doubt.Cause == Cause.LongRepeat || (doubt.Cause == Cause.Fall && HasUnitGap(trial.Current)))
            {
                unsettled.Add(new Interval(gap.Query, gap.Query + gap.QueryLength));
            }
        }

        return splicer.Finish(script) with { Gain = (int)Math.Min(gain, int.MaxValue) };
    }
}
