using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Strict scores, such as those for assemblies, would rather skip both sequences than pay for many mismatches. Where
/// a stretch has diverged or been replaced, they thread it with long insertions and deletions that are no variants.
/// Such a stretch is one event. It is aligned again with lenient scores: what is homologous then stays aligned, and
/// what is not becomes one insertion and one deletion.
/// </summary>
internal sealed unsafe class ReplacementAligner(VectorWidth width)
{
    private static readonly Scoring Lenient = Scoring.ForNoisyReads;

    private readonly EditScript aligned = new();
    private readonly EditScript simplified = new();
    private readonly PathSplicer splicer = new();

    // For each edit of the lenient path, the one before it on the best way that may leave stretches unaligned.
    private readonly Buffer<int> previous = new();
    private readonly Buffer<int> way = new();

    private GapBatch Gaps => field ??= GapBatch.Create(Lenient, width);

    public static bool IsNeededWith(Scoring scoring) =>
        scoring.Mismatch * Lenient.Match > Lenient.Mismatch * scoring.Match;

    /// <summary>The path with each stretch between sure matches realigned that has both kinds of long gap.</summary>
    [MethodImpl(Jit.Hot)]
    public SectionPath Realign(in ChainSection section, SectionPath path, byte* bases, EditScript script)
    {
        ReadOnlySpan<Edit> edits = path.In(script);
        splicer.Start(section, path, bases);
        int target = section.TargetOrigin + path.TargetStart + edits[0].Matches;
        int query = section.QueryOrigin + path.QueryStart + edits[0].Matches;
        for (int first = 1; first < edits.Length;)
        {
            (int end, int targetLength, int queryLength, bool isReplacement) = NextStretch(edits, first);
            if (isReplacement)
            {
                Gap gap = Gap.Between(target, query, targetLength, queryLength);
                splicer.Replace(script, new Interval(first, end), gap, AlignLeniently(gap, bases, section.HasUnknown));
            }

            target += targetLength + edits[end - 1].Matches;
            query += queryLength + edits[end - 1].Matches;
            first = end;
        }

        SectionPath result = splicer.Finish(script);
        if (section.HasUnknown && result != path)
        {
            byte* targetStart = bases + section.TargetOrigin + path.TargetStart;
            Edit.MarkUnknown(
                script.Edits.Span[result.FirstEdit..], targetStart, bases + section.QueryOrigin + path.QueryStart);
        }

        return result;
    }

    /// <summary>The stretch from the difference of an edit up to the next sure match.</summary>
    [MethodImpl(Jit.Inline)]
    private static (int End, int TargetLength, int QueryLength, bool IsReplacement) NextStretch(
        ReadOnlySpan<Edit> edits, int first)
    {
        (int targetLength, int queryLength) = (0, 0);
        (int longestDeletion, int longestInsertion) = (0, 0);
        for (int n = first; ; n++)
        {
            Edit edit = edits[n];
            targetLength += edit.TargetGap;
            queryLength += edit.QueryGap;
            longestDeletion = Math.Max(longestDeletion, edit.TargetGap);
            longestInsertion = Math.Max(longestInsertion, edit.QueryGap);
            if (edit.Matches >= SureMatch || n == edits.Length - 1)
            {
                bool hasBothGaps = Math.Min(longestDeletion, longestInsertion) >= Scoring.LongGap;
                return (n + 1, targetLength, queryLength, hasBothGaps);
            }

            targetLength += edit.Matches;
            queryLength += edit.Matches;
        }
    }

    private ReadOnlySpan<Edit> AlignLeniently(Gap gap, byte* bases, bool hasUnknown)
    {
        Gaps.Start(bases);
        Gaps.Add(gap, hasUnknown);
        Gaps.Fill(isDraft: false);
        aligned.Restart();
        Gaps.Write(0, aligned);
        Edit.MarkUnknown(aligned.Current, bases + gap.Target, bases + gap.Query);
        FindBestWay(aligned.Current);
        return FollowWay(aligned.Current, bases + gap.Target, bases + gap.Query);
    }

    /// <summary>
    /// Lists, last first, the edits whose matches stay. From one to the next the way either takes the difference
    /// between them, or leaves all that lies between unaligned, at a fixed price.
    /// </summary>
    private void FindBestWay(ReadOnlySpan<Edit> edits)
    {
        int longGapCost = Lenient.GapCost(Scoring.LongGap);
        long score = Lenient.Match * edits[0].Matches;
        (long Score, int At) peak = (score, 0);
        previous.Clear();
        previous.Add(0);
        for (int n = 1; n < edits.Length; n++)
        {
            long through = score - PathCutter.SupportCost(Lenient.CostOf(edits[n]), edits[n], longGapCost);
            long past = peak.Score - ReplacementCost;
            previous.Add(through >= past ? n - 1 : peak.At);
            score = Math.Max(through, past) + (Lenient.Match * edits[n].Matches);
            peak = score > peak.Score ? (score, n) : peak;
        }

        way.Clear();
        for (int n = edits.Length - 1; n > 0; n = previous[n])
        {
            way.Add(n);
        }
    }

    private ReadOnlySpan<Edit> FollowWay(ReadOnlySpan<Edit> edits, byte* target, byte* query)
    {
        simplified.Restart();
        simplified.AddMatches(edits[0].Matches);
        int from = 0;
        for (int step = way.Count - 1; step >= 0; step--)
        {
            int to = way[step];
            (int deleted, int inserted) = (edits[to].TargetGap, edits[to].QueryGap);
            foreach (Edit skipped in edits[(from + 1)..to])
            {
                deleted += skipped.TargetGap + skipped.Matches;
                inserted += skipped.QueryGap + skipped.Matches;
            }

            target += edits[from].Matches;
            query += edits[from].Matches;
            if (to == from + 1)
            {
                simplified.Add(edits[to] with { Matches = 0 }, target, query);
            }
            else
            {
                simplified.AddUnaligned(deleted, inserted, target, query);
            }

            simplified.AddMatches(edits[to].Matches);
            target += deleted;
            query += inserted;
            from = to;
        }

        return simplified.Current;
    }
}
