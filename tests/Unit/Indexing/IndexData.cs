using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Selection;

namespace Syncmers.Tests;

internal static class IndexData
{
    public const string Scheme = "syncmer k=15 s=5 at=3,9";

    public static IndexOptions Options(string scheme = Scheme) => new(SelectionScheme.Parse(scheme), "map-ont") { Threads = 2 };

    public static SyncmerIndex Build(IndexOptions options, params string[] contigs) =>
        SyncmerIndex.Build(contigs.Select((bases, i) => TestData.Record($"c{i}", bases)), options);

    public static SeedSite[] Seeds(SeedSelector selector, string bases)
    {
        var seeds = new Buffer<SeedSite>();
        selector.Select(TestData.Bytes(bases), seeds);
        return seeds.Span.ToArray();
    }

    /// <summary>The hits of each seed.</summary>
    public static long[][] Find(SyncmerIndex index, SeedSite[] seeds)
    {
        using IDisposable lease = index.Lease();
        var hits = new SeedHits[seeds.Length];
        index.Seeds.Find(seeds, hits);
        return [.. hits.Select(hit => Enumerable.Range(0, hit.Count).Select(i => index.Seeds.HitAt(hit.First + i)).ToArray())];
    }

    public static byte[] Save(SyncmerIndex index)
    {
        using var bytes = new MemoryStream();
        IndexWriter.Write(index, bytes);
        return bytes.ToArray();
    }
}
