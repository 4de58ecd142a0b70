namespace Syncmers.Records;

/// <summary>Where a record lies on the reference: all that regions and coverage need of it. An unmapped record may lie at its mate's place.</summary>
internal readonly ref struct Footprint(int targetId, int start, int end, int flag, int mappingQuality, ReadOnlySpan<uint> operations)
{
    /// <summary>The position in the header's contigs, or -1.</summary>
    public int TargetId { get; } = targetId;

    public int Start { get; } = start;

    public int End { get; } = end;

    public int Flag { get; } = flag;

    public int MappingQuality { get; } = mappingQuality;

    /// <summary>The CIGAR, with or without its clips; empty for a chain.</summary>
    public ReadOnlySpan<uint> Operations { get; } = operations;

    public static Footprint Of(ReadAlignment alignment) => alignment.TargetId < 0 && alignment.Imported?.Place is (int id, int position)
        ? new(id, position, position, alignment.Flag | 4, 0, default)
        : new(alignment.TargetId, alignment.TargetStart, alignment.TargetEnd, alignment.Flag, alignment.MappingQuality, alignment.Operations.Span);

    /// <summary>As in samtools, a record that covers no base counts as covering one.</summary>
    public bool Overlaps(int from, int to) => Start < to && Math.Max(End, Start + 1L) > from;
}
