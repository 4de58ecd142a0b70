using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Extends an alignment from its outermost exact matches for as long as the score holds up.</summary>
internal sealed unsafe class EndExtender(SweepAligner sweep, int zDrop)
{
    // Most ends stop early, so the first step lays out few bases.
    private const int FirstStep = 1024;

    private readonly Buffer<byte> window = new();
    private readonly Buffer<Edit> traced = new();
    private readonly Buffer<Edit> outward = new();

    /// <summary>Starts the script with the alignment that ends at the pointers. Returns the bases that it covers.</summary>
    [MethodImpl(Jit.Hot)]
    public (int Target, int Query) ExtendLeft(byte* target, int targetRoom, byte* query, int queryRoom, EditScript script)
    {
        (int Target, int Query) span = Walk(target, targetRoom, query, queryRoom, -1);
        target -= span.Target;
        query -= span.Query;
        script.Start();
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

    /// <summary>Appends the alignment that starts at the pointers.</summary>
    [MethodImpl(Jit.Hot)]
    public void ExtendRight(byte* target, int targetRoom, byte* query, int queryRoom, EditScript script)
    {
        Walk(target, targetRoom, query, queryRoom, 1);
        for (int n = 0; n < outward.Count; n++)
        {
            Edit edit = outward[n];
            if (n > 0)
            {
                script.Add(edit, target, query);
            }
            else
            {
                script.AddMatches(edit.Matches);
            }

            target += edit.Matches + edit.TargetGap;
            query += edit.Matches + edit.QueryGap;
        }
    }

    /// <summary>Fills <see cref="outward"/> with the edits in the order that they are met.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Target, int Query) Walk(byte* target, int targetRoom, byte* query, int queryRoom, int direction)
    {
        outward.Clear();
        outward.Add(new Edit(Edit.None, 0));
        int targetDone = 0;
        int queryDone = 0;
        for (int step = FirstStep; targetDone < targetRoom && queryDone < queryRoom; step = SweepAligner.MaxExtension)
        {
            int m = Math.Min(step, queryRoom - queryDone);
            int n = Math.Min(Window.TargetReach(m), targetRoom - targetDone);
            bool isLast = m == queryRoom - queryDone;
            byte* bases = window.Reset(n + m);
            CopyOutward(target + (direction * targetDone), direction, new Span<byte>(bases, n));
            CopyOutward(query + (direction * queryDone), direction, new Span<byte>(bases + n, m));
            var gap = new Gap { TargetLength = n, Query = n, QueryLength = m };
            traced.Clear();
            bool reachedEnd = sweep.Extend(ref gap, bases, zDrop, traced);
            outward[outward.Count - 1].Matches += gap.LeadingMatches;
            for (int last = traced.Count - 1; last >= 0; last--)
            {
                outward.Add(traced[last]);
            }

            targetDone += gap.TargetLength;
            queryDone += gap.QueryLength;
            if (!reachedEnd || isLast || (step > FirstStep && gap.QueryLength < m / 4))
            {
                break;
            }
        }

        return (targetDone, queryDone);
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
