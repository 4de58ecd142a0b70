using Syncmers.Chaining;

namespace Syncmers.Alignment;

/// <summary>
/// A chain, or a stretch of a very long one, that is aligned as a unit. Its bases are staged in one array with those
/// of other chains.
/// </summary>
internal readonly record struct ChainSection
{
    /// <summary>What the path may cover. It starts or ends exactly at a corner that is not open.</summary>
    public Window Window { get; init; }

    public bool IsOpenLeft { get; init; }

    public bool IsOpenRight { get; init; }

    public EndBonuses Bonuses { get; init; }

    /// <summary>Whether there is an N among the bases.</summary>
    public bool HasUnknown { get; init; }

    /// <summary>Where position 0 of the contig would lie among the staged bases.</summary>
    public int TargetOrigin { get; init; }

    /// <summary>The same for the read.</summary>
    public int QueryOrigin { get; init; }

    public int FirstAnchor { get; init; }

    public int AnchorCount { get; init; }
}

/// <summary>The path of a section: where it starts, and where its edits lie in a list that many paths share.</summary>
internal readonly record struct SectionPath(int TargetStart, int QueryStart, int FirstEdit, int EditCount)
{
    /// <summary>The score that realigning has added.</summary>
    public int Gain { get; init; }

    public ReadOnlySpan<Edit> In(EditScript script) => script.Edits.Span.Slice(FirstEdit, EditCount);
}
