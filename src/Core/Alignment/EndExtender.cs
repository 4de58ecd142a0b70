using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>How far an extension goes.</summary>
internal enum Reach
{
    /// <summary>To where the score is highest.</summary>
    Best,

    /// <summary>As long as the score falls more slowly than in unrelated sequence.</summary>
    Related,

    /// <summary>Over all of the query, whatever that costs.</summary>
    All,
}

/// <summary>Extends an alignment from its outermost exact matches for as long as the score holds up.</summary>
internal sealed unsafe class EndExtender(SweepAligner sweep, Scoring scoring, int zDrop)
{
    /// <summary>The longest indel that an extension crosses.</summary>
    public const int Leap = 240;

    /// <summary>The cells of an anti-diagonal in an extension through very noisy sequence.</summary>
    public const int ProbeBand = 64;

    /// <summary>The fall that ends such an extension, in matches, after it is credited two for every eight bases.</summary>
    private const int ProbeDrop = 200;

    // Most ends stop early, so the first step lays out few bases.
    private const int FirstStep = 1024;

    /// <summary>An exact match of this length beyond the place where the narrow band stopped is worth a wide one.</summary>
    private const int Sign = 13;

    private readonly Buffer<byte> window = new();
    private readonly Buffer<Edit> traced = new();
    private readonly Buffer<Edit> outward = new();
    private readonly Buffer<uint> kmers = new(1024);

    /// <summary>The most target bases that an extension over some query bases may want. A gap must be paid for by the matches beyond it.</summary>
    [MethodImpl(Jit.Inline)]
    public static int TargetReach(int queryLength) => Window.TargetReach(queryLength) + Math.Min(Leap, 2 * queryLength);

    /// <summary>Adds the alignment that ends at the pointers to an empty list. Returns the bases that it covers.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Target, int Query) ExtendLeft(byte* target, int targetRoom, byte* query, int queryRoom, EditScript script, Reach reach)
    {
        (int Target, int Query) span = Walk(target, targetRoom, query, queryRoom, -1, reach);
        target -= span.Target;
        query -= span.Query;
        for (int n = outward.Count - 1; n >= 0; n--)
        {
            // Read backwards, an edit's matches come before its difference.
            Edit edit = outward[n];
            script.AddMatches(edit.Matches);
            if (n > 0)
            {
                script.Add(new Edit(edit.Difference, 0), target + edit.Matches, query + edit.Matches);
            }

            target += edit.Matches + edit.TargetGap;
            query += edit.Matches + edit.QueryGap;
        }

        return span;
    }

    /// <summary>Appends the alignment that starts at the pointers. Returns the bases that it covers.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Target, int Query) ExtendRight(byte* target, int targetRoom, byte* query, int queryRoom, EditScript script, Reach reach)
    {
        (int Target, int Query) span = Walk(target, targetRoom, query, queryRoom, 1, reach);
        script.AddMatches(outward[0].Matches);
        for (int n = 1; n < outward.Count; n++)
        {
            target += outward[n - 1].TargetGap + outward[n - 1].Matches;
            query += outward[n - 1].QueryGap + outward[n - 1].Matches;
            script.Add(outward[n], target, query);
        }

        return span;
    }

