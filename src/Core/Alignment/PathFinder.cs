using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// One thread's means to align sections. It pins each to exact matches, fills the gaps of all of them together,
/// extends the ends, and has the doubtful stretches realigned.
/// </summary>
internal sealed unsafe class PathFinder
{
    private readonly PinChooser chooser;
    private readonly Buffer<Pinned> pinned = new();
    private readonly EditScript script = new();
    private readonly GapBatch gaps;
    private readonly EndExtender extender;
    private readonly PathRepairer repairer;
    private readonly Reach reach;

    public PathFinder(Scoring scoring, int zDrop, bool isEndToEnd, VectorWidth width)
    {
        reach = isEndToEnd ? Reach.All : Reach.Best;
        chooser = new PinChooser(scoring);
        var sweep = new SweepAligner(scoring, width);
        extender = new EndExtender(sweep, scoring, zDrop);
        gaps = new GapBatch(new LaneFiller(scoring, width), new WideFiller(scoring, sweep, extender));
        repairer = new PathRepairer(new EditCosts(scoring), gaps);
    }

    /// <summary>What the sections' results refer to, until the next call.</summary>
    public ReadOnlySpan<Edit> Edits => script.Edits.Span;

    [MethodImpl(Jit.Hot)]
    public void Align(Span<ChainSection> sections, ReadOnlySpan<Anchor> anchors, byte* bases)
    {
        gaps.Start(bases);
        pinned.Clear();
        foreach (ref ChainSection section in sections)
        {
            Pin(section, anchors.Slice(section.FirstAnchor, section.AnchorCount), bases);
        }

        gaps.Fill(isDraft: true);
        script.Edits.Clear();
        for (int n = 0; n < sections.Length; n++)
        {
            Assemble(ref sections[n], pinned[n], bases);
        }

        repairer.Repair(sections, bases, script);
    }

    [MethodImpl(Jit.Hot)]
    private void Pin(in ChainSection section, ReadOnlySpan<Anchor> anchors, byte* bases)
    {
        ReadOnlySpan<Anchor> pins = chooser.Choose(anchors, bases + section.TargetOrigin, bases + section.QueryOrigin, section);
        pinned.Add(new Pinned(pins[0], pins[^1], gaps.Count, gaps.Count + pins.Length - 1));
        for (int n = 1; n < pins.Length; n++)
        {
            int t = pins[n - 1].Target + pins[n - 1].Span;
            int q = pins[n - 1].Query + pins[n - 1].Span;
            Gap gap = Gap.Between(section.TargetOrigin + t, section.QueryOrigin + q, pins[n].Target - t, pins[n].Query - q);
            gap.MatchesAfter = pins[n].Span;
            gaps.Add(gap, section.HasUnknown);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Assemble(ref ChainSection section, in Pinned pins, byte* bases)
    {
        Window window = section.Window;
        byte* target = bases + section.TargetOrigin;
        byte* query = bases + section.QueryOrigin;
        (int t, int q) = (pins.First.Target, pins.First.Query);
        script.Start();
        (int Target, int Query) left = extender.ExtendLeft(target + t, t - window.TargetStart, query + q, q - window.QueryStart, script, reach);
        (section.TargetStart, section.QueryStart) = (t - left.Target, q - left.Query);
        script.AddMatches(pins.First.Span);
        for (int n = pins.FirstGap; n < pins.EndGap; n++)
        {
            gaps.Draft(n, script);
            script.AddMatches(gaps[n].MatchesAfter);
        }

        (t, q) = (pins.Last.Target + pins.Last.Span, pins.Last.Query + pins.Last.Span);
        extender.ExtendRight(target + t, window.TargetEnd - t, query + q, window.QueryEnd - q, script, reach);
        (section.FirstEdit, section.EditCount) = (script.First, script.Edits.Count - script.First);
        if (section.HasUnknown)
        {
            Edit.MarkUnknown(script.Current, target + section.TargetStart, query + section.QueryStart);
        }
    }

    private readonly record struct Pinned(Anchor First, Anchor Last, int FirstGap, int EndGap);
}
