using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Mapping;

/// <summary>
/// Searches for what the index left unexplained, in the few places where it is likely: in the holes of the
/// candidates, beyond the ends of the parts, and around weak chains.
/// </summary>
internal sealed class NearbySearch
{
    private readonly ChainPool pool;
    private readonly ChainPatcher patcher;
    private readonly HoleFiller filler;
    private readonly ContinuationFinder continuations;
    private readonly WeakChainChecker weakChains;
    private readonly FlankTest flanks;
    private readonly int maxRivals;
    private readonly int minCheckedStretch;
    private readonly MapTrace? trace;
    private readonly List<Chain> found = [];
    private readonly HashSet<Interval> searched = [];

    public NearbySearch(SyncmerIndex index, MapperOptions options, ChainPool pool, LocalChainer local, MapTrace? trace)
    {
        this.pool = pool;
        this.trace = trace;
        maxRivals = options.MaxRivals;

        // Introns scatter the seeds of a fusion's short partner, so that none of its chains is strong.
        minCheckedStretch = options.Preset.IsRna ? MinStretch : 2 * ConfirmedScore;
        flanks = new FlankTest(index.Reference);
        patcher = new ChainPatcher(index, trace);
        filler = new HoleFiller(local, trace);
        continuations = new ContinuationFinder(local, options.Preset.ChainCosts);
        weakChains = new WeakChainChecker(pool, local, flanks, options.Preset.ChainCosts, trace);
    }

    /// <param name="skipped">The read's seeds that were too frequent to be chained.</param>
    [MethodImpl(Jit.Hot)]
    public Explanation Run(
        ReadOnlySpan<byte> read,
        ReadOnlySpan<FoundSeed> skipped,
        Explanation explanation,
        CancellationToken cancellation)
    {
        searched.Clear();
        for (int round = 0; round < MaxRounds; round++)
        {
            found.Clear();
            explanation = Complete(read, skipped, explanation, cancellation);
            for (int part = 0; part <= explanation.PartCount; part++)
            {
                cancellation.ThrowIfCancellationRequested();
                SearchBefore(part, explanation, read);
            }

            if (found.Count == 0)
            {
                break;
            }

            pool.Add(found);
            explanation = pool.Explain(ChainingSettings.StrongScore);
        }

        return explanation;
    }

    /// <summary>Carries each candidate through its repeats and its holes.</summary>
    [MethodImpl(Jit.Hot)]
    private Explanation Complete(
        ReadOnlySpan<byte> read,
        ReadOnlySpan<FoundSeed> skipped,
        Explanation explanation,
        CancellationToken cancellation)
    {
        Candidate[] candidates = [.. explanation.Candidates];
        foreach (ref Candidate candidate in candidates.AsSpan())
        {
            Chain chain = candidate.Chain;
            if (!chain.IsComplete)
            {
                chain = patcher.Patch(chain, skipped, read.Length);
                chain = filler.Fill(chain, read, found, cancellation);
            }

            chain = chain.AsComplete();
            pool.Replace(candidate.Chain, chain);
            candidate = candidate with { Chain = chain };
        }

        return explanation.With(candidates);
    }

    /// <summary>
    /// Looks for the stretch before a part: next to the parts on either side, and else at its weak chains.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SearchBefore(int part, Explanation explanation, ReadOnlySpan<byte> read)
    {
        Interval stretch = explanation.UnexplainedBefore(part);
        if (stretch.Length < MinStretch || !searched.Add(stretch))
        {
            return;
        }

        bool isContinued = (part > 0 && Continue(part - 1, explanation, read, stretch))
            || (part < explanation.PartCount && Continue(part, explanation, read, stretch));

        // A shorter stretch has no room for the proof that a weak chain needs, so its chains stand as they are.
        if (!isContinued && stretch.Length >= minCheckedStretch)
        {
            weakChains.Check(read, stretch, found);
        }
    }

    /// <summary>
    /// Whether a part's leader goes on in a stretch. If a search shows that, its rivals get the same chance.
    /// </summary>
    private bool Continue(int part, Explanation explanation, ReadOnlySpan<byte> read, Interval stretch)
    {
        Chain leader = explanation.Leader(part).Chain;
        bool isAfter = ContinuationFinder.IsAfter(leader, stretch, read.Length);
        if (stretch.Length < ShortStretch && flanks.GoesOn(leader, read, isAfter))
        {
            // The extension will get there.
            return true;
        }

        if (continuations.Find(leader, read, stretch) is not { } next)
        {
            return false;
        }

        Keep(next);
        Interval numbers = explanation.CandidatesOf(part);
        int rivals = Math.Min(numbers.Length - 1, maxRivals);
        foreach (Candidate rival in explanation.Candidates.Slice(numbers.Start + 1, rivals))
        {
            if (continuations.Find(rival.Chain, read, stretch) is { } other && other.Window != next.Window)
            {
                Keep(other);
            }
        }

        return true;
    }

    private void Keep(Chain continuation)
    {
        found.Add(continuation);
        trace?.Note(
            MappingStep.SearchNearby, continuation, TraceOutcome.Kept, $"Short seeds find it next to a candidate.");
    }
}
