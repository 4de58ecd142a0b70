using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Comparison;

/// <summary>The ungapped segments that one scheme's seeds find between two genomes, on both strands.</summary>
internal sealed class GenomeAlignment
{
    private readonly JoinedGenome reference;
    private readonly JoinedGenome query;
    private readonly JoinedGenome reversedQuery;
    private readonly SelectionScheme scheme;
    private readonly List<UngappedAlignment> segments = [];

    /// <param name="reference">The genome whose seeds are indexed.</param>
    /// <param name="query">The genome whose two strands are looked up.</param>
    /// <param name="scheme">Any scheme: each strand is seeded on its own, so it need not be strand-symmetric.</param>
    /// <param name="advance">Told of each further lot of the <see cref="WorkFor"/> bases. It may throw to stop the work.</param>
    public GenomeAlignment(JoinedGenome reference, JoinedGenome query, SelectionScheme scheme, Action<int> advance)
    {
        this.reference = reference;
        this.query = query;
        this.scheme = scheme;
        reversedQuery = query.ReverseComplement();
        var selector = new SeedSelector(scheme, Machine.BestWidth);
        var places = new SeedPlaces(reference, selector, advance);
        new SegmentSearch(reference, places, query, isReverse: false, segments).Run(selector, advance);
        new SegmentSearch(reference, places, reversedQuery, isReverse: true, segments).Run(selector, advance);
    }

    public static long WorkFor(JoinedGenome reference, JoinedGenome query) => reference.Length + (2L * query.Length);

    /// <summary>In the order of the reference.</summary>
    public IEnumerable<GenomeSegment> Segments()
    {
        segments.Sort(ByPlace);
        foreach (UngappedAlignment segment in segments)
        {
            (Contig referenceContig, int referenceStart) = reference.Locate(segment.ReferenceStart);
            (Contig queryContig, int queryStart) = query.Locate(segment.IsReverse ? query.Length - segment.QueryEnd : segment.QueryStart);
            yield return new GenomeSegment(scheme, referenceContig, queryContig)
            {
                ReferenceStart = referenceStart,
                DifferenceStart = queryStart,
                Strand = segment.IsReverse ? '-' : '+',
                Length = segment.Length,
                MatchCount = segment.MatchCount,
                Score = segment.Score,
            };
        }
    }

    /// <summary>Each base counts once, with the best segment that holds it, so that copies of a repeat do not lower the identity.</summary>
    public GenomeComparison Summarize()
    {
        segments.Sort((one, other) => one.Score != other.Score ? other.Score - one.Score : ByPlace(one, other));
        bool[] referenceTaken = new bool[reference.Length];
        bool[] queryTaken = new bool[query.Length];
        long matches = 0;
        foreach (UngappedAlignment segment in segments)
        {
            matches += Claim(segment, referenceTaken, queryTaken);
        }

        long referenceAligned = referenceTaken.AsSpan().Count(true);
        long queryAligned = queryTaken.AsSpan().Count(true);
        return new GenomeComparison(reference.Path, query.Path, scheme)
        {
            Identity = segments.Count > 0 ? (double)matches / (referenceAligned + queryAligned) : null,
            SegmentCount = segments.Count,
            ReferenceLength = reference.BaseCount,
            ReferenceAlignedBaseCount = referenceAligned,
            DifferenceLength = query.BaseCount,
            DifferenceAlignedBaseCount = queryAligned,
        };
    }

    private static int ByPlace(UngappedAlignment one, UngappedAlignment other) =>
        one.ReferenceStart != other.ReferenceStart ? one.ReferenceStart - other.ReferenceStart
        : one.IsReverse != other.IsReverse ? one.IsReverse.CompareTo(other.IsReverse)
        : one.QueryStart - other.QueryStart;

    /// <summary>Takes a segment's bases in both genomes, and counts those that were free and match.</summary>
    [MethodImpl(Jit.Hot)]
    private long Claim(UngappedAlignment segment, bool[] referenceTaken, bool[] queryTaken)
    {
        ReadOnlySpan<byte> referenceBases = reference.Bases;
        ReadOnlySpan<byte> queryBases = (segment.IsReverse ? reversedQuery : query).Bases;
        long matches = 0;
        for (int r = segment.ReferenceStart, q = segment.QueryStart; q < segment.QueryEnd; r++, q++)
        {
            int forward = segment.IsReverse ? queryBases.Length - 1 - q : q;
            if (UngappedAlignment.Matches(referenceBases[r], queryBases[q]))
            {
                matches += (referenceTaken[r] ? 0 : 1) + (queryTaken[forward] ? 0 : 1);
            }

            referenceTaken[r] = queryTaken[forward] = true;
        }

        return matches;
    }
}
