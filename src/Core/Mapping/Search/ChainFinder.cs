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
        if (options.Preset.Splicing?.Known is { } known)
        {
            costs = costs with { LongestKnownIntron = known.Longest, IsKnownIntron = known.Fills };
        }

        seeds = new ReadSeeds(index, options.Width) { MaxHits = options.MaxOccurrences ?? int.MaxValue };
        bool hasFilter = options.OnlyStrand is not null || options.SkipSelf || options.OncePerPair;
        chainer = new Chainer(index.Reference, costs, index.Scheme.K)
        {
            Filter = hasFilter ? new(index.Reference, options.OnlyStrand, options.SkipSelf, options.OncePerPair) : null,
        };
        var joiner = new ChainJoiner(index.Reference.Contigs, costs, chainer.Anchors);
        var divider = new ReadDivider(options.EndToEnd, trace, costs.IsRna);
        var shortlist = new Shortlist(options.MaxRivals, options.RivalShare, trace);
        pool = new ChainPool(chainer, joiner, divider, shortlist, trace);
        indexSearch = new SeedSearch(index, options, seeds, chainer, pool, trace);
        local = new LocalChainer(index.Reference, costs, chainer, joiner);
        nearbySearch = new NearbySearch(index, options, pool, local, trace);
        sensitive = options.Sensitive ? new SensitivePass(index, chainer.Anchors) : null;
    }

    /// <summary>
    /// Searches a stretch of a read as if it were a read of its own. The anchors last until the next call.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public SearchResult Find(SequenceRecord record, Interval stretch, CancellationToken cancellation)
    {
        ReadOnlySpan<byte> read = record.Bases.Span[stretch.Start..stretch.End];
        trace?.Enter(stretch);
        chainer.Filter?.Start(record, stretch);
        Explanation explanation = indexSearch.Run(read, cancellation);
        if (!options.AllChains)
        {
            explanation = nearbySearch.Run(read, seeds.Skipped, explanation, cancellation);
        }

        if (sensitive is not null)
        {
            SearchWithGappedSeeds(sensitive, read, explanation, cancellation);
        }

        if (options.LimitsChains || options.AllChains || HasRoomForWeakChains(explanation))
        {
            explanation = ExplainFinally();
        }

        if (!options.Align)
        {
            explanation = TieBreaker.Rescore(explanation, options.MaxRivals, read, local);
        }

        if (seeds.IsTruncated)
        {
            // Some copies were never looked at, and any of them may be as good.
            Candidate[] candidates = [.. explanation.Candidates];
            explanation =
                explanation.With([.. candidates.Select(one => one with { RivalEvidence = one.Chain.Evidence })]);
        }

        return new SearchResult(explanation, WhyUnmapped(explanation), seeds.SkippedLength(indexSearch.Stride));
    }

    public QuerySegment FindSegment(SequenceRecord read, Interval segment, CancellationToken cancellation) =>
        new(segment, Find(read, segment, cancellation), pool.Chains);

    /// <summary>Like <see cref="Find"/>, by joining what was found in the segments of a very long stretch.</summary>
    public SearchResult Combine(Interval stretch, QuerySegment[] segments)
    {
        trace?.Enter(stretch);
        pool.Start(stretch.Length);
        foreach (QuerySegment segment in segments)
        {
            pool.Add(segment.ChainsAlong(stretch, chainer.Anchors));
        }

        Explanation explanation = ExplainFinally();
        UnmappedReason reason = explanation.PartCount > 0 ? UnmappedReason.LowScore : segments.Max(one => one.Reason);
        return new SearchResult(explanation, reason, segments.Sum(segment => segment.RepeatLength));
    }

    /// <summary>
    /// So far only strong chains could be parts. That is final if one of them explains the whole read.
    /// </summary>
    private static bool HasRoomForWeakChains(Explanation explanation) =>
        explanation.PartCount != 1
        || explanation.UnexplainedBefore(0).Length >= NearbySettings.MinStretch
        || explanation.UnexplainedBefore(1).Length >= NearbySettings.MinStretch;

    /// <summary>The last explanation, in which weak chains may be parts too.</summary>
    private Explanation ExplainFinally()
    {
        int minScore = options.MinChainScore ?? options.Preset.MinChainScore;
        if (options.LimitsChains || options.AllChains)
        {
            pool.DropWeakerThan(minScore, options.MinSeedCount);
        }

        return options.AllChains ? pool.ListAll() : pool.Explain(minScore);
    }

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

        found.RemoveAll(chain => chainer.Filter?.Allows(chain) == false);
        trace?.Note(MappingStep.Chain, found, TraceOutcome.Kept, $"Gapped seeds find it.");
        pool.Add(found);
    }

    private UnmappedReason WhyUnmapped(Explanation explanation)
    {
        bool areMostFrequent =
            2 * seeds.Skipped.Length > seeds.FoundCount && 2 * seeds.FoundCount > seeds.SelectedCount;
        return explanation.PartCount > 0 ? UnmappedReason.LowScore
            : seeds.SelectedCount == 0 ? UnmappedReason.TooShort
            : seeds.FoundCount == 0 ? UnmappedReason.NoSeedHits
            : areMostFrequent ? UnmappedReason.Repetitive
            : UnmappedReason.NoChain;
    }
}
