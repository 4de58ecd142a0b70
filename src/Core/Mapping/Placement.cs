using Syncmers.Chaining;
using Syncmers.Seeding;
using Syncmers.Selection;

namespace Syncmers.Mapping;

/// <summary>A record that may be reported, with what is needed to rank it.</summary>
/// <param name="Support">What placements are ranked by: the alignment's support, or the chain's score.</param>
internal sealed record Placement(ReadAlignment Record, Chain Chain, int Support)
{
    public Interval OnRead => new(Record.ReadStart, Record.ReadEnd);

    /// <summary>
    /// Decides between placements of equal support. It is a hash of the place and of the read's bases, so that
    /// identical copies share their reads evenly, and the same read always goes the same way.
    /// </summary>
    public long Lot
    {
        get
        {
            ReadOnlySpan<byte> bases = Record.Read.Bases.Span;
            ulong seed = (ulong)bases.Length;
            foreach (byte letter in bases.Slice(bases.Length / 2, Math.Min(bases.Length / 2, 64)))
            {
                seed = (seed * 31) + letter;
            }

            ulong place = ((ulong)Record.TargetId << 32) | (uint)Record.TargetStart;
            return (long)KmerHash.Of(KmerHash.Of(seed) ^ KmerHash.Of(place));
        }
    }

    /// <summary>Whether the origin of a circular contig cut this off a longer part.</summary>
    public bool IsLesserPart { get; set; }

    /// <summary>The best support among the other placements of the same bases.</summary>
    public int RivalSupport { get; set; }

    /// <summary>The best evidence among their chains.</summary>
    public int AlignedRivalEvidence { get; set; }

    /// <summary>How many other placements come very close.</summary>
    public int CloseRivals { get; set; }
}
