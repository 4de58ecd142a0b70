using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// Takes a read to the chains worth aligning: by the index first, and then by local searches in what that leaves
/// unexplained. Every read gets the cheap steps. Each dearer one runs only where it is needed, and within a budget.
/// </summary>
internal sealed class ChainFinder
{
    private readonly MapperOptions options;
    private readonly MapTrace? trace;
    private readonly ReadSeeds seeds;
    private readonly Chainer chainer;
    private readonly ChainPool pool;
    private readonly SeedSearch indexSearch;
    private readonly LocalChainer local;
    private readonly NearbySearch nearbySearch;
    private readonly SensitivePass? sensitive;

    public ChainFinder(SyncmerIndex index, MapperOptions options, MapTrace? trace = null)
    {
        this.options = options;
        this.trace = trace;
        ChainCosts costs = options.Preset.ChainCosts;
        seeds = new ReadSeeds(index, options.Width);
        chainer = new Chainer(index.Reference, costs, index.Scheme.K);
        var joiner = new ChainJoiner(index.Reference.Contigs, costs, chainer.Anchors);
        var divider = new ReadDivider(costs, options.EndToEnd, trace);
        pool = new ChainPool(chainer, joiner, divider, new Shortlist(options.MaxRivals, costs.IsRna, trace), trace);
        indexSearch = new SeedSearch(index, options, seeds, chainer, pool, trace);
        local = new LocalChainer(index.Reference, costs, chainer, joiner);
        nearbySearch = new NearbySearch(index, options, pool, local, trace);
        sensitive = options.Sensitive ? new SensitivePass(index, chainer.Anchors) : null;
    }

    /// <summary>The anchors of the result's chains last until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public SearchResult Find(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        Explanation explanation = indexSearch.Run(read, cancellation);
        explanation = nearbySearch.Run(read, seeds.Skipped, explanation, cancellation);
        if (sensitive is not null)
        {
            SearchWithGappedSeeds(sensitive, read, explanation, cancellation);
        }

        if (HasRoomForWeakChains(explanation))
        {
            explanation = pool.Explain(options.Preset.MinChainScore);
        }

        if (!options.Align)
        {
            explanation = TieBreaker.Rescore(explanation, options.MaxRivals, read, local);
        }

        if (seeds.IsTruncated)
        {
            // Some copies were never looked at, and any of them may be as good.
            Candidate[] candidates = [.. explanation.Candidates];
            explanation = explanation.With([.. candidates.Select(one => one with { RivalEvidence = one.Chain.Evidence })]);
        }

        return new SearchResult(explanation, WhyUnmapped(explanation), seeds.SkippedLength(indexSearch.Stride));
    }

    /// <summary>Searches a stretch of a read as if it were a read of its own.</summary>
    public QuerySegment FindIn(ReadOnlySpan<byte> read, Interval stretch, CancellationToken cancellation)
    {
        trace?.Enter(stretch);
        SearchResult result = Find(read[stretch.Start..stretch.End], cancellation);
        trace?.Enter(new(0, read.Length));
        return new QuerySegment(stretch, result, pool.Chains);
    }

    /// <summary>Like <see cref="Find"/>, by joining what was found in the segments of a very long read.</summary>
    public SearchResult Combine(int readLength, QuerySegment[] segments)
    {
        pool.Start(readLength);
        foreach (QuerySegment segment in segments)
        {
            pool.Add(segment.ChainsOnWholeRead(chainer.Anchors, readLength));
        }

        Explanation explanation = pool.Explain(options.Preset.MinChainScore);
        UnmappedReason reason = explanation.PartCount > 0 ? UnmappedReason.LowScore : segments.Max(one => one.Reason);
        return new SearchResult(explanation, reason, segments.Sum(segment => segment.RepeatLength));
    }

    /// <summary>So far only strong chains could be parts. That is final if one of them explains the whole read.</summary>
    private static bool HasRoomForWeakChains(Explanation explanation) =>
        explanation.PartCount != 1
        || explanation.UnexplainedBefore(0).Length >= NearbySettings.MinStretch
        || explanation.UnexplainedBefore(1).Length >= NearbySettings.MinStretch;

    private void SearchWithGappedSeeds(
        SensitivePass pass, ReadOnlySpan<byte> read, Explanation explanation, CancellationToken cancellation)
    {
        List<Chain> found = [];
        for (int part = 0; part <= explanation.PartCount; part++)
        {
            Interval stretch = explanation.UnexplainedBefore(part);
            if (stretch.Length >= Math.Min(SensitivePass.MinStretch, read.Length))
            {
                pass.Search(read, stretch, found, cancellation);
            }
        }

        trace?.Note(MappingStep.Chain, found, TraceOutcome.Kept, $"Gapped seeds find it.");
        pool.Add(found);
    }

    private UnmappedReason WhyUnmapped(Explanation explanation)
    {
        bool areMostFrequent = 2 * seeds.Skipped.Length > seeds.FoundCount && 2 * seeds.FoundCount > seeds.SelectedCount;
        return explanation.PartCount > 0 ? UnmappedReason.LowScore
            : seeds.SelectedCount == 0 ? UnmappedReason.TooShort
            : seeds.FoundCount == 0 ? UnmappedReason.NoSeedHits
            : areMostFrequent ? UnmappedReason.Repetitive
            : UnmappedReason.NoChain;
    }
}