    /// <summary>Fills <see cref="outward"/> with the edits in the order that they are met.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Target, int Query) Walk(byte* target, int targetRoom, byte* query, int queryRoom, int direction, Reach reach)
    {
        outward.Clear();
        outward.Add(new Edit(Edit.None, 0));
        int targetDone = 0;
        int queryDone = 0;
        int leaptFrom = -1;
        (int usualBand, int drop, int allowance) = reach == Reach.Related ? (ProbeBand, ProbeDrop * scoring.Match, 2 * scoring.Match) : (SweepAligner.NarrowBand, zDrop, 0);
        for (int step = FirstStep, band = usualBand; targetDone < targetRoom && CanGain(queryRoom - queryDone);)
        {
            int m = Math.Min(Math.Min(step, sweep.MaxExtension), queryRoom - queryDone);
            int n = Math.Min(TargetReach(m), targetRoom - targetDone);
            bool isLast = m == queryRoom - queryDone;
            byte* bases = Lay(target + (direction * targetDone), n, query + (direction * queryDone), m, direction);
            var gap = new Gap { TargetLength = n, Query = n, QueryLength = m };
            bool reachedEnd = sweep.Extend(ref gap, bases, band, band > usualBand ? int.MaxValue : drop, traced, allowance);
            Keep(gap);
            targetDone += gap.TargetLength;
            queryDone += gap.QueryLength;
            if (!isLast && reachedEnd && gap.QueryLength >= m / 4)
            {
                (step, band) = (int.MaxValue, usualBand);
                continue;
            }

            if (reach == Reach.Related || queryDone <= leaptFrom || !SharesKmer(bases + gap.TargetLength, n - gap.TargetLength, bases + n + gap.QueryLength, m - gap.QueryLength))
            {
                break;
            }

            // The last few edits may be an attempt to explain an indel without it.
            leaptFrom = queryDone;
            while (outward.Count > 1 && outward[outward.Count - 1] is { Matches: < Sign } edit && leaptFrom - queryDone < Leap / 4)
            {
                (targetDone, queryDone) = (targetDone - edit.Matches - edit.TargetGap, queryDone - edit.Matches - edit.QueryGap);
                outward.Count--;
            }

            (step, band) = (2 * Leap, Leap + 16);
        }

        // The last few edits of a probe may be chance.
        for (int stop = queryDone - (Leap / 2); reach == Reach.Related && outward.Count > 1 && outward[outward.Count - 1] is { Matches: < Sign } edit && queryDone > stop; outward.Count--)
        {
            (targetDone, queryDone) = (targetDone - edit.Matches - edit.TargetGap, queryDone - edit.Matches - edit.QueryGap);
        }

        while (reach == Reach.All && queryDone < queryRoom)
        {
            int m = Math.Min(sweep.MaxExtension, queryRoom - queryDone);
            int n = Math.Min(Window.TargetReach(m), targetRoom - targetDone);
            var gap = new Gap { TargetLength = n, Query = n, QueryLength = m };
            sweep.ExtendToEnd(ref gap, Lay(target + (direction * targetDone), n, query + (direction * queryDone), m, direction), traced);
            Keep(gap);
            targetDone += gap.TargetLength;
            queryDone += m;
        }

        return (targetDone, queryDone);
    }

    /// <summary>Whether so few bases could pay for the difference that they start with.</summary>
    [MethodImpl(Jit.Inline)]
    private bool CanGain(int bases) => (long)scoring.Match * bases > Math.Min(scoring.Mismatch + scoring.Match, scoring.GapCost(1));

    /// <summary>Copies the next bases of the target and then of the query, each in the order that they are met.</summary>
    [MethodImpl(Jit.Inline)]
    private byte* Lay(byte* target, int n, byte* query, int m, int direction)
    {
        byte* bases = window.Reset(n + m);
        CopyOutward(target, direction, new Span<byte>(bases, n));
        CopyOutward(query, direction, new Span<byte>(bases + n, m));
        traced.Clear();
        return bases;
    }

    [MethodImpl(Jit.Inline)]
    private void Keep(in Gap gap)
    {
        outward[outward.Count - 1].Matches += gap.LeadingMatches;
        for (int last = traced.Count - 1; last >= 0; last--)
        {
            outward.Add(traced[last]);
        }
    }

    /// <summary>Whether the next bases of the two sequences have an exact match that chance seldom gives.</summary>
    [MethodImpl(Jit.Hot)]
    private bool SharesKmer(byte* target, int n, byte* query, int m)
    {
        const uint Mask = (1 << (2 * Sign)) - 1;
        const uint Mixer = 0x9E3779B1;
        if (m < Sign + 4)
        {
            return false;
        }

        uint* table = kmers.Reset(1024);
        kmers.Span.Fill(uint.MaxValue);
        uint kmer = 0;
        for (int x = 0; x < Math.Min(m, Leap); x++)
        {
            kmer = ((kmer << 2) | (uint)QuickCode.Of(query[x])) & Mask;
            table[(kmer * Mixer) >> 22] = x + 1 < Sign ? uint.MaxValue : kmer;
        }

        for (int x = 0; x < Math.Min(n, Leap + Math.Min(m, Leap)); x++)
        {
            kmer = ((kmer << 2) | (uint)QuickCode.Of(target[x])) & Mask;
            if (table[(kmer * Mixer) >> 22] == kmer && x + 1 >= Sign)
            {
                return true;
            }
        }

        return false;
    }

    private static void CopyOutward(byte* from, int direction, Span<byte> destination)
    {
        new ReadOnlySpan<byte>(direction > 0 ? from : from - destination.Length, destination.Length).CopyTo(destination);
        if (direction < 0)
        {
            destination.Reverse();
        }
    }
}
