using System.Reflection;
using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Mapping;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Pipeline;

/// <summary>
/// Compiles the mapper's hot methods on a spare thread while the reference is read. Left to themselves, all
/// workers would wait for the same method at once, one method after another.
/// </summary>
internal static class WarmUp
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Lazy<Thread> Started = new(() =>
    {
        var thread = new Thread(Compile) { IsBackground = true, Name = "Syncmers warm-up" };
        thread.Start();
        return thread;
    });

    /// <summary>Returns at once. Only the first call in a process does anything.</summary>
    public static void Start() => _ = Started.Value;

    private static void Compile()
    {
        Type[] types =
        [
            typeof(SeedTableBuilder), typeof(PartitionSorter), typeof(FastqFormat),
            typeof(ReadMapper), typeof(ChainFinder), typeof(ReadSeeds), typeof(SeedTable), typeof(HitSorter),
            typeof(Chainer), typeof(Chain), typeof(ChainJoiner), typeof(Shortlist), typeof(ChainPatcher),
            typeof(Reseeder), typeof(LocalSeeder), typeof(InversionSplitter), typeof(RecordBuilder), typeof(PlacementRanker),
            typeof(MappingQuality), typeof(MappingTally), typeof(PinChooser), typeof(ChainAligner),
            typeof(LaneFiller), typeof(SweepAligner), typeof(EndExtender), typeof(EditScript),
            typeof(ZDrop), typeof(RecordEncoder), typeof(TagEncoder), typeof(SamLine), typeof(SamTags),
        ];

        // Last first: the workers start on the other end, so the two seldom wait for each other.
        for (int n = types.Length - 1; n >= 0; n--)
        {
            foreach (MethodInfo method in types[n].GetMethods(Declared))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization) && !method.IsGenericMethod)
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }
}
