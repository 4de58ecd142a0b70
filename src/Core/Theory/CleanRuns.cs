using System.Numerics.Tensors;

namespace Syncmers.Theory;

/// <summary>Conservation from spread, by theorems 2 and 3 of Shaw and Yu.</summary>
internal static class CleanRuns
{
    /// <summary>The conservation of a context-free scheme with this spread, and a bound on that of any other.</summary>
    /// <param name="spread">One chance for each of 1 … k consecutive k-mers.</param>
    /// <param name="rate">The chance that a base is substituted.</param>
    public static double Conservation(double[] spread, double rate)
    {
        // Exactly a of the k-mers over a base are unchanged when the 2k − 1 bases around it hold a clean run of
        // k + a − 1. A substitution ends that run on each side, unless it touches the edge.
        int k = spread.Length;
        double[] chances = new double[k];
        for (int a = 1; a <= k; a++)
        {
            chances[a - 1] = Math.Pow(1 - rate, k + a - 1) * (a == k ? 1 : rate * (2 + ((k - a - 1) * rate)));
        }

        return TensorPrimitives.Dot<double>(spread, chances);
    }

    /// <summary>UB(d): the conservation of k-mers that are spaced perfectly evenly.</summary>
    public static double UpperBound(int k, double density, double rate)
    {
        double[] spread = new double[k];
        for (int a = 1; a <= k; a++)
        {
            spread[a - 1] = Math.Min(1, a * density);
        }

        return Conservation(spread, rate);
    }
}
