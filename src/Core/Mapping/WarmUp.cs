using System.Reflection;
using System.Runtime.CompilerServices;

namespace Syncmers.Mapping;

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
            typeof(Indexing.SeedTableBuilder), typeof(Indexing.PartitionSorter), typeof(Formats.FastqFormat),
            typeof(ReadMapper), typeof(ChainFinder), typeof(Seeding.ReadSeeds), typeof(Indexing.SeedTable), typeof(Chaining.HitSorter),
            typeof(Chaining.Chainer), typeof(Chaining.Chain), typeof(Chaining.ChainJoiner), typeof(Chaining.Shortlist), typeof(Seeding.ChainPatcher),
            typeof(Seeding.Reseeder), typeof(Seeding.LocalSeeder), typeof(Chaining.InversionSplitter), typeof(RecordBuilder), typeof(PlacementRanker),
            typeof(MappingQuality), typeof(Evaluation.MappingTally), typeof(Alignment.PinChooser), typeof(Alignment.ChainAligner),
            typeof(Alignment.LaneFiller), typeof(Alignment.SweepAligner), typeof(Alignment.EndExtender), typeof(Alignment.EditScript),
            typeof(Alignment.ZDrop), typeof(Formats.RecordEncoder), typeof(Formats.TagEncoder), typeof(Formats.SamLine), typeof(Formats.SamTags),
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
