namespace Syncmers.Theory;

/// <summary>Picks the formula for a scheme in the forward-strand model, or simulates where there is none.</summary>
internal static class SchemeTheory
{
    public const string ForwardModel = "forward-strand model";

    // Below this, the differences between neighbouring values of a spread drown in rounding.
    private const double LeastDensity = 1e-9;

    /// <summary>The exact metrics, or null if no formula gives them.</summary>
    public static SchemeMetrics? Exact(SelectionScheme scheme, double rate)
    {
        // A minimizer's flanks matter only once they can change.
        bool isMinimizer = scheme.Kind == SchemeKind.Minimizer;
        if ((isMinimizer && rate > 0) || SpreadOf(scheme, rate) is not { } curve)
        {
            return null;
        }

        SchemeMetrics metrics = ModelOf(curve, scheme.K, rate).ToMetrics(scheme, "Exact", ForwardModel);
        metrics.MinimizerUpperBound = isMinimizer ? metrics.Conservation : null;
        return metrics;
    }

    public static GapModel ModelOf(SpreadCurve curve, int k, double rate) =>
        curve.Density >= LeastDensity && Math.Pow(1 - rate, 2 * k) > 1e-250
            ? new GapModel(curve, k, rate)
            : throw new SyncmersException("TooFewSeeds", "Too few k-mers would be conserved to work anything out; lower the compression or the mutation rate.");

    /// <summary>Adds theorem 7's bound to the simulation of a random minimizer.</summary>
    /// <param name="metrics">The simulation's result.</param>
    /// <param name="scheme">Its scheme; any but a random minimizer is left alone.</param>
    /// <param name="preferTheory">Whether the exact spread also replaces the sampled one.</param>
    public static void AddMinimizerTheory(SchemeMetrics metrics, SelectionScheme scheme, bool preferTheory)
    {
        if (scheme.Kind != SchemeKind.Minimizer || SpreadOf(scheme, 0) is not { } curve)
        {
            return;
        }

        double[] spread = curve.Spread(scheme.K);
        metrics.MinimizerUpperBound = CleanRuns.Conservation(spread, metrics.MutationRate);
        if (preferTheory)
        {
            metrics.Spread = new(spread);
            metrics.Compression = (scheme.W + 1) / 2.0;
            metrics.ConservationUpperBound = CleanRuns.UpperBound(scheme.K, curve.Density, metrics.MutationRate);
        }
    }

    /// <summary>Shaw and Yu's theorem 7 in closed form: the distances between random minimizers are uniform from 1 to w.</summary>
    public static SpreadCurve MinimizerSpread(int w) => SpreadCurve.Tabulate(w, (a, _) => (double)(w - a) * (w - a + 1) / w / (w + 1));

    private static SpreadCurve? SpreadOf(SelectionScheme scheme, double rate)
    {
        bool isRanked = scheme.Kind is not (SchemeKind.Words or SchemeKind.Abn);
        if (scheme.Hpc || scheme.Circular || scheme.Window > 0 || (isRanked && scheme.Order == KmerOrder.Lex))
        {
            return null;
        }

        double kept = 1 / scheme.Downsample;
        return scheme.Kind switch
        {
            _ when scheme.IsSyncmer => SyncmerSpread.Forward(scheme.SmerCount, [.. scheme.Positions], kept, GapModel.Horizon(scheme.K, rate)),
            SchemeKind.Mincode or SchemeKind.Modulo => new SpreadCurve([1, 1 - (kept / scheme.C)]),
            SchemeKind.Abn => WordSpread.OfAbnWords(scheme.N, kept),
            SchemeKind.Words => WordSpread.Of(scheme.Words, kept),
            SchemeKind.Minimizer when kept == 1 => MinimizerSpread(scheme.W),
            _ => null,
        };
    }
}
