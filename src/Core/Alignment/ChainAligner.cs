using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Aligns many chains base by base. For each chain call <see cref="Stage"/>, copy the bases in and
/// <see cref="Plan"/> it; then <see cref="Fill"/> them all together, and take each one's <see cref="PathOf"/>.
/// A chain's result depends on that chain alone, not on its company, the threads or the vector width.
/// </summary>
internal sealed unsafe class ChainAligner
{
    /// <summary>A longer chain is aligned in sections, which stay in cache and can go to other threads.</summary>
    private const int SectionLength = 200_000;

    private readonly Buffer<byte> bases = new(1 << 16);
    private readonly Buffer<Anchor> anchors = new();
    private readonly Buffer<ChainSection> sections = new();
    private readonly Buffer<ChainSection> longSections = new();
    private readonly Buffer<Job> jobs = new();
    private readonly List<(SectionPath Path, Edit[] Edits)> longPaths = [];
    private readonly EditScript joined = new();
    private readonly PathFinder finder;
    private ChainSection staged;

    public ChainAligner(Scoring scoring, int zDrop, bool isEndToEnd, VectorWidth width)
    {
        finder = new PathFinder(scoring, zDrop, isEndToEnd, width);
        Clear();
    }

    /// <summary>The bases staged since <see cref="Clear"/>: a measure of the waiting work and its memory.</summary>
    public int StagedBases => bases.Count;

    /// <summary>How many alignments are planned; they are numbered from 0.</summary>
    public int Count => jobs.Count;

    public void Clear()
    {
        bases.Reset(LaneFiller.Overreach);
        anchors.Clear();
        sections.Clear();
        longSections.Clear();
        longPaths.Clear();
        jobs.Clear();
    }

    /// <summary>Makes room for the bases that the next chain's alignment may cover.</summary>
    [MethodImpl(Jit.Hot)]
    public void Stage(in Window window, out Span<byte> target, out Span<byte> query)
    {
        int length = window.TargetLength + window.QueryLength;
        byte* start = bases.Reserve(length + LaneFiller.Overreach);
        target = new Span<byte>(start, window.TargetLength);
        query = new Span<byte>(start + window.TargetLength, window.QueryLength);
        staged = new ChainSection
        {
            Window = window,
            IsOpenLeft = true,
            IsOpenRight = true,
            TargetOrigin = bases.Count - window.TargetStart,
            QueryOrigin = bases.Count + window.TargetLength - window.QueryStart,
        };
        bases.Count += length;
    }

    /// <summary>Plans the alignment of the staged bases along a chain's anchors.</summary>
    /// <param name="isShared">
    /// Whether other threads are likely to be idle, so that shorter chains go to them too.
    /// </param>
    [MethodImpl(Jit.Hot)]
    public void Plan(ReadOnlySpan<Anchor> chain, EndBonuses bonuses = default, bool isShared = false)
    {
        Window whole = staged.Window;
        Gap all = Gap.Between(
            staged.TargetOrigin + whole.TargetStart,
            staged.QueryOrigin + whole.QueryStart,
            whole.TargetLength,
            whole.QueryLength);
        ChainSection section = staged with
        {
            FirstAnchor = anchors.Count,
            AnchorCount = chain.Length,
            Bonuses = bonuses,
            HasUnknown = all.HasUnknown(bases.Pointer),
        };
        anchors.Add(chain);
        if (whole.QueryLength < (isShared ? SectionLength / 10 : 2 * SectionLength))
        {
            jobs.Add(new Job(whole, sections.Count, 0));
            sections.Add(section);
            return;
        }

        int first = longSections.Count;
        Divide(section, chain);
        jobs.Add(new Job(whole, first, longSections.Count - first));
    }

    /// <summary>Adds a long chain as sections that meet at anchors.</summary>
    private void Divide(ChainSection rest, ReadOnlySpan<Anchor> chain)
    {
        int start = 0;
        for (int at = 1; at < chain.Length; at++)
        {
            Anchor corner = chain[at];
            if (corner.Query - chain[start].Query < SectionLength || !IsCalm(chain, at))
            {
                continue;
            }

            longSections.Add(rest with
            {
                Window = rest.Window with { TargetEnd = corner.Target, QueryEnd = corner.Query },
                IsOpenRight = false,
                AnchorCount = at - start,
            });
            rest = rest with
            {
                Window = rest.Window with { TargetStart = corner.Target, QueryStart = corner.Query },
                IsOpenLeft = false,
                FirstAnchor = rest.FirstAnchor + at - start,
                AnchorCount = chain.Length - at,
            };
            start = at;
        }

        longSections.Add(rest);
    }

    /// <summary>Aligns all that is planned.</summary>
    /// <param name="share">
    /// Runs a task for each section of a long chain, each with the aligner of the thread that takes it.
    /// </param>
    public void Fill(Action<int, Action<ChainAligner, int>> share)
    {
        if (longSections.Count > 0)
        {
            longPaths.AddRange(new (SectionPath, Edit[])[longSections.Count]);
            share(longSections.Count, (helper, n) =>
            {
                helper.finder.Align(longSections.Span.Slice(n, 1), anchors.Span, bases.Pointer);
                SectionPath path = helper.finder.PathOf(0);
                longPaths[n] = (path, helper.finder.EditsOf(path).ToArray());
            });
        }

        finder.Align(sections.Span, anchors.Span, bases.Pointer);
    }

    /// <summary>A planned alignment. It lasts until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public AlignmentPath PathOf(int number)
    {
        Job job = jobs[number];
        bool isLong = job.LongCount > 0;
        ChainSection section = (isLong ? longSections : sections)[job.FirstSection];
        SectionPath start = isLong ? longPaths[job.FirstSection].Path : finder.PathOf(job.FirstSection);
        byte* target = bases.Pointer + section.TargetOrigin;
        byte* query = bases.Pointer + section.QueryOrigin;
        joined.Restart();
        for (int n = job.FirstSection; n < job.FirstSection + job.LongCount; n++)
        {
            (SectionPath path, Edit[] edits) = longPaths[n];
            joined.Add(edits, target + path.TargetStart, query + path.QueryStart);
        }

        (int t, int q) = (start.TargetStart, start.QueryStart);
        return new AlignmentPath(
            isLong ? joined.Current : finder.EditsOf(start),
            t,
            q,
            new(target + t, job.Window.TargetEnd - t),
            new(query + q, job.Window.QueryEnd - q));
    }

    /// <summary>The score that realigning has added to a planned alignment.</summary>
    public int GainOf(int number)
    {
        Job job = jobs[number];
        return job.LongCount > 0
            ? longPaths.Slice(job.FirstSection, job.LongCount).Sum(section => section.Path.Gain)
            : finder.PathOf(job.FirstSection).Gain;
    }

    /// <summary>
    /// Whether the anchors around one keep their diagonal, so that the best path surely runs through it.
    /// </summary>
    private static bool IsCalm(ReadOnlySpan<Anchor> chain, int at)
    {
        const int Around = 20;
        if (at <= Around || at + Around > chain.Length)
        {
            return false;
        }

        for (int n = at - Around; n < at + Around; n++)
        {
            if (Math.Abs(chain[n].Diagonal - chain[n - 1].Diagonal) > 4 + ((chain[n].Query - chain[n - 1].Query) >> 3))
            {
                return false;
            }
        }

        return true;
    }

    /// <param name="LongCount">How many long sections the chain has, or 0 if it is one ordinary section.</param>
    private readonly record struct Job(Window Window, int FirstSection, int LongCount);
}
