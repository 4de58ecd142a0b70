using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Theory;

/// <summary>
/// The spread of a parameterized syncmer scheme, by the recursion of Dutta, Pellow and Shamir. It takes all s-mers
/// to differ. <c>window</c> is k − s + 1, positions are 1-based, and downsampling keeps a share <c>kept</c>.
/// </summary>
internal static class SyncmerSpread
{
    /// <param name="window">The s-mers in a k-mer.</param>
    /// <param name="positions">Where the smallest may stand.</param>
    /// <param name="kept">The reciprocal of the downsampling.</param>
    /// <param name="horizon">The longest run of k-mers that matters to the caller.</param>
    public static SpreadCurve Forward(int window, int[] positions, double kept, int horizon = int.MaxValue)
    {
        // The ratio of neighbouring chances swings with a period near the window, and has settled after two dozen.
        int last = Math.Min(horizon, (24 * window) + 64);
        double[] allDropped = new double[positions.Length + 1];
        for (int count = 0; count < allDropped.Length; count++)
        {
            allDropped[count] = Math.Pow(1 - kept, count);
        }

        int[] positionsUpTo = new int[window + 1];
        for (int position = 1; position <= window; position++)
        {
            positionsUpTo[position] = positionsUpTo[position - 1] + (Array.IndexOf(positions, position) >= 0 ? 1 : 0);
        }

        // The smallest of the a + window − 1 s-mers is equally likely to be any of them. It decides every k-mer that
        // holds it, and leaves independent runs of k-mers to its left and right. Away from the ends a whole window
        // of k-mers holds it, and the sum over its places is a convolution.
        double[] reversed = new double[last + 1];
        return SpreadCurve.Tabulate(last, (a, misses) =>
        {
            reversed[^a] = misses[a - 1];
            int inner = Math.Max(0, a - window + 1);
            double convolution = TensorPrimitives.Dot<double>(misses.AsSpan(0, inner), reversed.AsSpan(reversed.Length - inner));
            return ((allDropped[^1] * convolution) + SumNearEnds(a, misses, positionsUpTo, allDropped)) / (a + window - 1);
        });
    }

    /// <summary>
    /// An approximation for strand=kmer. Each k-mer is read on either strand as if by a coin's toss, and the strands
    /// order their s-mers independently, so the seeds are nearly the union of two forward schemes thinned by half.
    /// The thinning is adjusted to make the density right.
    /// </summary>
    public static SpreadCurve OnCanonicalKmers(int window, int[] positions, double kept, int horizon = int.MaxValue)
    {
        double density = (double)positions.Length / window;
        SpreadCurve strand = Forward(window, positions, kept / (1 + Math.Sqrt(1 - (kept * density))), horizon);
        return SpreadCurve.Tabulate(strand.Listed, (a, _) => strand.Miss(a) * strand.Miss(a));
    }

    [MethodImpl(Jit.Hot)]
    private static double SumNearEnds(int a, double[] misses, int[] positionsUpTo, double[] allDropped)
    {
        int window = positionsUpTo.Length - 1;
        double sum = 0;
        for (int smallest = 0; smallest < a + window - 1; smallest++)
        {
            if (smallest == window - 1 && smallest < a)
            {
                smallest = a - 1;
                continue;
            }

            int syncmers = positionsUpTo[Math.Min(window, smallest + 1)] - positionsUpTo[Math.Max(0, smallest + 1 - a)];
            sum += allDropped[syncmers] * misses[Math.Max(0, smallest - window + 1)] * misses[Math.Max(0, a - 1 - smallest)];
        }

        return sum;
    }
}
