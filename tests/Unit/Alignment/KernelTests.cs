using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Alignment;

public unsafe class KernelTests
{
    public static TheoryData<int> Widths => TestData.Widths;

    [Theory]
    [MemberData(nameof(Widths))]
    public void Lanes_find_the_best_score_in_their_band(int width)
    {
        var random = new Random(1);
        foreach (Scoring scoring in Oracle.Scorings.Concat(Enumerable.Range(0, 30).Select(_ => Oracle.RandomScoring(random))))
        {
            var filler = new LaneFiller(scoring, (VectorWidth)width);
            var bases = new Buffer<byte>();
            var gaps = new Buffer<Gap>();
            List<(string Target, string Query)> pairs = [];
            bases.Add(TestData.Bytes(TestData.RandomBases(random, LaneFiller.Overreach)));
            while (pairs.Count < 150)
            {
                (string target, string query) = Pair(random, pairs.Count % 50 == 0 ? LaneFiller.MaxLength : 1 + (pairs.Count % 70), 40);
                Gap gap = Lay(bases, target, query, random.Next(1, 40));
                if (filler.TryAdd(ref gap, gaps.Count))
                {
                    gaps.Add(gap);
                    pairs.Add((target, query));
                }
            }

            bases.Reserve(LaneFiller.Overreach);
            var edits = new Buffer<Edit>();
            filler.Fill(gaps.Pointer, bases.Pointer, edits);
            foreach ((int n, (string target, string query)) in pairs.Index())
            {
                Gap gap = gaps[n];
                int expected = Oracle.Scores(target, query, scoring, -gap.BandOffset, gap.BandWidth - 1 - gap.BandOffset)[target.Length, query.Length];
                Assert.Equal(expected, Oracle.Rescore(Oracle.CigarOf(gap, edits), target, query, scoring, leftAligned: false).Score);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_sweep_scores_between_its_band_and_the_full_matrix(int width)
    {
        var random = new Random(2);
        int exact = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            Scoring scoring = trial % 8 < Oracle.Scorings.Length ? Oracle.Scorings[trial % 8] : Oracle.RandomScoring(random);
            (string target, string query) = Pair(random, 1 + (trial % 40 == 0 ? 900 : trial % 140), trial % 3 == 0 ? 600 : 40);
            (target, query) = trial % 5 == 0 ? (target.Replace("CG", "nn"), query.Replace("TA", "NN")) : (target, query);
            var bases = new Buffer<byte>();
            var edits = new Buffer<Edit>();
            Gap gap = Lay(bases, target, query, random.Next(1, 150));
            var sweep = new SweepAligner(scoring, (VectorWidth)width);
            Assert.True(sweep.CanFill(gap));
            sweep.Fill(ref gap, bases.Pointer, edits);

            int banded = Oracle.Scores(target, query, scoring, -gap.BandOffset, gap.BandWidth - 1 - gap.BandOffset)[target.Length, query.Length];
            int full = Oracle.Scores(target, query, scoring)[target.Length, query.Length];
            Assert.InRange(Oracle.Rescore(Oracle.CigarOf(gap, edits), target, query, scoring, leftAligned: false).Score, banded, full);
            exact += banded == full ? 1 : 0;
        }

        // Where the optimum lies in the band the range is a single value, and that must be the usual case.
        Assert.InRange(exact, 300, 400);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void An_extension_ends_at_the_best_cell_of_the_full_matrix(int width)
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            // The narrow band holds the best path under the usual scores, and the wide one under any.
            Scoring scoring = trial % 4 < 2 ? Oracle.Scorings[trial % 2] : Oracle.RandomScoring(random);
            string shared = TestData.RandomBases(random, trial % 32 == 0 ? 700 : trial % 100);
            string target = shared + TestData.RandomBases(random, random.Next(1, 60));
            string query = TestData.Mutate(random, shared, 0.1) + TestData.RandomBases(random, random.Next(1, 60));
            var bases = new Buffer<byte>();
            var edits = new Buffer<Edit>();
            Gap gap = Lay(bases, target, query, 0);
            new SweepAligner(scoring, (VectorWidth)width).Extend(ref gap, bases.Pointer, trial % 4 < 2 ? SweepAligner.NarrowBand : 352, trial % 4 < 2 ? 400 : int.MaxValue, edits);

            int score = Oracle.Rescore(Oracle.CigarOf(gap, edits), target[..gap.TargetLength], query[..gap.QueryLength], scoring, leftAligned: false).Score;
            Assert.Equal(Oracle.Scores(target, query, scoring).Cast<int>().Max(), score);
        }
    }

    [Fact]
    public void An_extension_gives_up_in_unrelated_sequence()
    {
        var random = new Random(4);
        string before = TestData.RandomBases(random, 100), after = TestData.RandomBases(random, 2000);
        var bases = new Buffer<byte>();
        Gap gap = Lay(bases, before + new string('A', 500) + after, before + new string('C', 500) + after, 0);

        Assert.False(new SweepAligner(Oracle.Scorings[0], VectorWidth.Bits128).Extend(ref gap, bases.Pointer, SweepAligner.NarrowBand, 200, new Buffer<Edit>()));
        Assert.Equal((100, 100), (gap.TargetLength, gap.QueryLength));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_forced_extension_takes_the_best_cell_of_the_last_column(int width)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 200; trial++)
        {
            Scoring scoring = Oracle.RandomScoring(random);
            (string target, string query) = (TestData.RandomBases(random, trial % 32), TestData.RandomBases(random, random.Next(1, 32)));
            var bases = new Buffer<byte>();
            var edits = new Buffer<Edit>();
            Gap gap = Lay(bases, target, query, 0);
            new SweepAligner(scoring, (VectorWidth)width).ExtendToEnd(ref gap, bases.Pointer, edits);

            int[,] scores = Oracle.Scores(target, query, scoring);
            int best = Enumerable.Range(0, target.Length + 1).Max(i => scores[i, query.Length]);
            Assert.Equal(best, Oracle.Rescore(Oracle.CigarOf(gap, edits), target[..gap.TargetLength], query, scoring, leftAligned: false).Score);
        }
    }

