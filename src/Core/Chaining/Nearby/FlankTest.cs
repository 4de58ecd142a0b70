using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Tells a few true seeds from chance ones in a microsecond, by the edit distance of the bases on either side.
/// </summary>
internal sealed class FlankTest(PackedReference reference)
{
    /// <summary>The <see cref="Likeness"/> that one chance chain in a hundred reaches.</summary>
    public const int Promising = 6;

    /// <summary>
    /// The read bases that are compared, as many as a word has bits, and the contig bases that they may take.
    /// </summary>
    public const int Flank = 64;
    public const int TargetFlank = 80;

    /// <summary>
    /// The least edit distance between a query of up to 64 bases and any start of the target. It is Myers' method: a
    /// column of the matrix is two words, whose bits tell where the distance rises and where it falls.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Distance(ReadOnlySpan<byte> query, ReadOnlySpan<byte> target)
    {
        Span<ulong> places = [0, 0, 0, 0];
        for (int n = 0; n < query.Length; n++)
        {
            places[QuickCode.Of(query[n])] |= 1UL << n;
        }

        ulong rises = ulong.MaxValue;
        ulong falls = 0;
        int last = query.Length - 1;
        int distance = query.Length;
        int least = distance;
        foreach (byte letter in target)
        {
            ulong matches = places[QuickCode.Of(letter)] | falls;
            ulong same = (((matches & rises) + rises) ^ rises) | matches;
            ulong up = falls | ~(same | rises);
            ulong down = rises & same;
            distance += (int)((up >> last) & 1) - (int)((down >> last) & 1);
            least = Branchless.Min(least, distance);
            up = (up << 1) | 1;
            rises = (down << 1) | ~(same | up);
            falls = up & same;
        }

        return query.IsEmpty ? 0 : least;
    }

    /// <summary>
    /// How many edits fewer the flanks of the chain's middle anchor take than unrelated ones, which take about one
    /// for every two bases. What the chain scores beyond two seeds counts too.
    /// </summary>
    public int Likeness(Chain chain, ReadOnlySpan<byte> read)
    {
        (int before, int after) = Compare(chain, chain.Anchors[chain.Count / 2], read);
        return before + after + ((chain.Score - 32) / 4);
    }

    /// <summary>Whether the read plainly goes on along the chain's diagonal beyond one of its ends.</summary>
    public bool GoesOn(Chain chain, ReadOnlySpan<byte> read, bool isAfter)
    {
        (int before, int after) = Compare(chain, isAfter ? chain.Anchors[^1] : chain.Anchors[0], read);
        return (isAfter ? after : before) >= Flank / 3;
    }

    [MethodImpl(Jit.Hot)]
    private (int Before, int After) Compare(Chain chain, Anchor anchor, ReadOnlySpan<byte> read)
    {
        var query = new Interval(
            Math.Max(0, anchor.Query - Flank),
            Math.Min(read.Length, anchor.Query + Math.Min(anchor.Span, Flank) + Flank));
        Span<byte> own = stackalloc byte[3 * Flank];
        Span<byte> other = stackalloc byte[(2 * TargetFlank) + Flank];
        own = own[..query.Length];
        Strand.Copy(read, chain.IsReverse, query, own);
        reference.CopyAround(chain.Contig, anchor.Target - TargetFlank, other, (byte)'N');
        int before = anchor.Query - query.Start;
        int span = Math.Min(anchor.Span, Flank);
        own[..before].Reverse();
        other[..TargetFlank].Reverse();
        ReadOnlySpan<byte> ownAfter = own[(before + span)..];
        return (
            (before / 2) - Distance(own[..before], other[..TargetFlank]),
            (ownAfter.Length / 2) - Distance(ownAfter, other.Slice(TargetFlank + span, TargetFlank)));
    }
}
