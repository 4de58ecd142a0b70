using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Chaining;

/// <summary>
/// Tells the true ones among weak chains from those that chance made. A quick test of their flanks picks the most
/// promising, and a local search around each of those decides.
/// </summary>
internal sealed class WeakChainChecker(
    ChainPool pool, LocalChainer local, FlankTest flanks, ChainCosts costs, MapTrace? trace)
{
    private readonly List<Chain> weak = [];

    // The number of each promising chain, with its likeness, negated, above it.
    private readonly Buffer<long> promising = new();
    private readonly List<Chain> confirmed = [];

    /// <summary>
    /// Takes the weak chains in a stretch out of the running, and lists what local searches make of the true ones.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Check(ReadOnlySpan<byte> read, Interval stretch, List<Chain> found)
    {
        pool.TakeWeak(stretch, weak);
        promising.Clear();
        for (int n = 0; n < Math.Min(weak.Count, ChainingSettings.MaxChains); n++)
        {
            int likeness = flanks.Likeness(weak[n], read);
            if (likeness >= FlankTest.Promising)
            {
                promising.Add(((long)-likeness << 32) | (uint)n);
            }
        }

        promising.Span.Sort();
        confirmed.Clear();
        foreach (long entry in promising.Span[..Math.Min(MaxConfirmations, promising.Count)])
        {
            Chain chain = weak[(int)entry];
            if (Confirm(chain, read, stretch) is { } better)
            {
                found.Add(better);
                confirmed.Add(chain);
                trace?.Note(MappingStep.SearchNearby, better, TraceOutcome.Kept, $"Short seeds bear a weak chain out.");
            }
        }

        confirmed.ForEach(chain => weak.Remove(chain));
        pool.Dismiss(weak);
        trace?.Note(
            MappingStep.SearchNearby,
            weak,
            TraceOutcome.Dropped,
            $"It is weak, and the bases around it match too poorly.");
    }

    /// <summary>Chains the surroundings of a weak chain afresh. Returns null if they do not bear it out.</summary>
    private Chain? Confirm(Chain chain, ReadOnlySpan<byte> read, Interval stretch)
    {
        Window own = chain.Window;
        Interval allowed = stretch.Mirrored(chain.IsReverse, read.Length);
        int before = Math.Clamp(own.QueryStart - allowed.Start, 0, Flank);
        int after = Math.Clamp(allowed.End - own.QueryEnd, 0, Flank);

        // Exons are short, so in RNA less is asked, and the neighbouring ones are sought too.
        int minScore = costs.IsRna ? MinLocalScore : ConfirmedScore;
        int introns = Math.Min(costs.MaxIntron, DeletionReach);
        var window = new Window(
            own.TargetStart - Window.TargetReach(before) - introns,
            own.TargetEnd + Window.TargetReach(after) + introns,
            own.QueryStart - before,
            own.QueryEnd + after);
        return local.Search(chain, read, window, bothStrands: false) is [Chain best, ..] && best.Score >= minScore
            ? best.AsLocal(chain.Evidence)
            : null;
    }
}
