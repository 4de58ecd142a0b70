using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Tests.Chaining;

public sealed unsafe class ChainingTests
{
    private const int Span = 15;
    private const int Spacing = 50;
    private const int ReadLength = 20_000;

    private static readonly ChainCosts Costs = new(GapWeight: 0.15);

    private readonly Buffer<Anchor> store = new();

    [Theory]
    [InlineData(20, 1000)]
    [InlineData(33, 1)]
    [InlineData(5000, 1 << 20)]
    [InlineData(5000, 1L << 35)]
    public void Hits_are_sorted_stably_by_strand_and_place(int count, long referenceLength)
    {
        var random = new Random(count);
        var sorter = new HitSorter(referenceLength);
        Hit[] given = [.. Enumerable.Range(0, count).Select(n => new Hit { Place = random.NextInt64(referenceLength) | (random.Next(2) * sorter.ReverseBit), Query = n })];
        var hits = new Buffer<Hit>();
        hits.Add(given);

        Assert.Equal(given.OrderBy(hit => hit.Place), new Span<Hit>(sorter.Sort(hits), count).ToArray());
    }

    [Fact]
    public void Only_hits_without_a_neighbouring_diagonal_are_dropped()
    {
        var hits = new Buffer<Hit>();
        hits.Add([new Hit { Place = 1000 }, new Hit { Place = 9000 }, new Hit { Place = 1700, Query = 500 }]);
        new HitSorter(10_000).DropLoners(hits);

        Assert.Equal([1000, 1700], hits.Span.ToArray().Select(hit => hit.Place));
    }

    [Fact]
    public void The_held_bins_are_those_that_a_plain_loop_finds()
    {
        var random = new Random(1);
        for (int first = -300; first < 300; first++)
        {
            int[] holders = [.. Enumerable.Range(first, 16).Select(bin => ~(bin + (256 * random.Next(2))))];
            fixed (int* slots = holders)
            {
                Assert.Equal(Enumerable.Range(0, 13).Sum(n => ~holders[n] == first + n ? 1 << n : 0), (int)HitLinker.HeldBins(slots, first));
            }
        }
    }

    [Fact]
    public void A_second_chain_is_linked_through_crowds_of_stray_hits_on_any_diagonal()
    {
        var linker = new HitLinker(Costs, Span, Costs.MaxShift);
        for (int diagonal = 7900; diagonal < 8500; diagonal += 7)
        {
            Hit[] hits = [.. Enumerable.Range(0, 240).Select(n => new Hit
            {
                Place = 100_000 + (20 * n),
                Query = 100_000 + (20 * n) - (n % 12 == 11 ? diagonal + (n / 12) : n % 12 < 2 ? 2000 : -1000 - (600 * n % 4000)),
                Span = Span,
            })];
            fixed (Hit* first = hits)
            {
                linker.Score(first, hits.Length);
            }

            Assert.Equal(20 * Span, linker.Links[239].Score);
        }
    }

    [Fact]
    public void A_chain_ends_with_its_contig()
    {
        var random = new Random(1);
        using SyncmerIndex index = IndexData.Build(IndexData.Options(), TestData.RandomBases(random, 1000), TestData.RandomBases(random, 1000));
        var chainer = new Chainer(index.Reference, Costs, Span);
        for (int query = 0; query < 1000; query += Spacing)
        {
            chainer.Hits.Add(new Hit { Place = 400 + query, Query = query, Span = Span });
        }

        List<Chain> chains = [];
        chainer.Run(40, 100, chains);

        Assert.Equal(
            [(0, new Window(400, 965, 0, 565), 12 * Span), (1, new Window(0, 365, 600, 965), 8 * Span)],
            chains.Select(chain => (chain.Contig, chain.Window, chain.Score)));
    }

    [Theory]
    [InlineData(3000, 1)]
    [InlineData(30_000, 2)]
    [InlineData(-3000, 1)]
    [InlineData(-4900, 2)]
    public void Chains_are_joined_over_an_indel_but_not_too_far_nor_if_they_cover_the_same_stretch(int shift, int expected) =>
        Assert.Equal(expected, Join(Make(Run(0, 5000, 0)), Make(Run(5000, 9000, shift))).Count);

