using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>Counts the occurrences of shared seeds by how frequent their seed is.</summary>
internal sealed class FrequencyTally
{
    private const int MaxFrequency = 4095;

    private readonly long[] occurrences = new long[MaxFrequency + 1];

    /// <summary>The frequency of the middle occurrence: the depth of the reads, times the share of seeds that have no error.</summary>
    public static int Median(IEnumerable<FrequencyTally> tallies)
    {
        long[] upTo = new long[MaxFrequency + 1];
        foreach (FrequencyTally tally in tallies)
        {
            long sum = 0;
            for (int frequency = 0; frequency <= MaxFrequency; frequency++)
            {
                upTo[frequency] += sum += tally.occurrences[frequency];
            }
        }

        int median = 0;
        while (2 * upTo[median] < upTo[MaxFrequency])
        {
            median++;
        }

        return median;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(int frequency) => occurrences[Math.Min(frequency, MaxFrequency)] += frequency;
}
