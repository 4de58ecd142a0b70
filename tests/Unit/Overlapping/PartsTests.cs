using Syncmers.Hardware;
using Syncmers.Overlapping;

namespace Syncmers.Tests.Overlapping;

/// <summary>The kernels against plain oracles.</summary>
public unsafe class PartsTests
{
    private readonly Random random = new(18);

    [Fact]
    public void The_radix_sort_is_stable_for_any_number_of_bits()
    {
        var sorter = new RadixSorter();
        for (int bits = 1; bits <= 32; bits++)
        {
            ulong[] words = [.. Enumerable.Range(0, random.Next(3000)).Select(_ => (ulong)random.NextInt64() * 3 >> (32 - bits))];
            var buffer = new Buffer<ulong>();
            buffer.Add(words);

            Assert.Equal(words.OrderBy(word => word >> 32), new Span<ulong>(sorter.Sort(buffer, 32, bits), words.Length).ToArray());
        }
    }

    [Fact]
    public void An_arena_gives_out_pieces_that_share_no_memory_across_its_slabs()
    {
        using var arena = new Arena();
        Words[] pieces = [.. new[] { 1_500_000, 1_000_000, 1_000_000, 3_000_000, 1 }.Select(arena.Take)];
        Array.ForEach(pieces, piece => piece.Span.Fill((ulong)piece.Pointer));

        Assert.All(pieces, piece => Assert.False(piece.Span.ContainsAnyExcept((ulong)piece.Pointer)));
    }

    [Fact]
    public void A_block_ends_where_a_read_number_no_longer_fits_beside_a_position()
    {
        var preset = OverlapPreset.Named("ava-hifi");
        var block = new SeedBlock();
        List<ReadSummary> taken = [];
        SequenceRecord[] reads = OverlapSamples.Named([new string('N', 1 << 20), .. Enumerable.Repeat("", 2000)]);
        new BlockSeeder(new OverlapOptions(preset, SelectionScheme.Parse(preset.SchemeText))).Fill(block, reads, 0, taken);

        Assert.Equal((1024, 1024), (block.ReadCount, taken.Count));
    }

    [Theory]
    [InlineData(1, 12, 15, 19, 24, 90, 5)]
    [InlineData(1, 90, 24, 19, 15, 12, 5)]
    [InlineData(3, 12, 19, 24, 30, 5, 5)]
    [InlineData(2, 12, 15, 15, 5, 5, 5)]
    public void Frequent_seeds_are_repeats_unless_several_small_steps_lead_to_them(
        int repeats, params int[] frequencies)
    {
        SharedSeed[] seeds =
            [.. frequencies.Select((count, n) => new SharedSeed { Place = 2000 * (uint)n, Frequency = (ushort)count })];
        var chooser = new SeedChooser(depth: 4, reach: 1000);
        fixed (SharedSeed* first = seeds)
        {
            chooser.Choose(first, seeds.Length, origin: 0, length: 10_000, k: 15);
        }

        Assert.Equal(repeats, chooser.RepeatSeedCount);
    }

    [Theory]
    [InlineData(6, 20)]
    [InlineData(300, 3)]
    public void Hits_are_arranged_by_pair_as_a_plain_grouping_would(int readCount, int mostProposals)
    {
        var hits = new PairHits(readCount, minHits: 4);
        for (int round = 0; round < 50; round++)
        {
            var partners = new Buffer<ulong>(100_000);
            var seeds = new Buffer<ChosenSeed>();
            List<(uint Key, int Own, int Other, bool IsProposed)> all = [];
            for (int position = 0; position < 60; position++)
            {
                ulong[] group = [.. Enumerable.Range(0, random.Next(4 * readCount)).Select(_ => ((ulong)random.Next(2 * readCount) << 32) | (uint)random.Next(9999)).OrderBy(Occurrence.Read)];
                int proposals = Math.Min(group.Length, random.Next(mostProposals + 1));
                uint strand = (uint)random.Next(2);
                seeds.Add(new ChosenSeed { Partners = partners.Reserve(group.Length), Place = (uint)(2 * position) + strand, PartnerCount = (ushort)group.Length, Proposals = (ushort)proposals });
                partners.Add(group);
                all.AddRange(group.Select((other, n) => ((uint)(other >> 32) ^ strand, position, (((other >> 32) ^ strand) & 1) == 0 ? (int)other : -(int)other, n < proposals)));
            }

            hits.Propose(seeds, all.Count(hit => hit.IsProposed));
            hits.Complete(seeds);
            hits.Arrange();

            var expected = all.GroupBy(hit => hit.Key).Where(pair => pair.Count(hit => hit.IsProposed) >= 4)
                .OrderBy(pair => pair.Key).SelectMany(pair => pair);
            Assert.Equal(
                expected.Select(hit => (hit.Key, hit.Own, hit.Other)),
                hits.Pairs.Span.ToArray().SelectMany(pair => new Span<PairHit>(hits.HitsOf(pair), pair.HitCount).ToArray().Select(hit => (pair.Key, hit.Own, hit.Other))));
            GC.KeepAlive(partners);
        }
    }
}
