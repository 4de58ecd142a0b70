using Syncmers.Chaining;

namespace Syncmers.Mapping;

/// <summary>A record that may be reported, with what is needed to rank it.</summary>
/// <param name="Support">What placements are ranked by: the alignment's support, or the chain's score.</param>
internal sealed record Placement(ReadAlignment Record, Chain Chain, int Support, int Order)
{
    public Interval OnRead => new(Record.ReadStart, Record.ReadEnd);

    /// <summary>The best support among the other placements of the same bases.</summary>
    public int RivalSupport { get; set; }

    /// <summary>The best evidence among their chains.</summary>
    public int AlignedRivalEvidence { get; set; }

    /// <summary>How many other placements come very close.</summary>
    public int CloseRivals { get; set; }
}
