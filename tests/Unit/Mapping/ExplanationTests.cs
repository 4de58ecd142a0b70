using System.Text.RegularExpressions;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>No variant that is not there, no confident wrong place, and no part of a read without its record.</summary>
public class ExplanationTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData("asm5", 400)]
    [InlineData("asm5", 1500)]
    [InlineData("asm10", 4000)]
    public void A_replaced_stretch_is_one_insertion_and_one_deletion(string preset, int length)
    {
        string left = Bases(8000), right = Bases(8000);
        using var mapper = new Mapper(preset, [left + Bases(length) + right]);
        int[] gaps = LongGaps(Assert.Single(mapper.Parts(left + Bases(length + 130) + right)));

        Assert.Equal(2, gaps.Length);
        Assert.Equal(130, gaps.Sum(), 10.0);
        Assert.Equal(length + 130, gaps.Max(), 20.0);
    }

    [Theory]
    [InlineData(0.12)]
    [InlineData(0.2)]
    public void A_diverged_stretch_of_an_assembly_is_aligned(double divergence)
    {
        string left = Bases(8000), middle = Bases(5000), right = Bases(8000);
        using var mapper = new Mapper("asm5", [left + middle + right]);

        Assert.Empty(LongGaps(Assert.Single(mapper.Parts(left + Substitute(random, middle, divergence) + right))));
    }

    [Fact]
    public void One_array_that_grew_and_one_that_shrank_are_two_gaps()
    {
        for (int trial = 0; trial < 12; trial++)
        {
            string left = Bases(5000), middle = Bases(300), right = Bases(5000);
            string[] first = Units(40, 50), second = Units(37, 50);
            using var mapper = new Mapper("asm5", [string.Concat([left, .. first, middle, .. second, right])]);
            string read =
                string.Concat([left, .. first[..40], .. first[20..], middle, .. second[..10], .. second[30..], right]);

            Assert.Equal([800, -740], LongGaps(Assert.Single(mapper.Parts(read))));
        }
    }

    [Theory]
    [InlineData(300)]
    [InlineData(600)]
    [InlineData(3000)]
    public void An_insertion_that_a_paralog_has_does_not_outweigh_its_mismatches(int length)
    {
        string left = Bases(2500), extra = Bases(length), right = Bases(2500);
        using var mapper = new Mapper("map-hifi", [Substitute(random, left + extra + right, 0.01), left + right]);
        ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, left + extra + right, 0.002)));

        Assert.Equal("c1", record.TargetName);
        Assert.Equal(length, Assert.Single(LongGaps(record)), 10.0);
    }

    [Fact]
    public void A_copy_that_has_the_insertion_and_no_more_mismatches_is_sure()
    {
        string left = Bases(2500), extra = Bases(300), right = Bases(2500);
        using var mapper = new Mapper("map-hifi", [left + right, left + extra + right]);
        ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, left + extra + right, 0.002)));

        Assert.Equal(("c1", 60), (record.TargetName, record.MappingQuality));
    }

    [Theory]
    [InlineData(30)]
    [InlineData(200)]
    [InlineData(2000)]
    public void A_run_of_N_speaks_neither_for_a_copy_nor_against_it(int length)
    {
        string left = Bases(2000), middle = Bases(length), right = Bases(2000);
        using var mapper = new Mapper("map-ont", [left + middle + right, left + new string('N', length) + right]);
        List<ReadAlignment> records =
            mapper.Map([.. Enumerable.Range(0, 20).Select(_ => Mutate(random, left + middle + right, 0.03))]);

        Assert.InRange(records.Count(record => record.MappingQuality >= 10), 0, 1);
    }

    [Fact]
    public void The_pieces_of_an_inversion_share_no_base_of_the_reference()
    {
        string genome = Bases(100_000);
        using var mapper = new Mapper("map-ont", [genome]);
        mapper.Options = mapper.Options with { MismatchText = true, DifferenceText = true };
        for (int at = 3000; at < 90_000; at += 3000)
        {
            string read =
                genome[(at - 2000)..at] + ReverseComplement(genome[at..(at + 1000)]) + genome[(at + 1000)..(at + 3000)];
            ReadAlignment[] parts = [.. mapper.Parts(Mutate(random, read, 0.05)).OrderBy(part => part.TargetStart)];

            Assert.Equal(3, parts.Length);
            Assert.InRange(parts[1].TargetStart - parts[0].TargetEnd, 0, 40);
            Assert.InRange(parts[2].TargetStart - parts[1].TargetEnd, 0, 40);
        }
    }

    [Theory]
    [InlineData("map-ont", 170)]
    [InlineData("map-ont", 280)]
    [InlineData("splice", 200)]
    public void Every_round_of_a_short_concatemer_is_a_record(string preset, int length)
    {
        string genome = Bases(10_000);
        using var mapper = new Mapper(preset, [genome]);
        string read = string.Concat(Enumerable.Repeat(genome.Substring(5000, length), 8));

        Assert.Equal(8, mapper.Parts(Mutate(random, read, 0.02)).Length);
    }

    [Fact]
    public void The_rounds_of_a_noisy_concatemer_are_found_where_its_seeds_miss_them()
    {
        string genome = Bases(50_000);
        using var mapper = new Mapper("map-ont", [genome]);
        int rounds = Enumerable.Range(1, 40).Sum(n =>
        {
            string read = string.Concat(Enumerable.Repeat(genome.Substring(n * 1000, 170), 8));
            return mapper.Parts(Mutate(random, read, 0.09)).Length;
        });

        Assert.InRange(rounds, 295, 320);
    }

    [Fact]
    public void A_short_foreign_piece_inside_a_noisy_read_gets_its_own_record()
    {
        string host = Bases(60_000), vector = Bases(60_000);
        using var mapper = new Mapper("map-ont", [host, vector]);
        int found = Enumerable.Range(3, 50).Count(n =>
        {
            string read = host.Substring((n - 3) * 1000, 6000).Insert(3000, vector.Substring(n * 1000, 400));
            return mapper.Parts(Mutate(random, read, 0.08)).Any(part => part.TargetId == 1);
        });

        Assert.InRange(found, 46, 50);
    }

    [Fact]
    public void Copies_that_outweigh_their_flanks_are_records_and_no_insertion()
    {
        string left = Bases(300), unit = Bases(1000), right = Bases(300);
        using var mapper = new Mapper("map-hifi", [left + unit + right]);
        ReadAlignment[] parts = mapper.Parts(left + string.Concat(Enumerable.Repeat(unit, 5)) + right);

        Assert.Empty(parts.SelectMany(LongGaps));
        Assert.InRange(parts.Sum(part => part.MatchCount), 5600, 5700);
    }

    [Theory]
    [InlineData(0, 25, 35)]
    [InlineData(240, 1, 9)]
    public void A_lead_of_two_seeds_counts_for_little_in_a_repeat(int repeatLength, int least, int most)
    {
        var anchors = new Buffer<Anchor>();
        anchors.Add(new Anchor(0, 0, 15));
        var placement = new Placement
        {
            Candidate = new(new Chain(anchors, 0, 1, 0, false, 45), default, 0, 0),
            OnRead = new(0, 300),
            OnContig = new(0, 300),
            Support = 500,
        };
        var ranker = new PlacementRanker(new MapperOptions { Preset = Preset.Named("map-ont") });

        Assert.InRange(ranker.Rank(Record("r", Bases(300)), [placement], repeatLength)[0].Quality, least, most);
    }

    [Fact]
    public void A_long_noisy_read_is_placed_by_frequent_seeds_alone()
    {
        // Only two short words of the read are free of errors, and each occurs in hundreds of other places.
        string home = Bases(4000), first = home[1000..1030], second = home[1200..1230];
        string read = string.Concat(home.Select((letter, n) =>
            n % 14 == 0 && n is not (>= 1000 and < 1030 or >= 1200 and < 1230)
                ? Substitute(random, $"{letter}", 1)[0]
                : letter));
        string[] others =
            [.. Enumerable.Range(0, 1200).Select(n => Bases(20) + (n % 2 == 0 ? first : second) + Bases(20))];
        using var mapper = new Mapper("map-ont", [home, Bases(1_500_000), .. others]);

        Assert.Equal("c0", Assert.Single(mapper.Parts(read)).TargetName);
    }

    [Fact]
    public void Each_copy_of_a_vector_is_a_record()
    {
        string genome = Bases(8000), vector = Bases(3000);
        using var mapper = new Mapper("map-ont", [genome, vector]);
        ReadAlignment[] parts = mapper.Parts(Mutate(random, genome.Insert(4000, vector + vector + vector), 0.03));

        Assert.Equal(["c0", "c1", "c1", "c1", "c0"], parts.Select(part => part.TargetName));
    }

    [Fact]
    public void Genes_of_one_array_in_another_order_are_each_aligned_at_home()
    {
        string[] genes = [.. Enumerable.Range(0, 20).Select(_ => Bases(700))];
        using var mapper = new Mapper("map-ont", [string.Concat(genes)]);
        int[] order = [2, 17, 0, 9];
        ReadAlignment[] parts = mapper.Parts(Mutate(random, string.Concat(order.Select(gene => genes[gene])), 0.03));

        Assert.InRange(parts.Sum(part => part.MatchCount), 0.95 * 4 * 700, 4 * 700);
    }

    [Fact]
    public void What_an_alignment_loses_is_searched_again()
    {
        // The piece has two homes, so it stays in the hole of the outer chain until that is cut.
        string left = Bases(3000), piece = Bases(1500), right = Bases(3000);
        using var mapper = new Mapper("map-ont", [left + Bases(1500) + right, piece, piece]);
        ReadAlignment[] parts = mapper.Parts(Mutate(random, left + piece + right, 0.03));

        Assert.Equal(
            [(7500, 60), (1500, 0), (7500, 60)], parts.Select(part => (part.TargetLength, part.MappingQuality)));
    }

    [Theory]
    [InlineData("map-ont", 0)]
    [InlineData("map-hifi", 0)]
    [InlineData("map-ont", 0.05)]
    [InlineData("map-pb", 0.1)]
    public void A_chain_estimates_its_matching_bases(string preset, double errorRate)
    {
        string genome = Bases(30_000);
        using var mapper = new Mapper(preset, [genome]);
        string read = Mutate(random, genome[1000..11_000] + genome[13_000..23_000], errorRate);
        int matches = Assert.Single(mapper.Parts(read)).MatchCount;
        mapper.Options = mapper.Options with { Align = false };

        Assert.Equal(matches, Assert.Single(mapper.Parts(read)).MatchCount, (0.01 + (0.4 * errorRate)) * matches);
    }

    [Fact]
    public void A_read_of_very_many_pieces_links_each_to_the_primary_and_its_neighbours()
    {
        string genome = Bases(600);
        using var mapper = new Mapper("map-hifi", [genome]);
        ReadAlignment[] parts = mapper.Parts(string.Concat(Enumerable.Repeat(genome, 250)));

        Assert.Equal(250, parts.Length);
        Assert.All(parts.Index(), part =>
        {
            Assert.Equal(100, ((string)part.Item.GetTag("SA")).Count(letter => letter == ';'));
            Assert.Equal(AlignmentKind.Primary, part.Item.Parts[0].Kind);
            Assert.Contains(parts[Math.Max(0, part.Index - 1)], part.Item.Parts);
            Assert.Contains(parts[Math.Min(249, part.Index + 1)], part.Item.Parts);
        });
    }

    /// <summary>Insertions are positive, and deletions negative.</summary>
    private static int[] LongGaps(ReadAlignment record) =>
    [
        .. Regex.Matches(record.Cigar, @"(\d+)([ID])")
            .Select(gap => int.Parse(gap.Groups[1].Value, null) * (gap.Groups[2].Value == "I" ? 1 : -1))
            .Where(length => Math.Abs(length) >= 30),
    ];

    private string Bases(int length) => RandomBases(random, length);

    private string[] Units(int length, int count)
    {
        string unit = Bases(length);
        return [.. Enumerable.Range(0, count).Select(_ => Substitute(random, unit, 0.02))];
    }
}
