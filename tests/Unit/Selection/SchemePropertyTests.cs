using Syncmers.Selection;
using static Syncmers.Tests.Selection.SelectionSamples;

namespace Syncmers.Tests.Selection;

public class SchemePropertyTests
{
    private static readonly string RandomSequence = TestData.RandomBases(new Random(1), 400_000);

    [Theory]
    [InlineData("minimizer k=15 w=10", 10)]
    [InlineData("minimizer k=6 w=33 strand=forward order=lex", 33)]
    [InlineData("miniception k=15 w=10 k0=5", 10)]
    [InlineData("closed k=15 s=5", 10)]
    [InlineData("closed k=31 s=21 strand=forward", 10)]
    [InlineData("closed k=64 s=3 prefix=8 strand=forward", 5)]
    [InlineData("syncmer k=15 s=5 at=3,9 downsample=10 window=50", 50)]
    [InlineData("open k=15 s=10 window=7", 7)]
    [InlineData("words k=17 set=W8 window=12", 12)]
    public void Every_window_holds_a_seed(string scheme, int window)
    {
        string bases = Awkward(new Random(2), 100_000);
        int[] starts = [-1, .. Sites(scheme, bases).Select(site => site.Start), bases.Length - SelectionScheme.Parse(scheme).K + 1];
        Assert.Equal(window, starts.Zip(starts.Skip(1), (start, next) => next - start).Max());
    }

    [Theory]
    [InlineData("syncmer k=15 s=5 at=3,9 strand=forward", 5.5)]
    [InlineData("syncmer k=15 s=5 at=3,9 strand=kmer", 5.5)]
    [InlineData("syncmer k=19 s=7 at=4,10 downsample=2.5", 16.25)]
    [InlineData("open k=21 s=11", 11)]
    [InlineData("closed k=31 s=21", 5.5)]
    [InlineData("closed k=21 s=11 hpc", 5.5 * 4 / 3)]
    [InlineData("open k=15 s=6 circular", 15)]
    [InlineData("minimizer k=15 w=10", 5.5)]
    [InlineData("minimizer k=8 w=10 strand=forward", 5.5)]
    [InlineData("mincode k=15 c=5.5 downsample=2", 11)]
    [InlineData("modulo k=15 c=6", 6)]
    [InlineData("modulo k=21 c=8", 8)]
    [InlineData("words k=17 set=W4", 4)]
    [InlineData("words k=25 set=W8", 8)]
    [InlineData("abn k=17 n=2", 64.0 / 9)]
    public void Compression_on_random_sequence_is_as_in_theory(string scheme, double compression)
    {
        Assert.InRange(RandomSequence.Length / compression / Sites(scheme, RandomSequence).Count, 0.98, 1.02);
        Assert.Equal(compression, SelectionScheme.Parse(scheme).ExpectedCompression, 9);
    }

    [Theory]
    [InlineData("syncmer k=15 s=5 at=3,9 downsample=4", 56)]
    [InlineData("syncmer k=15 s=5 at=3,9 downsample=4", 0)]
    [InlineData("minimizer k=19 w=20", 56)]
    [InlineData("mincode k=21 c=10", 56)]
    public void The_hashes_of_seeds_are_uniform(string scheme, int shift)
    {
        List<Site> sites = Sites(scheme, RandomSequence);
        double expected = sites.Count / 256.0;
        ILookup<byte, Site> buckets = sites.ToLookup(site => (byte)(site.Hash >> shift));
        double chiSquare = Enumerable.Range(0, 256).Sum(bucket => Math.Pow(buckets[(byte)bucket].Count() - expected, 2) / expected);
        Assert.InRange(chiSquare, 165, 345);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(9)]
    public void Ranks_are_distinct_and_poly_A_is_last(int length)
    {
        ulong[] ranks = [.. Enumerable.Range(0, 1 << (2 * length)).Select(code => KmerHash.Rank((UInt128)code, length, KmerOrder.Hash))];
        Assert.Equal(ranks.Length, ranks.Distinct().Count());
        Assert.Equal(ranks.Max(), ranks[0]);
    }

    // Edgar (2021): ACGTA is a linear open syncmer, but its smallest circular 2-mer is the AA that wraps around.
    [Theory]
    [InlineData("open k=5 s=2 at=1", "ACGTA", 0, true)]
    [InlineData("open k=5 s=2 at=1 circular", "ACGTA", 4, false)]
    [InlineData("open k=4 s=2 at=1 circular", "CCAC", 2, false)]
    public void Edgars_examples_hold(string rule, string kmer, int smallest, bool selected)
    {
        string scheme = rule + " order=lex strand=forward";
        Assert.Equal(smallest, new SmerScanner(new(scheme)).Locate(TestData.Bytes(kmer), out _));
        Assert.Equal(selected, Sites(scheme, kmer).Count == 1);
    }

    [Theory]
    [InlineData("syncmer k=15 s=3 at=3,11")]
    [InlineData("open k=14 s=5 at=2")]
    [InlineData("closed k=40 s=3 prefix=8")]
    [InlineData("open k=9 s=3 at=8 circular")]
    [InlineData("open k=64 s=50 strand=forward")]
    public void The_located_smer_is_the_smallest_and_explains_the_selection(string text)
    {
        var scheme = new SelectionScheme(text);
        var scanner = new SmerScanner(scheme);
        var oracle = new SelectionOracle(scheme);
        string bases = Awkward(new Random(3), 1500);
        HashSet<int> selected = [.. Sites(text, bases).Select(site => site.Start)];
        for (int i = 0; i + scheme.K <= bases.Length; i++)
        {
            string kmer = bases.Substring(i, scheme.K);
            int start = scanner.Locate(TestData.Bytes(kmer), out bool isReverse);
            int offset = isReverse ? ((2 * scheme.K) - scheme.S - start) % scheme.K : start;
            ulong[] ranks = oracle.SmerRanks((isReverse ? SelectionOracle.Reverse(kmer) : kmer)[..scheme.RuleLength], scheme.S);
            Assert.Equal(ranks.Min(), ranks[offset]);
            Assert.Equal(selected.Contains(i), scheme.Positions.Contains(offset + 1));
        }
    }
}
