using System.Runtime.CompilerServices;

namespace Syncmers.Seeding;

/// <summary>The two gapped indexes of a reference. They are built when a read first needs them and last as long as its index.</summary>
internal sealed class GappedIndexes
{
    private static readonly ConditionalWeakTable<SyncmerIndex, GappedIndexes> OfIndex = [];

    private readonly Lock[] gates = [new(), new()];
    private readonly GappedIndex?[] shapes = new GappedIndex?[2];

    public static (GappedIndex SixSix, GappedIndex FourFourFour) For(SyncmerIndex index, CancellationToken cancellation)
    {
        GappedIndexes both = OfIndex.GetOrCreateValue(index);

        // On the first round a worker skips a shape that another is building, so two of them share the work.
        foreach (int wait in (int[])[0, Timeout.Infinite])
        {
            for (int shape = 0; shape < 2; shape++)
            {
                if (both.gates[shape].TryEnter(wait))
                {
                    try
                    {
                        both.shapes[shape] ??= new GappedIndex(index.Reference, hasTwoGaps: shape == 1, cancellation);
                    }
                    finally
                    {
                        both.gates[shape].Exit();
                    }
                }
            }
        }

        return (both.shapes[0]!, both.shapes[1]!);
    }
}
