using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Tests.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Alignment;

public unsafe class EdgeAlignerTests
{
    public static TheoryData<int> Widths => TestData.Widths;

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_peak_and_each_rows_best_are_those_of_the_whole_matrix(int width)
    {
        var random = new Random(1);
        var aligner = new EdgeAligner((VectorWidth)width);
        for (int trial = 0; trial < 200; trial++)
        {
            string exon = RandomBases(random, random.Next(1, 200));
            string query = Mutate(random, exon, trial % 4 * 0.03).Replace("ACGT", "ANGT");
            query = trial % 5 == 0 && query.Length > 60 ? query.Remove(25, 12) : query;
            string target = exon.Replace("TTGA", "TnGA") + RandomBases(random, random.Next(40));
            Scoring costs = ErrorModel.For(trial % 12, 200, 0.05).Costs with { LongGapOpen = 500 };
            int[,] scores = Oracle.Scores(target, query, costs);
            var prices = new Buffer<byte>();
            prices.Sized(target.Length + (2 * EdgeAligner.Margin)).Fill(byte.MaxValue);
            byte* price = prices.Pointer + EdgeAligner.Margin;
            for (int column = 1; column <= target.Length; column++)
            {
                price[column] = (byte)random.Next(30);
            }

            var best = new Buffer<short>();
            best.Sized(query.Length + (2 * EdgeAligner.Margin)).Fill(short.MinValue);
            aligner.Run(Bytes(target), Bytes(query), costs, SpliceSettings.EdgeDrop);
            aligner.BestOfRows(0, query.Length, price, best.Pointer + EdgeAligner.Margin);

            Assert.Equal(scores.Cast<int>().Max(), aligner.Peak.Score);
            IEnumerable<int> columns = Enumerable.Range(0, target.Length + 1);
            Assert.Equal(aligner.Peak.Score, columns.Max(i => scores[i, aligner.Peak.Row]));
            for (int row = 1; row <= query.Length; row++)
            {
                int[] priced = [.. columns.Select(i => scores[i, row] - price[i])];
                Assert.Equal(priced.Max(), best[EdgeAligner.Margin + query.Length - row]);
                Assert.Equal(Array.IndexOf(priced, priced.Max()), aligner.ColumnOf(row, price, priced.Max()));
            }

            GC.KeepAlive(prices);
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void The_word_filter_stops_at_every_match_of_nine_bases_and_only_at_words(bool isMirrored, bool isCircular)
    {
        var random = new Random(2);
        string contig = RandomBases(random, 3001);
        string seen = isMirrored ? ReverseComplement(contig) : contig;
        using var mapper = new Mapper("splice", [RandomBases(random, 33), contig], isCircular);
        var plain = new Locus(mapper.Index.Reference);
        var filter = new WordFilter(mapper.Index.Reference);
        Locus locus = isMirrored ? plain.Mirror : plain;
        int start = isMirrored ? -contig.Length : 0;
        for (int trial = 0; trial < 200; trial++)
        {
            int place = random.Next(20, contig.Length - 20);
            string read = RandomBases(random, 15) + seen[place..(place + 9)] + RandomBases(random, 15);
            plain.Load(1, Bytes(read), isMirrored, new(0, read.Length));
            filter.Load(locus, isMirrored ? -read.Length : 0, read.Length);
            int round = isCircular ? contig.Length : 0;
            int end = start + contig.Length + round;
            List<int> stops = [];
            for (int at = filter.Next(locus, start + 10, end); at < end; at = filter.Next(locus, at + 10, end))
            {
                stops.Add(at - start);
            }

            Assert.Contains(stops, stop => Math.Abs(stop - round - place) <= 10);
            Assert.All(stops.Select(stop => stop % contig.Length).Where(stop => stop < contig.Length - 12), stop =>
                Assert.True(read.Contains(seen.Substring(stop, 8)) || read.Contains(seen.Substring(stop + 2, 8))));
        }
    }
}
