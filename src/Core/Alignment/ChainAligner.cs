using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>
/// Aligns many chains base by base. For each chain call <see cref="Stage"/>, copy the bases in and
/// <see cref="Plan"/> it; then <see cref="Fill"/> all their gaps together, and <see cref="Assemble"/> each.
/// A chain's result depends on that chain alone, not on its company or the vector width.
/// </summary>
internal sealed unsafe class ChainAligner
{
    private readonly Buffer<byte> bases = new(1 << 16);
    private readonly Buffer<Gap> gaps = new();
    private readonly Buffer<Edit> edits = new();
    private readonly Buffer<Job> jobs = new();
    private readonly PinChooser chooser = new();
    private readonly EditScript script = new();
    private readonly LaneFiller lanes;
    private readonly SweepAligner sweep;
    private readonly EndExtender extender;
    private Job staged;

    public ChainAligner(Scoring scoring, int zDrop, VectorWidth width)
    {
        lanes = new LaneFiller(scoring, width);
        sweep = new SweepAligner(scoring, width);
        extender = new EndExtender(sweep, zDrop);
        Clear();
    }

    /// <summary>The bases staged since <see cref="Clear"/>: a measure of the waiting work and its memory.</summary>
    public int StagedBases => bases.Count;

    /// <summary>How many alignments are planned; they are numbered from 0.</summary>
    public int Count => jobs.Count;

    public void Clear()
    {
        bases.Reset(LaneFiller.Overreach);
        gaps.Clear();
        edits.Clear();
        jobs.Clear();
    }

    /// <summary>Makes room for the bases that the next chain's alignment may cover.</summary>
    public void Stage(in Window window, out Span<byte> target, out Span<byte> query)
    {
        int length = window.TargetLength + window.QueryLength;
        byte* start = bases.Reserve(length + LaneFiller.Overreach);
        target = new Span<byte>(start, window.TargetLength);
        query = new Span<byte>(start + window.TargetLength, window.QueryLength);
        staged = new Job
        {
            Window = window,
            TargetOrigin = bases.Count - window.TargetStart,
            QueryOrigin = bases.Count + window.TargetLength - window.QueryStart,
        };
        bases.Count += length;
    }

    /// <summary>Plans the staged chain as one alignment, or as several where a gap is too large to fill.</summary>
    [MethodImpl(Jit.Hot)]
    public void Plan(ReadOnlySpan<Anchor> anchors)
    {
        Job job = staged;
        chooser.Choose(anchors, bases.Pointer + job.TargetOrigin, bases.Pointer + job.QueryOrigin, job.Window);
        Anchor* pin = chooser.Pins.Pointer;
        Anchor* last = pin + chooser.Pins.Count - 1;
        gaps.Reserve(chooser.Pins.Count);
        for (; pin <= last; pin++)
        {
            job.First = *pin;
            job.FirstGap = gaps.Count;
            for (; pin < last; pin++)
            {
                Gap* gap = gaps.Pointer + gaps.Count;
                gap->Target = job.TargetOrigin + pin->Target + pin->Span;
                gap->Query = job.QueryOrigin + pin->Query + pin->Span;
                gap->TargetLength = pin[1].Target - pin->Target - pin->Span;
                gap->QueryLength = pin[1].Query - pin->Query - pin->Span;
                gap->MatchesAfter = pin[1].Span;
                if (!Schedule(ref *gap))
                {
                    break;
                }

                gaps.Count++;
            }

            job.Last = *pin;
            job.EndGap = gaps.Count;
            jobs.Add(job);
        }
    }

    public void Fill() => lanes.Fill(gaps.Pointer, bases.Pointer, edits);

    /// <summary>Extends a planned alignment's ends and returns all of it. The result lasts until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public AlignmentPath Assemble(int number)
    {
        Job job = jobs[number];
        Window window = job.Window;
        byte* target = bases.Pointer + job.TargetOrigin;
        byte* query = bases.Pointer + job.QueryOrigin;
        int t = job.First.Target;
        int q = job.First.Query;
        (int Target, int Query) left = extender.ExtendLeft(target + t, t - window.TargetStart, query + q, q - window.QueryStart, script);
        script.AddMatches(job.First.Span);
        for (Gap* gap = gaps.Pointer + job.FirstGap; gap < gaps.Pointer + job.EndGap; gap++)
        {
            script.Add(gap, edits.Pointer, bases.Pointer);
        }

        int tEnd = job.Last.Target + job.Last.Span;
        int qEnd = job.Last.Query + job.Last.Span;
        extender.ExtendRight(target + tEnd, window.TargetEnd - tEnd, query + qEnd, window.QueryEnd - qEnd, script);
        (t, q) = (t - left.Target, q - left.Query);
        return new AlignmentPath(script.Edits.Span, t, q, new(target + t, window.TargetEnd - t), new(query + q, window.QueryEnd - q));
    }

    /// <summary>Solves a gap at once or queues it for a lane. Returns false if it is too large.</summary>
    [MethodImpl(Jit.Inline)]
    private bool Schedule(ref Gap gap)
    {
        int n = gap.TargetLength;
        int m = gap.QueryLength;
        if ((long)n * m <= 1)
        {
            // One indel, one mismatch or nothing explains the gap.
            uint kind = m == 0 ? Cigar.Deletion : Cigar.Insertion;
            bool isMatch = n == m && (n == 0 || bases[gap.Target] == bases[gap.Query]);
            gap.LeadingMatches = isMatch ? n : 0;
            gap.FirstEdit = edits.Count;
            gap.EditCount = 1 - Branchless.Bit(isMatch);
            edits.Add(new Edit(n == m ? Edit.Substitution : Cigar.Pack(kind, n + m), 0));
            return true;
        }

        // Indels make the path a random walk between the corners, which strays by the root of its length.
        int shorter = Branchless.Min(n, m);
        gap.BandWidth = Branchless.Abs(n - m) + (int)(5 + (0.8f * MathF.Sqrt(shorter)) + (0.02f * shorter));
        if (lanes.TryAdd(ref gap, gaps.Count))
        {
            return true;
        }

        if (!sweep.CanFill(gap))
        {
            return false;
        }

        sweep.Fill(ref gap, bases.Pointer, edits);
        return true;
    }

    private struct Job
    {
        public Window Window;

        // Where position 0 of the contig and of the read would lie among the staged bases.
        public int TargetOrigin;
        public int QueryOrigin;
        public Anchor First;
        public Anchor Last;
        public int FirstGap;
        public int EndGap;
    }
}
