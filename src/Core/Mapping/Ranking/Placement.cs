using Syncmers.Chaining;
using Syncmers.Seeding;
using Syncmers.Selection;

namespace Syncmers.Mapping;

/// <summary>A record that may be reported, with what is needed to rank it.</summary>
/// <param name="support">What placements are ranked by: the alignment's support, or the chain's score.</param>
internal sealed class Placement(ReadAlignment record, Candidate candidate, int support)
{
    /// <summary>The read bases in each step of a <see cref="Profile"/>, as a power of two.</summary>
    public const int ProfileBits = 7;

    private long? lot;

    public ReadAlignment Record => record;

    public Chain Chain => candidate.Chain;

    public Candidate Candidate => candidate;

    public int Support => support;

    public Interval OnRead => new(record.ReadStart, record.ReadEnd);

    /// <summary>
    /// Decides between placements of equal support. It is a hash of the place and of the read's bases, so that
    /// identical copies share their reads evenly, and the same read always goes the same way.
    /// </summary>
    public long Lot => lot ??= DrawLot();

    /// <summary>The summed score of its introns. Of two copies of a gene with equal support, the one with likelier introns goes first.</summary>
    public int IntronScore { get; init; }

    /// <summary>Whether the origin of a circular contig cut this off a longer part.</summary>
    public bool IsLesserPart { get; set; }

    /// <summary>What the differences cost in each step along the read, from the step of its start on. Empty if it has no rival.</summary>
    public ReadOnlyMemory<int> Profile { get; init; }

    /// <summary>The odds that one of the other placements of the same bases is the true one.</summary>
    public double RivalOdds { get; set; }

    /// <summary>The mapping quality that its seeds allow, or those of a neighbour that it continues.</summary>
    public double SeedQuality { get; set; }

    private long DrawLot()
    {
        ReadOnlySpan<byte> bases = record.Read.Bases.Span;
        ulong seed = (ulong)bases.Length;
        foreach (byte letter in bases.Slice(bases.Length / 2, Math.Min(bases.Length / 2, 64)))
        {
            seed = (seed * 31) + letter;
        }

        ulong place = ((ulong)record.TargetId << 32) | (uint)record.TargetStart;
        return (long)KmerHash.Of(KmerHash.Of(seed) ^ KmerHash.Of(place));
    }
}
