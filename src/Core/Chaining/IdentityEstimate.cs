using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// Estimates a chain's identity without aligning it, from the edit distance of the bases before some anchors.
/// </summary>
internal static class IdentityEstimate
{
    /// <summary>
    /// The samples along a chain that is long enough. A longer one still gets a sample in every so many flanks.
    /// </summary>
    private const int Samples = 24;

    [MethodImpl(Jit.Hot)]
    public static double Of(Chain chain, ReadOnlySpan<byte> read, PackedReference reference)
    {
        const int Flank = FlankTest.Flank;
        ReadOnlySpan<Anchor> anchors = chain.Anchors;
        Span<byte> target = stackalloc byte[FlankTest.TargetFlank];
        Span<byte> querySpace = stackalloc byte[Flank];
        int spacing = Math.Clamp(chain.Window.QueryLength / Samples, Flank, Samples * Flank);
        long bases = anchors[0].Span;
        long edits = 0;

        // A sample reaches back neither into the last one, nor over a long gap or an intron.
        int earliest = anchors[0].Query;
        int due = earliest + Flank;
        for (int n = 1; n < anchors.Length; n++)
        {
            Anchor anchor = anchors[n];
            if (Math.Abs(anchor.Diagonal - anchors[n - 1].Diagonal) > FlankTest.TargetFlank - Flank)
            {
                earliest = anchor.Query;
            }
            else if (anchor.Query >= due || n == anchors.Length - 1)
            {
                Span<byte> query = querySpace[..Math.Min(Flank, anchor.Query - earliest)];
                Strand.Copy(read, chain.IsReverse, new(anchor.Query - query.Length, anchor.Query), query);
                reference.CopyAround(chain.Contig, anchor.Target - target.Length, target, (byte)'N');
                query.Reverse();
                target.Reverse();
                bases += query.Length;
                edits += FlankTest.Distance(query, target);
                (earliest, due) = (anchor.Query, anchor.Query + spacing);
            }
        }

        return 1 - ((double)edits / bases);
    }
}
