using Syncmers.Theory;

namespace Syncmers.Tests.Theory;

public class SpreadTests
{
    [Theory]
    [InlineData(3, new[] { 2 }, 1.0)]
    [InlineData(4, new[] { 1 }, 1.0)]
    [InlineData(4, new[] { 1, 4 }, 1.0)]
    [InlineData(3, new[] { 1, 2 }, 0.4)]
    [InlineData(5, new[] { 1, 2, 4 }, 0.7)]
    public void Syncmer_spread_equals_a_count_of_permutations(int window, int[] positions, double kept)
    {
        SpreadCurve curve = SyncmerSpread.Forward(window, positions, kept);
        for (int a = 1; a + window - 1 <= 8; a++)
        {
            double miss = Permutations(a + window - 1).Average(order =>
                Math.Pow(1 - kept, Enumerable.Range(0, a).Count(start => positions.Contains(Smallest(order, start, window) - start + 1))));
            Assert.Equal(miss, curve.Miss(a), 1e-11);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Minimizer_spread_equals_a_count_of_permutations(int w)
    {
        for (int a = 1; a + (2 * (w - 1)) <= 8; a++)
        {
            double miss = Permutations(a + (2 * (w - 1))).Average(order =>
                Enumerable.Range(0, a + w - 1).Select(start => Smallest(order, start, w)).Any(place => place >= w - 1 && place < w - 1 + a) ? 0.0 : 1.0);
            Assert.Equal(miss, SchemeTheory.MinimizerSpread(w).Miss(a), 1e-11);
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(19)]
    public void Minimizer_spread_equals_the_recursion_of_theorem_7(int w)
    {
        for (int a = 1; a <= w + 1; a++)
        {
            // The chance of a miss with this many k-mers to the left and to the right of the a.
            double[,] miss = new double[w, w];
            foreach ((int left, int right) in Enumerable.Range(0, w * w).Select(cell => Math.DivRem(cell, w)))
            {
                int count = left + a + right;
                miss[left, right] = count < w ? 1 : (Enumerable.Range(0, left).Sum(l => miss[l, right]) + Enumerable.Range(0, right).Sum(r => miss[left, r])) / count;
            }

            Assert.Equal(miss[w - 1, w - 1], SchemeTheory.MinimizerSpread(w).Miss(a), 1e-12);
        }
    }

    [Theory]
    [InlineData("rry,ryy", 1.0)]
    [InlineData("ac,ryt,a,ggr", 1.0)]
    [InlineData("ac,ry,ryt,ggr", 0.5)]
    public void Word_spread_equals_a_count_of_sequences(string set, double kept)
    {
        string[] words = set.Split(',');
        SpreadCurve curve = WordSpread.Of(words, kept)!;
        for (int a = 1; a <= 4; a++)
        {
            double miss = Enumerable.Range(0, 1 << (2 * (a + 2))).Average(code => Math.Pow(1 - kept, Enumerable.Range(0, a).Count(start =>
                words.Any(word => word.Index().All(letter => new[] { "ar", "cy", "gr", "ty" }[(code >> (2 * (start + letter.Index))) & 3].Contains(letter.Item))))));
            Assert.Equal(miss, curve.Miss(a), 1e-12);
        }
    }

    [Fact]
    public void Abn_words_have_the_spread_of_their_word_set()
    {
        SpreadCurve listed = WordSpread.Of(["ayy", "ayg", "agy", "agg"], 0.8)!;
        Assert.All(Enumerable.Range(1, 60), a => Assert.Equal(listed.Miss(a), WordSpread.OfAbnWords(2, 0.8).Miss(a), 1e-12));
    }

    [Fact]
    public void The_best_open_offset_is_the_middle()
    {
        for (int window = 2; window <= 20; window++)
        {
            double[] middle = SyncmerSpread.Forward(window, [(window + 1) / 2], 1, 31).Spread(31);
            for (int position = 1; position <= window; position++)
            {
                double[] other = SyncmerSpread.Forward(window, [position], 1, 31).Spread(31);
                bool isMiddle = Math.Abs((2 * position) - window - 1) <= 1;
                Assert.All(middle.Zip(other), pair => Assert.True(pair.First >= pair.Second - 1e-12));
                Assert.Equal(isMiddle, CleanRuns.Conservation(middle, 0.1) - CleanRuns.Conservation(other, 0.1) < 1e-12);
            }
        }
    }

    private static int Smallest(int[] order, int start, int count) => Enumerable.Range(start, count).MinBy(place => order[place]);

    private static IEnumerable<int[]> Permutations(int length) => length == 0
        ? [[]]
        : Permutations(length - 1).SelectMany(shorter => Enumerable.Range(0, length).Select(int[] (place) => [.. shorter[..place], length, .. shorter[place..]]));
}
