namespace Syncmers.Theory;

/// <summary>
/// For every a, the chance that none of a consecutive k-mers of a random sequence is selected. The first values
/// are listed. The rest continue geometrically, as they do for every scheme once its k-mers are too far apart to interact.
/// </summary>
/// <param name="misses">The chances for a = 0, 1…; at least two.</param>
internal sealed class SpreadCurve(double[] misses)
{
    /// <summary>A chance below this changes no figure, so a list may end there.</summary>
    public const double Negligible = 1e-30;

    /// <summary>The last a whose chance is listed.</summary>
    public int Listed => misses.Length - 1;

    /// <summary>The factor by which each further k-mer lowers the chance.</summary>
    public double TailRatio { get; } = misses[^1] > 0 ? misses[^1] / misses[^2] : 0;

    public double Density => 1 - misses[1];

    /// <summary>The number of consecutive k-mers that always holds a selected one, if there is such a number.</summary>
    public int? GuaranteedWindow => misses[^1] == 0 ? Array.IndexOf(misses, 0.0) : null;

    /// <summary>Lists chances until <paramref name="last"/>, or until they are negligible.</summary>
    /// <param name="last">The greatest a to list.</param>
    /// <param name="next">The chance for a, given the list of those before it.</param>
    public static SpreadCurve Tabulate(int last, Func<int, double[], double> next)
    {
        double[] misses = new double[last + 1];
        misses[0] = 1;
        int a = 0;
        while (a < last && misses[a] > Negligible)
        {
            a++;
            misses[a] = next(a, misses);
        }

        return new SpreadCurve(misses[..(a + 1)]);
    }

    public double Miss(int a) => a <= 0 ? 1 : a <= Listed ? misses[a] : misses[^1] * Math.Pow(TailRatio, a - Listed);

    /// <summary>Shaw and Yu's probability vector: the chance that one of 1, 2 … k consecutive k-mers is selected.</summary>
    public double[] Spread(int k)
    {
        double[] spread = new double[k];
        for (int a = 1; a <= k; a++)
        {
            spread[a - 1] = 1 - Miss(a);
        }

        return spread;
    }
}
