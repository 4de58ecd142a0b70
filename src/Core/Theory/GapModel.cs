using System.Numerics.Tensors;

namespace Syncmers.Theory;

/// <summary>
/// The gaps between the conserved k-mers of a context-free scheme, exactly.
/// </summary>
/// <remarks>
/// Substitutions at rate θ cut a sequence into independent clean runs. Let A(r) be the chance that r bases are clean
/// and hold no selected k-mer, and G(r) the chance that they are clean and the first selected k-mer ends with them.
/// The first conserved k-mer then ends with base m with chance F(m) = G(m) + θ Σ A(r) F(m − 1 − r), and m bases hold
/// none with chance M(m) = 1 − F(1) − … − F(m). Working with F keeps every term positive, so the figures stay
/// accurate when conserved k-mers are very rare.
/// </remarks>
internal sealed class GapModel
{
    // The distance distribution is listed until this share of the distances is left.
    private const double UnlistedShare = 1e-7;

    private readonly SpreadCurve curve;
    private readonly int k;
    private readonly double rate;

    public GapModel(SpreadCurve curve, int k, double rate)
    {
        this.curve = curve;
        this.k = k;
        this.rate = rate;
        int span = (2 * k) - 1;
        double[] firstEnds = FirstEnds(span);
        double[] empty = new double[span + 1];
        double found = 0;
        for (int m = 0; m <= span; m++)
        {
            found += firstEnds[m];
            empty[m] = Math.Max(0, 1 - found);
        }

        Conservation = Math.Min(1, found);
        bool leavesNoGap = rate == 0 && curve.GuaranteedWindow <= k;
        L2 = leavesNoGap ? 0 : Math.Sqrt(Math.Max(0, (2 * SumOfEmptyFrom(span, empty)) - empty[span]));
    }

    public double Conservation { get; }

    /// <summary>The root of M(2k − 1) + 2 (M(2k) + M(2k + 1) + …).</summary>
    public double L2 { get; }

    /// <summary>The longest run of bases that has a noticeable chance to be clean.</summary>
    public static int Horizon(int k, double rate) => (int)Math.Min(int.MaxValue, k + (rate > 0 ? 40 / rate : double.PositiveInfinity));

    public SchemeMetrics ToMetrics(SelectionScheme scheme, string method, string source)
    {
        // A distance exceeds x with chance F(k + x) / F(k).
        double[] firstEnds = FirstEnds(k + SchemeMetrics.LongestListedDistance);
        int listed = firstEnds.Length - 1 - k;
        double[] distances = new double[listed];
        long? p90 = null;
        for (int x = 1; x <= listed; x++)
        {
            distances[x - 1] = Math.Max(0, firstEnds[k + x - 1] - firstEnds[k + x]) / firstEnds[k];
            if (p90 is null && firstEnds[k + x] <= (0.1 + 1e-12) * firstEnds[k])
            {
                p90 = x;
            }
        }

        return new SchemeMetrics(scheme, rate, method, source)
        {
            Compression = 1 / curve.Density,
            Conservation = Conservation,
            ConservationUpperBound = CleanRuns.UpperBound(k, curve.Density, rate),
            L2 = L2,
            P90 = p90 ?? ExtrapolateP90(firstEnds),
            P100 = rate == 0 ? curve.GuaranteedWindow : null,
            Spread = new(curve.Spread(k)),
            DistanceDistribution = new(distances),
        };
    }

    private double CleanAndEmpty(int r) => Math.Pow(1 - rate, r) * curve.Miss(r - k + 1);

    private double CleanAndFirst(int r) => Math.Pow(1 - rate, r) * (curve.Miss(r - k) - curve.Miss(r - k + 1));

    /// <summary>F(0) … F(last), cut short past 2k − 1 where the rest is too small to list.</summary>
    private double[] FirstEnds(int last)
    {
        int horizon = Math.Min(last, Horizon(k, rate));
        double[] reversedRuns = new double[rate > 0 ? horizon : 0];
        for (int r = 0; r < reversedRuns.Length; r++)
        {
            reversedRuns[^(r + 1)] = CleanAndEmpty(r);
        }

        double[] firstEnds = new double[last + 1];
        for (int m = k; m <= last; m++)
        {
            int terms = Math.Min(m, reversedRuns.Length);
            double afterSubstitution = TensorPrimitives.Dot<double>(firstEnds.AsSpan(m - terms, terms), reversedRuns.AsSpan(reversedRuns.Length - terms));
            firstEnds[m] = (m <= horizon ? CleanAndFirst(m) : 0) + (rate * afterSubstitution);
            if (last >= 2 * k && firstEnds[m] < UnlistedShare * firstEnds[k])
            {
                return firstEnds[..(m + 1)];
            }
        }

        return firstEnds;
    }

    /// <summary>
    /// T = M(n) + M(n + 1) + … without the endless sum. M obeys F's recurrence with A for G. Summing that from n on gives
    /// T = S(n) + θ Σ M(j) S(n − 1 − j) + θ S(0) T over j &lt; n, where S(r) = A(r) + A(r + 1) + …, and 1 − θ S(0) = Σ G.
    /// </summary>
    private double SumOfEmptyFrom(int n, double[] empty)
    {
        int geometricFrom = Math.Max(n, curve.Listed + k);
        double tailFactor = 1 / (1 - ((1 - rate) * curve.TailRatio));
        double[] runsFrom = new double[geometricFrom + 1];
        runsFrom[geometricFrom] = CleanAndEmpty(geometricFrom) * tailFactor;
        double anyFirst = CleanAndFirst(geometricFrom) * tailFactor;
        for (int r = geometricFrom - 1; r >= 0; r--)
        {
            runsFrom[r] = runsFrom[r + 1] + CleanAndEmpty(r);
            anyFirst += CleanAndFirst(r);
        }

        double sum = runsFrom[n];
        for (int j = 0; j < n; j++)
        {
            sum += rate * empty[j] * runsFrom[n - 1 - j];
        }

        return sum / anyFirst;
    }

    /// <summary>So far out, the same share F(m) / M(m − 1) of the remaining gaps ends at every base.</summary>
    private long? ExtrapolateP90(double[] firstEnds)
    {
        double hazard = firstEnds[^1] / (1 - TensorPrimitives.Sum<double>(firstEnds.AsSpan(..^1)));
        double decay = hazard > 1e-8 ? -Math.Log(1 - hazard) : hazard;
        double distance = firstEnds.Length - 1 - k + Math.Ceiling(Math.Log(10 * firstEnds[^1] / firstEnds[k]) / decay);
        return distance < long.MaxValue ? (long)distance : null;
    }
}
