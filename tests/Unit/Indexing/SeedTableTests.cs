using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Selection;

namespace Syncmers.Tests;

public class SeedTableTests
{
    [Theory]
    [InlineData(IndexData.Scheme)]
    [InlineData("minimizer k=19 w=10 hpc")]
    [InlineData("open k=40 s=30 downsample=2")]
    [InlineData("closed k=15 s=5 strand=forward")]
    public void Look_ups_give_what_a_dictionary_of_the_seeds_gives(string scheme)
    {
        string[] contigs = Repetitive();
        using SyncmerIndex index = IndexData.Build(IndexData.Options(scheme), contigs);
        SeedSelector selector = index.CreateSelector(Machine.BestWidth);
        var all = contigs.SelectMany((bases, contig) => IndexData.Seeds(selector, bases).Select(seed => (
            Seed: seed,
            Hit: ((index.Reference.StartOf(contig) + seed.Start) << 1) | (seed.IsReverse ? 1L : 0),
            IsHomopolymer: !bases.AsSpan(seed.Start..seed.End).ContainsAnyExcept(bases[seed.Start])))).ToArray();
        ILookup<ulong, long> expected = all.Where(site => !site.IsHomopolymer).ToLookup(site => site.Seed.Hash, site => site.Hit);
        SeedSite[] queries = [.. all.Select(site => site.Seed).Concat(IndexData.Seeds(selector, TestData.RandomBases(new Random(4), 50_000))).DistinctBy(seed => seed.Hash)];

        long[][] found = IndexData.Find(index, queries);

        Assert.Equal(expected.Sum(hits => hits.Count()), index.SeedCount);
        Assert.True(queries.Zip(found).All(pair => pair.Second.Intersect(expected[pair.First.Hash]).SequenceEqual(expected[pair.First.Hash])));
        Assert.InRange(queries.Zip(found).Count(pair => pair.Second.Length != expected[pair.First.Hash].Count()), 0, queries.Length / 1000);
        int[] counts = [.. expected.Select(hits => hits.Count()).OrderDescending()];
        Assert.Equal(Math.Max(10, counts[counts.Length / 5000]), index.MaxOccurrence);
    }

    [Fact]
    public void The_index_is_the_same_whatever_the_threads_and_the_vector_width()
    {
        string[] contigs = Repetitive();
        byte[][] files = [.. new[] { (1, 128), (2, 256), (5, 512) }.Select(setting =>
        {
            using SyncmerIndex index = IndexData.Build(IndexData.Options() with { Threads = setting.Item1, Width = (VectorWidth)setting.Item2, Weighted = true }, contigs);
            return IndexData.Save(index);
        })];
        Assert.Equal(files[0], files[1]);
        Assert.Equal(files[0], files[2]);
    }

    [Fact]
    public void A_table_of_many_partitions_is_built_from_several_groups_of_them()
    {
        SeedSite[] seeds = IndexData.Seeds(
            new SeedSelector(IndexData.Options().Scheme, Machine.BestWidth), TestData.RandomBases(new Random(6), 3000));
        const int Stretches = 9;
        SeedScan scan = (crew, visit, endStretch) => crew.Run(Stretches, (_, stretch) =>
        {
            visit(stretch, 3000 * stretch, seeds);
            endStretch(stretch);
        });
        using SeedTable table = SeedTableBuilder.Build(
            new SeedLayout(10, 0, 0), Stretches, scan, IndexData.Options(), new Crew(3, null, default));
        var hits = new SeedHits[seeds.Length];
        table.Find(seeds, hits);
        Assert.All(seeds.Zip(hits), pair => Assert.Equal(
            Enumerable.Range(0, Stretches).Select(stretch => (3000L * stretch) + pair.First.Start),
            Enumerable.Range(0, pair.Second.Count).Select(i => table.HitAt(pair.Second.First + i) >> 1)));
    }

    [Theory]
    [InlineData("A")]
    [InlineData("NNNNNNNNNNNNNNNNNNNNNNNNNNNNNN")]
    [InlineData("CCCCCCCCCCCCCCCCCCCCCCCCCCCCCC")]
    public void A_reference_without_seeds_finds_nothing(string bases)
    {
        using SyncmerIndex index = IndexData.Build(IndexData.Options() with { Weighted = true }, bases);
        Assert.Equal(0, index.SeedCount);
        Assert.Empty(IndexData.Find(index, [new SeedSite { Hash = ulong.MaxValue }, new SeedSite()]).SelectMany(hits => hits));
    }

