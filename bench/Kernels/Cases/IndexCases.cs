using BenchmarkDotNet.Attributes;
using Syncmers.Benchmarks.Genome;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Selection;

namespace Syncmers.Benchmarks.Cases;

/// <summary>
/// Reading from an index that fits the cache and from one that does not. Times are for a base of a read.
/// These kernels take no vector width.
/// </summary>
public class IndexCases
{
    /// <summary>So many different reads take turns that their look-ups do not stay in cache.</summary>
    private const int ReadPool = 40 * Samples.ReadCount;

    private readonly BaseSource source = new(2);
    private readonly SeedHits[] hits = new SeedHits[Samples.ReadLength];
    private readonly byte[] letters = new byte[Samples.ReadLength];
    private SeedSite[][] seedsOfRead = [];
    private SyncmerIndex index = null!;
    private int next;

    [Params(1_000_000, 100_000_000)]
    public int ReferenceLength { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        byte[] reference = source.Draw(ReferenceLength);
        index = Samples.Index(reference);
        SeedSelector selector = index.CreateSelector(Machine.BestWidth);
        var seeds = new Buffer<SeedSite>();
        seedsOfRead = Array.ConvertAll(Samples.Reads(source, reference, ReadPool, 0.04), read =>
        {
            selector.Select(read.Bases.Span, seeds);
            return seeds.Span.ToArray();
        });
    }

    [GlobalCleanup]
    public void Cleanup() => index.Dispose();

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void LookUpSeeds()
    {
        for (int n = 0; n < Samples.ReadCount; n++, next = (next + 1) % ReadPool)
        {
            index.Seeds.Find(seedsOfRead[next], hits);
        }
    }

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void UnpackReference()
    {
        for (int n = 0; n < Samples.ReadCount; n++)
        {
            index.Reference.CopyTo(source.Below(ReferenceLength - letters.Length), letters);
        }
    }
}
