using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>Decides which of a read's placements are primary, supplementary and secondary, and how sure each is.</summary>
internal sealed class PlacementRanker(MapperOptions options)
{
    private const double SecondaryShare = 0.8;
    private const double CloseShare = 0.98;

    private readonly List<Placement> leaders = [];
    private readonly List<Placement> secondaries = [];

    /// <summary>Appends the records to report, the primary first and the secondary ones last.</summary>
    /// <param name="isTruncated">Whether the read has copies that were never looked at.</param>
    [MethodImpl(Jit.Hot)]
    public void Rank(List<Placement> placements, bool isTruncated, List<ReadAlignment> results)
    {
        placements.Sort((a, b) =>
            a.Support != b.Support ? b.Support - a.Support
            : a.IsLesserPart != b.IsLesserPart ? a.IsLesserPart.CompareTo(b.IsLesserPart)
            : a.Lot.CompareTo(b.Lot));
        leaders.Clear();
        secondaries.Clear();
        foreach (Placement placement in placements)
        {
            Place(placement);
        }

        int unexplained = leaders[0].Record.ReadLength;
        foreach (Placement leader in leaders)
        {
            unexplained = Math.Max(0, unexplained - leader.OnRead.Length);
        }

        foreach (Placement leader in leaders)
        {
            leader.Record.Kind = AlignmentKind.Supplementary;
            int quality = options.Align
                ? MappingQuality.OfAlignment(leader, options.Preset.Scoring, options.Preset.MinScore, unexplained)
                : MappingQuality.OfChain(leader);
            leader.Record.MappingQuality = isTruncated && leader.Chain.RivalEvidence > 0 ? Math.Min(quality, 3) : quality;
            results.Add(leader.Record);
        }

        leaders[0].Record.Kind = AlignmentKind.Primary;
        if (leaders.Count > 1)
        {
            Link();
        }

        foreach (Placement secondary in secondaries)
        {
            secondary.Record.Kind = AlignmentKind.Secondary;
            results.Add(secondary.Record);
        }
    }

    /// <summary>Whether two placements put the same bases at the same place, as two chains along one path do.</summary>
    private static bool IsRepeatOf(ReadAlignment a, ReadAlignment b)
    {
        if (a.TargetId != b.TargetId || a.IsReverse != b.IsReverse)
        {
            return false;
        }

        var shared = new Interval(Math.Max(a.ReadStart, b.ReadStart), Math.Min(a.ReadEnd, b.ReadEnd));
        Interval onA = Project(a, shared);
        Interval onB = Project(b, shared);
        return onA.Overlap(onB) > 0.8 * Math.Max(onA.Length, onB.Length);
    }

    /// <summary>Roughly where a stretch of the read lies on the contig.</summary>
    private static Interval Project(ReadAlignment record, Interval stretch)
    {
        int length = record.ReadEnd - record.ReadStart;
        Interval inner = new Interval(stretch.Start - record.ReadStart, stretch.End - record.ReadStart).Mirrored(record.IsReverse, length);
        double scale = (double)(record.TargetEnd - record.TargetStart) / length;
        return new Interval(record.TargetStart + (int)(inner.Start * scale), record.TargetStart + (int)(inner.End * scale));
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

            if (!IsRepeatOf(leader.Record, placement.Record))
            {
                leader.RivalSupport = Math.Max(leader.RivalSupport, placement.Support);
                leader.AlignedRivalEvidence = Math.Max(leader.AlignedRivalEvidence, placement.Chain.Evidence);
                leader.CloseRivals += placement.Support >= CloseShare * leader.Support ? 1 : 0;
                if (placement.Support >= SecondaryShare * leader.Support && secondaries.Count < options.MaxSecondary && !IsListed(placement))
                {
                    secondaries.Add(placement);
                }
            }

            return;
        }

        leaders.Add(placement);
    }

    private bool IsListed(Placement placement)
    {
        foreach (Placement secondary in secondaries)
        {
            if (secondary.OnRead.Rivals(placement.OnRead) && IsRepeatOf(secondary.Record, placement.Record))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Tells the parts of a split read of each other. Parts of one molecule are as sure as the surest of them.</summary>
    private void Link()
    {
        var parts = new ReadAlignment[leaders.Count];
        var surest = new Dictionary<Chain, int>();
        foreach (Placement leader in leaders)
        {
            surest.TryGetValue(leader.Chain.Molecule, out int quality);
            surest[leader.Chain.Molecule] = Math.Max(quality, leader.Record.MappingQuality);
        }

        for (int n = 0; n < parts.Length; n++)
        {
            parts[n] = leaders[n].Record;
            parts[n].MappingQuality = surest[leaders[n].Chain.Molecule];
            parts[n].Parts = parts;
        }
    }
}