    [Fact]
    public void Positions_above_2_to_the_32_keep_their_high_bits()
    {
        // Three short stretches stand in for the gigabases of a reference.
        const long Before = 5L * PackedReference.MaxContigLength;
        string bases = TestData.RandomBases(new Random(5), 3000);
        IndexOptions options = IndexData.Options();
        SeedSite[] seeds = IndexData.Seeds(new SeedSelector(options.Scheme, options.Width), bases);
        long[] origins = [7, (1L << 32) - 1500, Before];
        using SeedTable table = SeedTableBuilder.Build(
            SeedLayout.For(Before + bases.Length, 2000),
            origins.Length,
            (crew, visit, endStretch) => crew.Run(origins.Length, (_, stretch) =>
            {
                visit(stretch, origins[stretch], seeds);
                endStretch(stretch);
            }),
            options,
            new Crew(2, null, default));

        var hits = new SeedHits[seeds.Length];
        table.Find(seeds, hits);

        Assert.NotEmpty(seeds);
        Assert.All(seeds.Zip(hits), pair => Assert.Equal(
            origins.Select(origin => ((origin + pair.First.Start) << 1) | (pair.First.IsReverse ? 1L : 0)),
            Enumerable.Range(0, pair.Second.Count).Select(i => table.HitAt(pair.Second.First + i))));
    }

    [Theory]
    [InlineData("minimizer k=15 w=10")]
    [InlineData("syncmer k=15 s=5 at=3,9 hpc")]
    [InlineData("open k=15 s=9 window=20 strand=forward")]
    public void Weighting_finds_the_most_frequent_kmers_and_selects_them_less(string scheme)
    {
        string[] contigs = Repetitive();
        IndexOptions options = IndexData.Options(scheme);
        using SyncmerIndex plain = IndexData.Build(options, contigs);
        using SyncmerIndex weighted = IndexData.Build(options with { Weighted = true }, contigs);
        var everyKmer = new SeedSelector(SelectionScheme.Parse($"mincode k=15 c=1 {(options.Scheme.Hpc ? "hpc" : "")} {(options.Scheme.IsStrandSymmetric ? "" : "strand=forward")}"), options.Width);
        var counts = contigs.SelectMany(bases => IndexData.Seeds(everyKmer, bases)).CountBy(kmer => kmer.Hash).OrderByDescending(kmer => kmer.Value).ToArray();
        ulong[] expected = [.. counts.TakeWhile(kmer => kmer.Value > counts[counts.Length / 5000].Value).Select(kmer => kmer.Key).Order()];

        Assert.NotEmpty(expected);
        Assert.Equal(expected, weighted.FrequentHashes);
        SeedSite[] frequent = [.. expected.Select(hash => new SeedSite { Hash = hash })];
        Assert.True(IndexData.Find(weighted, frequent).Sum(hits => hits.Length) < IndexData.Find(plain, frequent).Sum(hits => hits.Length));
        Assert.DoesNotContain(IndexData.Find(weighted, IndexData.Seeds(weighted.CreateSelector(options.Width), contigs[0])), hits => hits.Length == 0);
    }

    [Fact]
    public void A_lease_outlives_disposal_but_no_new_one_is_given()
    {
        SyncmerIndex index = IndexData.Build(IndexData.Options(), "ACGTTGCA");
        var memory = (NativeBlock)index.Reference.Bases.Owner;
        using (index.Lease())
        {
            index.Dispose();
            Assert.False(memory.IsClosed);
            Assert.Equal("Disposed", Assert.Throws<SyncmersException>(index.Lease).ErrorId);
        }

        Assert.True(memory.IsClosed);
    }

    private static string[] Repetitive()
    {
        var random = new Random(3);
        string unit = TestData.RandomBases(random, 40), family = TestData.RandomBases(random, 300);
        return
        [
            TestData.RandomBases(random, 280_000),
            string.Concat(Enumerable.Range(0, 600).Select(_ => TestData.Mutate(random, unit, 0.02))),
            "ACG",
            string.Concat("ACGTN".Select(letter => new string(letter, 200) + TestData.RandomBases(random, 50))),
            string.Concat(Enumerable.Range(0, 100).Select(_ => TestData.Mutate(random, family, 0.03) + TestData.RandomBases(random, 500))),
        ];
    }
}
