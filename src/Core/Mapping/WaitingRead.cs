using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Mapping;

/// <summary>A read that has been searched, and gathers its placements until it is ranked.</summary>
internal sealed record WaitingRead(SequenceRecord Record, SearchResult Search)
{
    public List<Placement> Placements { get; } = [];

    /// <summary>
    /// Lists the stretches that no placement covers, although a part's leading chain spanned enough of them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void ListLostStretches(List<Interval> lost)
    {
        lost.Clear();
        if (Placements.Count == 0 || Placements[0].OnRead.Length > Record.Length - MinRecordLength)
        {
            return;
        }

        int done = 0;
        foreach (Interval covered in Placements.Select(placement => placement.OnRead).OrderBy(span => span.Start))
        {
            AddIfChained(new Interval(done, covered.Start), lost);
            done = Math.Max(done, covered.End);
        }

        AddIfChained(new Interval(done, Record.Length), lost);
    }

    private void AddIfChained(Interval stretch, List<Interval> lost)
    {
        Explanation explanation = Search.Explanation;
        for (int part = 0; part < explanation.PartCount && stretch.Length >= MinRecordLength; part++)
        {
            // What was not chained has been searched already. A little of it may belong to the lost piece.
            Interval chained = explanation.Leader(part).Chain.OnRead(Record.Length);
            int shared = stretch.Overlap(chained);

            // A chain that was lost whole would only be found again.
            if (shared >= MinRecordLength && shared < chained.Length)
            {
                int start = Math.Max(stretch.Start, chained.Start - MinRecordLength);
                lost.Add(new Interval(start, Math.Min(stretch.End, chained.End + MinRecordLength)));
            }
        }
    }
}

/// <summary>A candidate on its way through the aligner.</summary>
/// <param name="QueryOffset">Where the stretch that was searched starts, on the candidate's strand of the read.</param>
internal readonly record struct PlannedAlignment(WaitingRead Read, int QueryOffset, Candidate Candidate, ExonMap Exons);
