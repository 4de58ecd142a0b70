using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Chaining;

/// <summary>
/// Estimates a chain's identity without aligning it. From some of its anchors it walks back along the read and the
/// reference until they differ: the fewer errors there are, the longer the walks.
/// </summary>
internal static class IdentityEstimate
{
    /// <summary>The most bases of one walk, and the fewest walks along a chain that has the anchors for them.</summary>
    private const int Sample = 64;

    [MethodImpl(Jit.Hot)]
    public static double Of(Chain chain, ReadOnlySpan<byte> read, PackedReference reference)
    {
        ReadOnlySpan<Anchor> anchors = chain.Anchors;
        Span<byte> targetSpace = stackalloc byte[Sample];
        Span<byte> querySpace = stackalloc byte[Sample];
        long matches = anchors[0].Span;
        long differences = 0;
        for (int n = anchors.Length - 1; n > 0; n -= Math.Clamp(anchors.Length / Sample, 1, Sample))
        {
            Anchor anchor = anchors[n];
            int length = Math.Min(Sample, anchor.Query - chain.Window.QueryStart);
            Span<byte> target = targetSpace[..length];
            Span<byte> query = querySpace[..length];
            reference.CopyAround(chain.Contig, anchor.Target - length, target, (byte)'N');
            if (chain.IsReverse)
            {
                Bases.ReverseComplement(read.Slice(read.Length - anchor.Query, length), query);
            }
            else
            {
                read.Slice(anchor.Query - length, length).CopyTo(query);
            }

            target.Reverse();
            query.Reverse();
            int walked = target.CommonPrefixLength(query);
            matches += walked;
            differences += walked < length ? 1 : 0;
        }

        return (double)matches / (matches + differences);
    }
}
