using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>How far an extension goes.</summary>
internal enum Reach
{
    /// <summary>To where the score is highest.</summary>
    Best,

    /// <summary>As long as the score falls more slowly than in unrelated sequence. This is a probe.</summary>
    Related,

    /// <summary>Over all of the query, whatever that costs.</summary>
    All,
}

/// <summary>Extends an alignment from its outermost exact matches for as long as the score holds up.</summary>
internal sealed unsafe class EndExtender(SweepAligner sweep, Scoring scoring, int zDrop)
{
    /// <summary>Most ends stop early, so the first step lays out only so many query bases.</summary>
    private const int FirstStep = 1024;

    private const int KmerSlotBits = 10;

    private readonly Buffer<byte> laidOut = new();
    private readonly Buffer<Edit> traced = new();
    private readonly Buffer<uint> kmers = new(1 << KmerSlotBits);

    // The extension under way: its edits in the order that they are met, and the bases that lie ahead.
    private readonly Buffer<Edit> outward = new();
    private Course target;
    private Course query;

    // What the last step laid out and did not align.
    private Interval targetAhead;
    private Interval queryAhead;

    /// <summary>
    /// The most target bases that an extension may want. A gap must be paid for by the matches beyond it.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int TargetReach(int queryLength) =>
        Window.TargetReach(queryLength) + Math.Min(MaxExtensionIndel, 2 * queryLength);