    [Fact]
    public void The_flank_test_measures_the_edit_distance()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            string query = TestData.RandomBases(random, trial % 65), target = TestData.Mutate(random, query, random.NextDouble()) + TestData.RandomBases(random, trial % 17);
            int[] column = [.. Enumerable.Range(0, query.Length + 1)];
            int least = query.Length;
            foreach (char letter in target)
            {
                int[] before = column;
                column = new int[before.Length];
                for (int j = 0; j < column.Length; j++)
                {
                    column[j] = j == 0 ? before[0] + 1 : Math.Min(Math.Min(before[j], column[j - 1]) + 1, before[j - 1] + (query[j - 1] == letter ? 0 : 1));
                }

                least = Math.Min(least, column[^1]);
            }

            Assert.Equal(least, FlankTest.Distance(TestData.Bytes(query), TestData.Bytes(target)));
        }
    }

    [Fact]
    public void A_stray_seed_at_either_end_does_not_prevent_a_join()
    {
        Anchor[] expected = [.. Run(0, 5000, 0), .. Run(5000, 9000, 2000)];

        Assert.Equal(expected, AnchorsOf(Assert.Single(Join(Make([.. Run(0, 5000, 0), new Anchor(8200, 8000, Span)]), Make(Run(5000, 9000, 2000))))));
        Assert.Equal(expected, AnchorsOf(Assert.Single(Join(Make(Run(0, 5000, 0)), Make([new Anchor(4200, 2000, Span), .. Run(5000, 9000, 2000)])))));
    }

    [Fact]
    public void A_chain_that_is_too_long_is_cut_into_pieces_that_meet()
    {
        List<Candidate> pieces = [];
        for (Candidate? rest = new(Make(Run(0, 2500, 70)), new(0, 2500), 0, 0); rest is not null;)
        {
            rest = rest.Value.CutAfter(1000, out Candidate head);
            pieces.Add(head);
        }

        Assert.Equal([new(0, 1000), new(1000, 2000), new(2000, 2500)], pieces.Select(piece => piece.Limits));
        Assert.Equal(Run(0, 2500, 70), pieces.SelectMany(piece => AnchorsOf(piece.Chain)));
    }

    [Fact]
    public void The_shortlist_has_a_leader_for_each_stretch_and_its_close_rivals()
    {
        Chain[] ranked = [Make(Run(0, 5000, 0)), Make(Run(0, 4500, 9000)), Make(Run(8000, 10_000, 0)), Make(Run(0, 1000, 50_000))];
        List<Chain> parts = new ReadDivider(isEndToEnd: false).Divide([.. ranked], ReadLength, 100);
        Explanation explanation =
            new Shortlist(5, ChainingSettings.CloseShare).Pick(parts, [.. ranked], [], ReadLength);

        Assert.Equal([ranked[0], ranked[2]], parts);
        Assert.Equal(ranked[..3], explanation.Candidates.ToArray().Select(candidate => candidate.Chain));
        Assert.Equal(ranked[3].Evidence, explanation.Leader(0).RivalEvidence);
        Assert.Equal(
            [new(0, 0), new(4965, 8000), new(9965, ReadLength)],
            Enumerable.Range(0, 3).Select(explanation.UnexplainedBefore));
    }

    private static Anchor[] Run(int from, int to, int diagonal) =>
        [.. Enumerable.Range(0, (to - from) / Spacing).Select(n => new Anchor(from + (n * Spacing) + diagonal, from + (n * Spacing), Span))];

    private static Anchor[] AnchorsOf(Chain chain) => [.. chain.Anchors.ToArray().Select(anchor => anchor with { Sum = 0 })];

    private Chain Make(Anchor[] anchors)
    {
        store.Add([.. anchors.Select((anchor, n) => anchor with { Sum = Span * (n + 1) })]);
        return new Chain(store, store.Count - anchors.Length, anchors.Length, 0, false, Span * anchors.Length);
    }

    private List<Chain> Join(params List<Chain> chains)
    {
        using SyncmerIndex index = IndexData.Build(IndexData.Options(), TestData.RandomBases(new Random(1), 40_000));
        new ChainJoiner(index.Contigs, Costs, store).Join(chains);
        return chains;
    }
}