    [Fact]
    public void Gaps_side_by_side_are_merged_into_one_of_each_kind()
    {
        var bases = new Buffer<byte>();
        bases.Add(TestData.Bytes("ACGTT" + new string('C', 40) + "ACGTT" + new string('A', 68)));
        var script = new EditScript();
        script.Start();
        script.AddMatches(5);
        script.Add(new Edit(Cigar.Pack(Cigar.Insertion, 38), 0), bases.Pointer + 5, bases.Pointer + 50);
        script.Add(new Edit(Cigar.Pack(Cigar.Deletion, 40), 0), bases.Pointer + 5, bases.Pointer + 88);
        script.Add(new Edit(Cigar.Pack(Cigar.Insertion, 30), 7), bases.Pointer + 45, bases.Pointer + 88);

        Assert.Equal([new(Edit.None, 5), new(Cigar.Pack(Cigar.Insertion, 68), 0), new(Cigar.Pack(Cigar.Deletion, 40), 7)], script.Current.ToArray());
    }

    [Theory]
    [InlineData(500, 1)]
    [InlineData(30, 0)]
    public void A_fall_is_realigned_unless_the_whole_path_loses(int flank, int doubts)
    {
        Edit[] path = [new(Edit.None, flank), .. Enumerable.Repeat(
            new Edit(Edit.Substitution, 1), 40), new(Edit.Substitution, flank)];
        var finder = new DoubtFinder(new EditCosts(new Scoring(1, 9, 16, 2, 41, 1)));

        Assert.Equal(doubts, finder.Find(path, default, default, null).Count);
    }

    [Fact]
    public void A_word_is_found_where_a_plain_search_finds_it()
    {
        var dice = new Random(6);
        var bases = new Buffer<byte>();
        for (int trial = 0; trial < 3000; trial++)
        {
            (int length, int places) = (dice.Next(6, 10), trial % 100);
            string text = new(dice.GetItems<char>("AC", 200));
            bases.Clear();
            bases.Add(TestData.Bytes(text));
            bool occurs =
                Enumerable.Range(0, places).Any(at => text.Substring(at, length) == text.Substring(150, length));

            Assert.Equal(occurs, WordSearch.Occurs(bases.Pointer + 150, length, bases.Pointer, places));
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(32)]
    public void Interleaving_transposes(int lanes)
    {
        var bases = new Buffer<byte>();
        bases.Reset(4000);
        new Random(5).NextBytes(bases.Span);
        byte** sources = stackalloc byte*[lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            sources[lane] = bases.Pointer + (lane * 101);
        }

        var result = new Buffer<short>(48 * lanes) { Count = 48 * lanes };
        LaneLayout.Interleave(sources, lanes, 37, result.Pointer);
        for (int n = 0; n < 37 * lanes; n++)
        {
            Assert.Equal(bases[(n % lanes * 101) + (n / lanes)], result[n]);
        }
    }

    /// <summary>Related, unrelated or low-complexity sequences, a third of them with one long indel.</summary>
    private static (string Target, string Query) Pair(Random random, int length, int longestIndel)
    {
        string target = random.Next(4) == 0 ? new string(random.GetItems<char>("AAAT", length)) : TestData.RandomBases(random, length);
        string query = random.Next(8) == 0 ? TestData.RandomBases(random, length) : TestData.Mutate(random, target, random.NextDouble() * 0.3);
        if (query.Length == 0 || random.Next(3) == 0)
        {
            query = query.Insert(random.Next(query.Length + 1), TestData.RandomBases(random, random.Next(1, longestIndel)));
        }

        return random.Next(2) == 0 ? (target, query) : (query, target);
    }

    private static Gap Lay(Buffer<byte> bases, string target, string query, int spare)
    {
        bases.Add(TestData.Bytes(target + query));
        return new Gap
        {
            Target = bases.Count - query.Length - target.Length,
            TargetLength = target.Length,
            Query = bases.Count - query.Length,
            QueryLength = query.Length,
            BandWidth = Math.Abs(target.Length - query.Length) + spare,
        };
    }
}
