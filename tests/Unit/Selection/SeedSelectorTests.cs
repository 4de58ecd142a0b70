using Syncmers.Hardware;
using Syncmers.Selection;
using static Syncmers.Tests.Selection.SelectionSamples;

namespace Syncmers.Tests.Selection;

public class SeedSelectorTests
{
    [Theory]
    [MemberData(nameof(Schemes), MemberType = typeof(SelectionSamples))]
    public void Equals_the_definition_across_blocks_and_gaps(string scheme)
    {
        var random = new Random(1);
        AssertEqualsOracle(scheme, [Awkward(random, 7000), Awkward(random, 2500, withGaps: true), "NN" + Awkward(random, 150) + "N", ""]);
    }

    [Theory]
    [InlineData("syncmer k=15 s=5 at=3,9")]
    [InlineData("closed k=12 s=9 hpc")]
    [InlineData("syncmer k=20 s=17 at=2")]
    [InlineData("minimizer k=7 w=5 hpc")]
    [InlineData("open k=9 s=3 window=8")]
    public void Equals_the_definition_at_every_short_length(string scheme)
    {
        string bases = TestData.RandomBases(new Random(2), 200);
        AssertEqualsOracle(scheme, Enumerable.Range(0, 201).Select(length => bases[^length..]));
    }

    [Theory]
    [InlineData("closed k=5 s=2")]
    [InlineData("minimizer k=5 w=3 hpc")]
    public void Equals_the_definition_at_every_length_around_a_block(string scheme)
    {
        string bases = string.Concat(new Random(3).GetItems(["AC", "AG", "TC", "TG"], 1100));
        AssertEqualsOracle(scheme, Enumerable.Range(2040, 85).Select(length => bases[..length]));
    }

    [Fact]
    public void Equals_the_definition_for_every_s_and_random_settings()
    {
        var random = new Random(4);
        for (int s = 1; s < 64; s++)
        {
            int k = random.Next(s + 1, Math.Min(s + 25, 65)), count = k - s + 1;
            string at = string.Join(',', Enumerable.Range(0, 3).Select(_ => random.Next(1, count + 1)).Distinct());
            string rest = (random.Next(3) == 0 ? " hpc" : "") + (s < 32 && random.Next(3) == 0 ? " order=lex" : "");
            string[] bases = [Awkward(random, 400)];
            AssertEqualsOracle($"closed k={k} s={s}{rest}", bases);
            AssertEqualsOracle($"syncmer k={k} s={s} at={at}{rest} strand={(s % 2 == 0 ? "kmer" : "forward")}", bases);
            AssertEqualsOracle($"minimizer k={s} w={random.Next(1, 80)}{rest}", bases);
        }
    }

    [Fact]
    public void Equals_the_definition_with_a_window_longer_than_a_plain_block() =>
        AssertEqualsOracle("minimizer k=11 w=2100", [TestData.RandomBases(new Random(5), 22_000)]);

    [Theory]
    [InlineData("minimizer k=15 w=10")]
    [InlineData("miniception k=21 w=10 k0=5")]
    [InlineData("syncmer k=15 s=5 at=3,9 hpc")]
    [InlineData("syncmer k=15 s=5 at=3,9 downsample=2 window=12")]
    public void Weighting_equals_the_definition_and_avoids_frequent_kmers(string scheme)
    {
        string bases = Awkward(new Random(6), 5000);
        List<Site> plain = Sites(scheme, bases);
        HashSet<ulong> frequent = [.. plain.Select(site => site.Hash).Where(hash => hash % 3 == 0)];
        List<Site> weighted = AssertEqualsOracle(scheme, [bases], frequent);
        Assert.True(weighted.Count(site => frequent.Contains(site.Hash)) < plain.Count(site => frequent.Contains(site.Hash)));
    }

    [Fact]
    public void No_byte_but_ACGT_is_part_of_a_seed()
    {
        string flank = TestData.RandomBases(new Random(7), 70);
        var seeds = new Buffer<SeedSite>();
        foreach (VectorWidth width in Widths)
        {
            var selector = new SeedSelector(new("mincode k=3 c=1"), width);
            for (int value = 0; value < 256; value++)
            {
                foreach (int length in new[] { 3, 70 })
                {
                    selector.Select([.. TestData.Bytes(flank[..length]), (byte)value, .. TestData.Bytes(flank[..length])], seeds);
                    Assert.Equal((2 * length) - ("ACGT".Contains((char)value) ? 1 : 4), seeds.Count);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(SymmetricSchemes), MemberType = typeof(SelectionSamples))]
    public void A_reverse_complement_gives_mirrored_seeds(string scheme)
    {
        var random = new Random(8);
        string bases = Awkward(random, 6000) + Awkward(random, 2000, withGaps: true);
        IEnumerable<Site> mirrored = Sites(scheme, bases).Select(site =>
        {
            // A k-mer that is its own reverse complement is on the forward strand both times.
            string covered = bases[site.Start..site.End];
            string kmer = scheme.Contains("hpc") ? string.Concat(covered.Where((letter, i) => i == 0 || letter != covered[i - 1])) : covered;
            return new Site(bases.Length - site.End, bases.Length - site.Start, !site.IsReverse && kmer != SelectionOracle.Reverse(kmer), site.Hash);
        });
        Assert.Equal(mirrored.Reverse(), Sites(scheme, SelectionOracle.Reverse(bases)));
    }

    [Theory]
    [MemberData(nameof(Schemes), MemberType = typeof(SelectionSamples))]
    public void Chunks_add_up_to_the_whole(string scheme)
    {
        var random = new Random(9);
        string bases = Awkward(random, 4000, withGaps: true) + new string('A', 700) + Awkward(random, 1500);
        var selector = new SeedSelector(new(scheme), Machine.BestWidth);
        var sequence = new MemoryWindow(TestData.Bytes(bases));
        var seeds = new Buffer<SeedSite>();
        List<Site> joined = [];
        for (int from = 0, to; from < bases.Length; from = to)
        {
            to = Math.Min(from + random.Next(random.Next(2) == 0 ? 4 : 90), bases.Length);
            SeedChunks.Select(selector, sequence, from, to, seeds);
            joined.AddRange(seeds.Sites(from));
        }

        Assert.Equal(selector.Sites(bases), joined);
    }

    /// <returns>The seeds of the last sequence.</returns>
    private static List<Site> AssertEqualsOracle(string text, IEnumerable<string> sequences, HashSet<ulong> frequent = null)
    {
        var scheme = new SelectionScheme(text);
        var oracle = new SelectionOracle(scheme, frequent);
        SeedSelector[] selectors = [.. Widths.Select(width => new SeedSelector(scheme, width) { FrequentKmers = frequent is null ? null : new([.. frequent]) })];
        List<Site> expected = [];
        int total = 0;
        foreach (string bases in sequences)
        {
            expected = oracle.Select(bases);
            total += expected.Count;
            Assert.All(selectors, selector => Assert.True(expected.SequenceEqual(selector.Sites(bases)), $"{text} on {bases.Length} bases"));
        }

        Assert.True(total > 0, $"{text} selects nothing");
        return expected;
    }
}
