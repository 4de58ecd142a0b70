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
    private readonly Buffer<SectionPath> paths = new();
    private readonly EditScript script = new();
    private readonly GapBatch gaps;
    private readonly EndExtender extender;
    private readonly PathRepairer repairer;
    private readonly ReplacementAligner? replacements;
    private readonly Reach reach;

    public PathFinder(Scoring scoring, int zDrop, bool isEndToEnd, VectorWidth width)
    {
        reach = isEndToEnd ? Reach.All : Reach.Best;
        chooser = new PinChooser(scoring);
        extender = new EndExtender(new SweepAligner(scoring, width), scoring, zDrop);
        gaps = GapBatch.Create(scoring, width);
        repairer = new PathRepairer(new EditCosts(scoring), gaps);
        replacements = ReplacementAligner.IsNeededWith(scoring) ? new ReplacementAligner(width) : null;
    }

    /// <summary>The edits of a path that <see cref="Align"/> gave, until its next call.</summary>
    public ReadOnlySpan<Edit> EditsOf(SectionPath path) => path.In(script);

    /// <summary>The path of a section, by its number in the last call of <see cref="Align"/>.</summary>
    public SectionPath PathOf(int section) => paths[section];

    [MethodImpl(Jit.Hot)]
    public void Align(ReadOnlySpan<ChainSection> sections, ReadOnlySpan<Anchor> anchors, byte* bases)
    {
        gaps.Start(bases);
        pinned.Clear();
        foreach (ref readonly ChainSection section in sections)
        {
            Pin(section, anchors.Slice(section.FirstAnchor, section.AnchorCount), bases);
        }

        gaps.Fill(isDraft: true);
        script.Edits.Clear();
        paths.Clear();
        for (int n = 0; n < sections.Length; n++)
        {
            paths.Add(Assemble(sections[n], pinned[n], bases));
        }

        repairer.Repair(sections, paths.Span, bases, script);
        if (replacements is not null)
        {
            for (int n = 0; n < sections.Length; n++)
            {
                paths[n] = replacements.Realign(sections[n], paths[n], bases, script);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Pin(in ChainSection section, ReadOnlySpan<Anchor> anchors, byte* bases)
    {
        byte* target = bases + section.TargetOrigin;
        byte* query = bases + section.QueryOrigin;
        ReadOnlySpan<Anchor> pins = chooser.Choose(anchors, target, query, section);
        pinned.Add(new Pinned(pins[0], pins[^1], gaps.Count, gaps.Count + pins.Length - 1));
        for (int n = 1; n < pins.Length; n++)
        {
            int t = pins[n - 1].Target + pins[n - 1].Span;
            int q = pins[n - 1].Query + pins[n - 1].Span;
            Gap gap = Gap.Between(
                section.TargetOrigin + t, section.QueryOrigin + q, pins[n].Target - t, pins[n].Query - q);
            gap.MatchesAfter = pins[n].Span;
            gaps.Add(gap, section.HasUnknown);
        }
    }

    [MethodImpl(Jit.Hot)]
    private SectionPath Assemble(in ChainSection section, in Pinned pins, byte* bases)
    {
        Window window = section.Window;
        byte* target = bases + section.TargetOrigin;
        byte* query = bases + section.QueryOrigin;
        (int t, int q) = (pins.First.Target, pins.First.Query);
        script.Start();
        (int Target, int Query) left = extender.ExtendLeft(
            target + t, t - window.TargetStart, query + q, q - window.QueryStart, script, reach, section.Bonuses.Start);
        (int targetStart, int queryStart) = (t - left.Target, q - left.Query);
        script.AddMatches(pins.First.Span);
        for (int n = pins.FirstGap; n < pins.EndGap; n++)
        {
            gaps.Draft(n, script);
            script.AddMatches(gaps[n].MatchesAfter);
        }

        (t, q) = (pins.Last.Target + pins.Last.Span, pins.Last.Query + pins.Last.Span);
        extender.ExtendRight(
            target + t, window.TargetEnd - t, query + q, window.QueryEnd - q, script, reach, section.Bonuses.End);
        if (section.HasUnknown)
        {
            Edit.MarkUnknown(script.Current, target + targetStart, query + queryStart);
        }

        return new SectionPath(targetStart, queryStart, script.First, script.Edits.Count - script.First);
    }

    private readonly record struct Pinned(Anchor First, Anchor Last, int FirstGap, int EndGap);
}