    /// <summary>
    /// Adds the alignment that ends at the pointers to an empty list. Returns the bases that it covers.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (int Target, int Query) ExtendLeft(
        byte* targetEnd, int targetRoom, byte* queryEnd, int queryRoom, EditScript script, Reach reach, int bonus = 0)
    {
        Extend(new Course(targetEnd, targetRoom, -1), new Course(queryEnd, queryRoom, -1), reach, bonus);
        byte* t = targetEnd - target.Done;
        byte* q = queryEnd - query.Done;
        for (int n = outward.Count - 1; n >= 0; n--)
        {
            // Read backwards, an edit's matches come before its difference.
            Edit edit = outward[n];
            script.AddMatches(edit.Matches);
            if (n > 0)
            {
                script.Add(new Edit(edit.Difference, 0), t + edit.Matches, q + edit.Matches);
            }

            t += edit.Matches + edit.TargetGap;
            q += edit.Matches + edit.QueryGap;
        }

        return (target.Done, query.Done);
    }

    /// <summary>Appends the alignment that starts at the pointers. Returns the bases that it covers.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Target, int Query) ExtendRight(
        byte* t, int targetRoom, byte* q, int queryRoom, EditScript script, Reach reach, int bonus = 0)
    {
        Extend(new Course(t, targetRoom, 1), new Course(q, queryRoom, 1), reach, bonus);
        script.AddMatches(outward[0].Matches);
        for (int n = 1; n < outward.Count; n++)
        {
            t += outward[n - 1].TargetGap + outward[n - 1].Matches;
            q += outward[n - 1].QueryGap + outward[n - 1].Matches;
            script.Add(outward[n], t, q);
        }

        return (target.Done, query.Done);
    }

    [MethodImpl(Jit.Hot)]
    private void Extend(Course targetBases, Course queryBases, Reach reach, int bonus)
    {
        (target, query) = (targetBases, queryBases);
        outward.Clear();
        outward.Add(new Edit(Edit.None, 0));
        if (reach == Reach.Related)
        {
            Advance(FirstStep, ProbeBand, zDrop, allowance: 2 * scoring.Match);

            // The last few edits of a probe may be chance.
            Retreat(MaxExtensionIndel / 2);
            return;
        }

        bool hasSign = Advance(FirstStep, SweepAligner.NarrowBand, zDrop) && MatchesAhead();
        for (int stoppedAt = -1; hasSign && query.Done > stoppedAt;)
        {
            stoppedAt = query.Done;
            hasSign = CrossIndel() && MatchesAhead();
        }

        while (reach == Reach.All && query.Left > 0)
        {
            Keep(AlignAll(Math.Min(sweep.MaxExtension, query.Left)));
        }

        if (bonus > 0 && query.Left > 0 && query.Left <= Math.Min(sweep.MaxExtension, bonus + zDrop))
        {
            ReachEndWith(bonus);
        }
    }

    /// <summary>Goes on to the end of the query, if that loses less than a bonus and ends on a pair of bases.</summary>
    private void ReachEndWith(int bonus)
    {
        Gap gap = AlignAll(query.Left);
        long score = scoring.Match * gap.LeadingMatches;
        foreach (Edit edit in traced.Span)
        {
            score += (scoring.Match * edit.Matches) - scoring.CostOf(edit);
        }

        if (score + bonus > 0 && traced.Span is not [{ IsGap: true, Matches: 0 }, ..])
        {
            Keep(gap);
        }
    }

    /// <summary>Aligns all of the next so many query bases.</summary>
    private Gap AlignAll(int length)
    {
        Gap gap = LayOut(length, Window.TargetReach(length));
        sweep.ExtendToEnd(ref gap, laidOut.Pointer, traced);
        return gap;
    }

    /// <summary>
    /// Extends step by step. Returns true if it stops at the best score, and false if the bases run out.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool Advance(int firstStep, int band, int drop, int allowance = 0)
    {
        for (int step = firstStep; CanGain(); step = int.MaxValue)
        {
            if (!Step(step, band, drop, allowance))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Takes one step in a band that holds an indel, and goes on in a narrow one. Returns as <see cref="Advance"/>.
    /// </summary>
    private bool CrossIndel()
    {
        // The last few edits may be an attempt to explain the indel without it.
        Retreat(MaxExtensionIndel / 4);
        return CanGain()
            && (!Step(2 * MaxExtensionIndel, MaxExtensionIndel + 16, int.MaxValue, 0)
                || Advance(int.MaxValue, SweepAligner.NarrowBand, zDrop));
    }

    /// <summary>
    /// Extends over at most so many query bases. Returns whether the extension may go on beyond them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool Step(int most, int band, int drop, int allowance)
    {
        int length = Math.Min(Math.Min(most, sweep.MaxExtension), query.Left);
        bool isLast = length == query.Left;
        Gap gap = LayOut(length, TargetReach(length));
        bool hasHeldUp = sweep.Extend(ref gap, laidOut.Pointer, band, drop, traced, allowance);
        Keep(gap);
        return !isLast && hasHeldUp && gap.QueryLength >= length / 4;
    }

    /// <summary>Takes back the last edits, up to a telling match or until so many query bases are undone.</summary>
    private void Retreat(int most)
    {
        int stop = query.Done - most;
        while (outward.Span is [_, .., { Matches: < TellingMatch } edit] && query.Done > stop)
        {
            target.Done -= edit.Matches + edit.TargetGap;
            query.Done -= edit.Matches + edit.QueryGap;
            outward.Count--;
        }
    }

    /// <summary>Whether the bases that are left could pay for the difference that they start with.</summary>
    [MethodImpl(Jit.Inline)]
    private bool CanGain() =>
        target.Left > 0
        && (long)scoring.Match * query.Left > Math.Min(scoring.Mismatch + scoring.Match, scoring.GapCost(1));

    /// <summary>
    /// Copies the next bases of the target and then of the query, each in the order that they are met.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private Gap LayOut(int queryLength, int wantedTarget)
    {
        int targetLength = Math.Min(wantedTarget, target.Left);
        Span<byte> bases = laidOut.Sized(targetLength + queryLength);
        target.CopyNext(bases[..targetLength]);
        query.CopyNext(bases[targetLength..]);
        traced.Clear();
        return new Gap { TargetLength = targetLength, Query = targetLength, QueryLength = queryLength };
    }

    [MethodImpl(Jit.Inline)]
    private void Keep(in Gap gap)
    {
        outward[outward.Count - 1].Matches += gap.LeadingMatches;
        for (int last = traced.Count - 1; last >= 0; last--)
        {
            outward.Add(traced[last]);
        }

        target.Done += gap.TargetLength;
        query.Done += gap.QueryLength;
        (targetAhead, queryAhead) = (new(gap.TargetLength, gap.Query), new(gap.Query + gap.QueryLength, laidOut.Count));
    }

    /// <summary>Whether the bases just ahead share a telling match, which suggests an indel and not the end.</summary>
    [MethodImpl(Jit.Hot)]
    private bool MatchesAhead()
    {
        const uint Mask = (1 << (2 * TellingMatch)) - 1;
        const uint Mixer = 0x9E3779B1;
        if (queryAhead.Length < TellingMatch + 4)
        {
            return false;
        }

        ReadOnlySpan<byte> q = laidOut.Span.Slice(queryAhead.Start, Math.Min(queryAhead.Length, MaxExtensionIndel));
        ReadOnlySpan<byte> t =
            laidOut.Span.Slice(targetAhead.Start, Math.Min(targetAhead.Length, MaxExtensionIndel + q.Length));
        uint* table = kmers.Reset(1 << KmerSlotBits);
        kmers.Span.Fill(uint.MaxValue);
        uint kmer = 0;
        for (int x = 0; x < q.Length; x++)
        {
            kmer = ((kmer << 2) | (uint)QuickCode.Of(q[x])) & Mask;
            table[(kmer * Mixer) >> (32 - KmerSlotBits)] = x + 1 < TellingMatch ? uint.MaxValue : kmer;
        }

        for (int x = 0; x < t.Length; x++)
        {
            kmer = ((kmer << 2) | (uint)QuickCode.Of(t[x])) & Mask;
            if (table[(kmer * Mixer) >> (32 - KmerSlotBits)] == kmer && x + 1 >= TellingMatch)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The bases of one sequence from a point on, to the right (1) or to the left (-1).</summary>
    private struct Course(byte* start, int room, int direction)
    {
        /// <summary>How many of them are aligned.</summary>
        public int Done;

        public readonly int Left => room - Done;

        public readonly void CopyNext(Span<byte> destination)
        {
            byte* from = direction > 0 ? start + Done : start - Done - destination.Length;
            new ReadOnlySpan<byte>(from, destination.Length).CopyTo(destination);
            if (direction < 0)
            {
                destination.Reverse();
            }
        }
    }
}
