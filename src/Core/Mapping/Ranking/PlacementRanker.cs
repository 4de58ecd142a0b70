using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Decides which of a read's placements are primary, supplementary and secondary, and how sure each is.</summary>
internal sealed class PlacementRanker(MapperOptions options)
{
    private readonly MappingQuality quality = new(options);
    private readonly List<Placement> leaders = [];
    private readonly List<Placement> rivals = [];
    private readonly List<Placement> secondaries = [];

    /// <summary>Appends the records to report, the primary first and the secondary ones last.</summary>
    [MethodImpl(Jit.Hot)]
    public void Rank(List<Placement> placements, List<ReadAlignment> results)
    {
        if (placements.Count > 1)
        {
            placements.Sort(static (a, b) =>
                a.Support != b.Support ? b.Support - a.Support
                : a.IsLesserPart != b.IsLesserPart ? a.IsLesserPart.CompareTo(b.IsLesserPart)
                : a.IntronScore != b.IntronScore ? b.IntronScore - a.IntronScore
                : a.Lot.CompareTo(b.Lot));
        }

        leaders.Clear();
        rivals.Clear();
        secondaries.Clear();
        foreach (Placement placement in placements)
        {
            Place(placement);
        }

        int first = results.Count;
        int unexplained = leaders[0].Record.ReadLength;
        foreach (Placement leader in leaders)
        {
            unexplained = Math.Max(0, unexplained - leader.OnRead.Length);
            leader.SeedQuality = quality.OfSeeds(leader);
            leader.Record.Kind = results.Count == first ? AlignmentKind.Primary : AlignmentKind.Supplementary;
            results.Add(leader.Record);
        }

        if (leaders.Count > 1)
        {
            Link([.. results[first..]]);
        }

        foreach (Placement leader in leaders)
        {
            leader.Record.MappingQuality = quality.Of(leader, unexplained);
        }

        foreach (Placement secondary in secondaries)
        {
            secondary.Record.Kind = AlignmentKind.Secondary;
            results.Add(secondary.Record);
        }
    }

    /// <summary>Whether two placements put the same bases at the same place, as two chains along one path do.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsRepeatOf(ReadAlignment a, ReadAlignment b)
    {
        if (a.TargetId != b.TargetId || a.IsReverse != b.IsReverse || a.TargetEnd <= b.TargetStart || b.TargetEnd <= a.TargetStart)
        {
            return false;
        }

        // Two units of a tandem repeat are two places, however much their spans overlap.
        const int Slack = 30;
        var shared = new Interval(Math.Max(a.ReadStart, b.ReadStart), Math.Min(a.ReadEnd, b.ReadEnd));
        Interval onA = Project(a, shared);
        Interval onB = Project(b, shared);
        int drift = Slack + ((a.ReadEnd - a.ReadStart + b.ReadEnd - b.ReadStart - (2 * shared.Length)) / 8);
        return shared.Length > 0 && Math.Min(Math.Abs(onA.Start - onB.Start), Math.Abs(onA.End - onB.End)) <= drift;
    }

    /// <summary>Roughly where a stretch of the read lies on the contig.</summary>
    private static Interval Project(ReadAlignment record, Interval stretch)
    {
        int length = record.ReadEnd - record.ReadStart;
        Interval inner = new Interval(stretch.Start - record.ReadStart, stretch.End - record.ReadStart).Mirrored(record.IsReverse, length);
        if (record.TargetEnd - record.TargetStart > record.BlockLength)
        {
            return new Interval(TargetAt(record, inner.Start), TargetAt(record, inner.End));
        }

        double scale = (double)(record.TargetEnd - record.TargetStart) / length;
        return new Interval(record.TargetStart + (int)(inner.Start * scale), record.TargetStart + (int)(inner.End * scale));
    }

    /// <summary>The position on the contig after so many read bases of a record with introns.</summary>
    private static int TargetAt(ReadAlignment record, int bases)
    {
        int target = record.TargetStart;
        foreach (uint operation in record.Operations.Span)
        {
            if (Cigar.ReadSpan(operation) >= bases)
            {
                return target + Math.Min(bases, Cigar.TargetSpan(operation));
            }

            (target, bases) = (target + Cigar.TargetSpan(operation), bases - Cigar.ReadSpan(operation));
        }

        return target;
    }

    [MethodImpl(Jit.Hot)]
    private void Place(Placement placement)
    {
        foreach (Placement leader in leaders)
        {
            if (!leader.OnRead.Rivals(placement.OnRead))
            {
                continue;
            }

            if (!IsRepeatOf(leader.Record, placement.Record) && !IsListed(placement))
            {
                rivals.Add(placement);
                leader.RivalOdds += quality.OddsOf(placement, leader);
                if (placement.Support >= options.SecondaryRatio * leader.Support && secondaries.Count < options.MaxSecondary)
                {
                    secondaries.Add(placement);
                }
            }

            return;
        }

        leaders.Add(placement);
    }

    [MethodImpl(Jit.Hot)]
    private bool IsListed(Placement placement)
    {
        foreach (Placement rival in rivals)
        {
            if (IsRepeatOf(rival.Record, placement.Record) && rival.OnRead.Rivals(placement.OnRead))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Tells the parts of a split read of each other. One that lies next to its neighbour on the reference too has that one's seeds to vouch for it.</summary>
    private void Link(ReadAlignment[] parts)
    {
        leaders.Sort(static (a, b) => a.Record.ReadStart - b.Record.ReadStart);
        for (int step = 1; step < 2 * leaders.Count - 1; step++)
        {
            (int from, int to) = step < leaders.Count ? (step - 1, step) : ((2 * leaders.Count) - step - 1, (2 * leaders.Count) - step - 2);
            if (leaders[from].Chain.IsNear(leaders[to].Chain, options.Preset.ChainCosts.Reach) && leaders[from].RivalOdds < 1e-3)
            {
                leaders[to].SeedQuality = Math.Max(leaders[to].SeedQuality, leaders[from].SeedQuality);
            }
        }

        foreach (ReadAlignment part in parts)
        {
            part.Parts = parts;
        }
    }
}
