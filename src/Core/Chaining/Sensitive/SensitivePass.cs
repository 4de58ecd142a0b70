using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>
/// GraphMap's way to a chain, for stretches of a read in which too few syncmers survive: gapped seeds vote for
/// regions, the k-mer graph gives anchors in each, and LCSk and an L1 fit keep those that line up.
/// </summary>
internal sealed unsafe class SensitivePass(SyncmerIndex index, Buffer<Anchor> anchors)
{
    public const int MinStretch = 400;

    private const int MinVotes = 4;
    private const int RegionsPerPiece = 3;
    private const int MinCovered = 45;

    /// <summary>The evidence in each vote that a region has beyond twice those of the best that is not tried.</summary>
    private const int EvidencePerVote = 3;

    private readonly PackedReference reference = index.Reference;
    private readonly KmerGraph graph = new();
    private readonly Buffer<byte> otherStrand = new();
    private readonly Buffer<byte> target = new();
    private readonly List<Region> regions = [];
    private readonly List<GraphWalk> walks = [];
    private HoughVoter? voter;

    /// <summary>Appends chains for a stretch of the read.</summary>
    public void Search(ReadOnlySpan<byte> read, Interval stretch, List<Chain> chains, CancellationToken cancellation)
    {
        otherStrand.Reset(read.Length);
        Bases.ReverseComplement(read[stretch.Start..stretch.End], otherStrand.Span[(read.Length - stretch.End)..]);
        int pieces = (stretch.Length + HoughVoter.MaxStretch - 1) / HoughVoter.MaxStretch;
        for (long n = 0; n < pieces; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            voter ??= new HoughVoter(GappedIndexes.For(index, cancellation), reference.TotalLength);
            var piece = new Interval(stretch.Start + (int)(n * stretch.Length / pieces), stretch.Start + (int)((n + 1) * stretch.Length / pieces));
            regions.Clear();
            voter.Vote(read, false, piece, MinVotes, regions);
            voter.Vote(otherStrand.Span, true, piece.Mirrored(true, read.Length), MinVotes, regions);
            regions.Sort((a, b) => a.Votes != b.Votes ? b.Votes - a.Votes : a.Diagonal.CompareTo(b.Diagonal));
            int background = regions.Count > RegionsPerPiece ? regions[RegionsPerPiece].Votes : MinVotes - 1;
            foreach (Region region in regions.Take(RegionsPerPiece))
            {
                int evidence = EvidencePerVote * (region.Votes - (2 * background));
                if (ChainIn(region, region.IsReverse ? otherStrand.Span : read, voter.BinWidth, evidence) is { } chain)
                {
                    chains.Add(chain);
                }
            }
        }
    }

    private Chain? ChainIn(Region region, ReadOnlySpan<byte> strand, int reach, int evidence)
    {
        Interval query = region.Query;
        long middle = Math.Clamp(region.Diagonal + query.Start + (query.Length / 2), 0, reference.TotalLength - 1);
        int contig = reference.ContigAt(middle);
        long origin = reference.StartOf(contig);
        long expected = region.Diagonal + query.Start - origin;
        int start = (int)Math.Max(0, expected - reach);
        int end = (int)Math.Min(reference.Contigs[contig].Length, expected + query.Length + reach);
        if (end <= start)
        {
            return null;
        }

        target.Reset(end - start);
        reference.CopyTo(origin + start, target.Span);
        walks.Clear();
        graph.Walk(target.Span, strand.Slice(query.Start, query.Length), (int)(expected - start - reach), (int)(expected - start + reach), walks);
        List<GraphWalk> kept = WalkFilter.LongestCommonSubsequence(walks);
        WalkFilter.DropOutliers(kept);
        int covered = WalkFilter.Covered(kept);
        if (covered < MinCovered)
        {
            return null;
        }

        int sum = 0;
        foreach (GraphWalk walk in kept)
        {
            anchors.Add(new Anchor(start + walk.Core.Target, query.Start + walk.Core.Query, walk.Core.Span, sum += walk.Covered));
        }

        return new Chain(anchors, anchors.Count - kept.Count, kept.Count, contig, region.IsReverse, covered)
        {
            Evidence = Math.Clamp(evidence, 0, covered),
        };
    }
}
