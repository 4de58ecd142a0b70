using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class RepeatTests
{
    private readonly Random random = new(1);

    [Fact]
    public void Identical_copies_give_quality_zero_and_secondary_records()
    {
        string copy = RandomBases(random, 5000);
        using var mapper = new Mapper("map-ont", [RandomBases(random, 3000) + copy, copy + RandomBases(random, 3000), ReverseComplement(copy)]);
        List<ReadAlignment> records = mapper.Map(Mutate(random, copy[500..4500], 0.05));

        Assert.Equal([AlignmentKind.Primary, AlignmentKind.Secondary, AlignmentKind.Secondary], records.Select(record => record.Kind));
        Assert.Equal(["c0", "c1", "c2"], records.Select(record => record.TargetName).Order());
        Assert.InRange(records[0].MappingQuality, 0, 1);
    }

    [Theory]
    [InlineData(false, 0.04, 0)]
    [InlineData(true, 0.3, 9)]
    public void An_inverted_copy_does_not_win_by_the_direction_of_the_search(bool isAligned, double errorRate, int mostQuality)
    {
        string copy = string.Concat(Enumerable.Range(0, 30).Select(n => RandomBases(random, 300) + string.Concat(Enumerable.Repeat(RandomBases(random, 5 + n), 4))));
        using var mapper = new Mapper("map-ont", [copy, ReverseComplement(copy)]);
        mapper.Options = mapper.Options with { Align = isAligned };
        List<ReadAlignment> records = mapper.Map([.. Enumerable.Range(0, 100).Select(n => Mutate(random, copy.Substring(1000 + (30 * n), 5000), errorRate))]);

        Assert.InRange(records.Count(record => record.Kind == AlignmentKind.Primary), 80, 100);
        Assert.InRange(records.Max(record => record.MappingQuality), 0, mostQuality);
    }

    [Fact]
    public void Identical_copies_share_their_reads()
    {
        string copy = RandomBases(random, 3000);
        using var mapper = new Mapper("map-hifi", [copy, copy]);
        List<ReadAlignment> records = mapper.Map([.. Enumerable.Range(0, 200).Select(n => copy.Substring(n, 1500))]);

        Assert.InRange(records.Count(record => record is { Kind: AlignmentKind.Primary, TargetName: "c0" }), 70, 130);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_read_with_a_deletion_stays_on_its_own_copy_of_a_duplication(bool weighted)
    {
        // The other copy has the same deletion, so it scores better, but 1% of its bases tell against it.
        string own = RandomBases(random, 16_000);
        string allele = own[..8000] + own[9500..];
        using var mapper = new Mapper("map-ont", [Substitute(allele, 0.01), own], weighted: weighted);
        for (int n = 0; n < 10; n++)
        {
            ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, allele[2000..13_000], 0.04)));
            Assert.Equal("c1", record.TargetName);
            Assert.Matches(@"1[45]\d\dD", record.Cigar);
        }
    }

    [Fact]
    public void Noisy_reads_with_a_deletion_are_seldom_sure_of_the_wrong_copy()
    {
        string own = RandomBases(random, 8000);
        string allele = own[..3000] + own[5000..];
        using var mapper = new Mapper("map-pb", [Substitute(allele, 0.015), own]);
        mapper.Options = mapper.Options with { Align = false };
        List<ReadAlignment> records = mapper.Map([.. Enumerable.Range(0, 400).Select(_ => Mutate(random, allele, 0.13))]);

        // Chance leaves a few reads without a seed for 500 bases around the deletion, and their two chains stay apart.
        Assert.InRange(records.Count(record => record is { Kind: AlignmentKind.Primary, TargetName: "c0", MappingQuality: 60 }), 0, 4);
    }

    [Fact]
    public void No_place_is_listed_twice()
    {
        var anchors = new Buffer<Anchor>();
        anchors.Add(new Anchor(0, 0, 15));
        Placement At(int start, int support) => new()
        {
            Candidate = new Candidate(new Chain(anchors, 0, 1, 0, false, support), default, 0, 0),
            OnRead = new(0, 1000),
            OnContig = new(start, start + 1000),
            Support = support,
        };
        List<Verdict> verdicts = new PlacementRanker(new MapperOptions { Preset = Preset.Named("map-ont") })
            .Rank(
                Record("r", RandomBases(random, 1000)),
                [At(0, 2000), At(5, 1990), At(3000, 1900), At(3000, 1900), At(6000, 1800)]);

        Assert.Equal([0, 3000, 6000], verdicts.Select(verdict => verdict.Placement.OnContig.Start));
    }

    [Theory]
    [InlineData(56)]
    [InlineData(65)]
    [InlineData(100)]
    public void A_read_too_short_for_a_strong_chain_is_placed(int length)
    {
        string genome = RandomBases(random, 20_000);
        using var mapper = new Mapper("map-ont", [genome]);
        int[] starts = [.. Enumerable.Range(1, 20).Select(n => 900 * n)];

        Assert.Equal(starts, mapper.Map(starts.Select(start => genome.Substring(start, length))).Select(record => record.TargetStart));
    }

    [Fact]
    public void A_faint_rival_chain_has_an_identity()
    {
        string unique = RandomBases(random, 4000);
        using var mapper = new Mapper("map-hifi", [unique, .. Enumerable.Range(0, 40).Select(n => unique.Substring(100 * n, 39))], scheme: "minimizer k=21 w=1");
        mapper.Options = mapper.Options with { Align = false };
        List<ReadAlignment> records = mapper.Map(unique[1000..1045], unique[2000..2044]);

        Assert.Equal(2, records.Count(record => record.Kind == AlignmentKind.Secondary));
        Assert.All(records, record => Assert.InRange(record.Identity, 0.9, 1));
    }

    [Fact]
    public void The_copies_of_a_long_contig_are_ranked_together_though_aligned_apart()
    {
        string contig = RandomBases(random, 600_000);
        using var mapper = new Mapper("asm5", [Substitute(contig, 0.001), contig, Substitute(contig, 0.002)]);

        Assert.Equal(
            [("r0", "c1", AlignmentKind.Primary), ("r0", "c0", AlignmentKind.Secondary), ("r0", "c2", AlignmentKind.Secondary)],
            mapper.Map(contig).Select(record => (record.ReadName, record.TargetName, record.Kind)));
    }

    [Theory]
    [InlineData("map-ont", 0.03)]
    [InlineData("map-hifi", 0.002)]
    public void Among_thousands_of_near_identical_genes_a_read_finds_its_own(string preset, double errorRate)
    {
        // Families of variants, so that every seed of a gene is shared with many others.
        string ancestor = RandomBases(random, 1500);
        string[] alleles = [.. Enumerable.Range(0, 4).Select(_ => Substitute(ancestor, 0.04))];
        string[] genes = [.. Enumerable.Range(0, 3000).Select(_ => string.Concat(Enumerable.Range(0, 15).Select(n => alleles[random.Next(4)].Substring(n * 100, 100))))];
        using var mapper = new Mapper(preset, genes);
        for (int gene = 0; gene < genes.Length; gene += 150)
        {
            ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, genes[gene], errorRate)));
            Assert.Equal($"c{gene}", record.TargetName);
        }
    }

    [Fact]
    public void A_read_with_thousands_of_identical_places_maps_with_quality_zero()
    {
        string gene = RandomBases(random, 1500);
        using var mapper = new Mapper("map-ont", [.. Enumerable.Repeat(gene, 4000)]);
        ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, gene, 0.03)));

        Assert.True(record.ReadCoverage > 0.98);
        Assert.Equal(0, record.MappingQuality);
    }

    [Fact]
    public void A_read_through_a_long_tandem_repeat_has_no_false_gap()
    {
        string unit = RandomBases(random, 61);
        string genome = RandomBases(random, 5000) + Substitute(string.Concat(Enumerable.Repeat(unit, 120)), 0.02) + RandomBases(random, 5000);
        using var mapper = new Mapper("map-ont", [genome]);
        for (int n = 0; n < 10; n++)
        {
            Assert.DoesNotMatch(@"\d\d[ID]", Assert.Single(mapper.Parts(Mutate(random, genome[3500..14_000], 0.04))).Cigar);
        }
    }

    [Theory]
    [InlineData("A")]
    [InlineData("AT")]
    [InlineData("GGAAT")]
    public void A_read_of_pure_satellite_gets_no_confident_place(string unit)
    {
        string satellite = string.Concat(Enumerable.Repeat(unit, 100_000 / unit.Length));
        using var mapper = new Mapper("map-ont", [RandomBases(random, 5000) + satellite + RandomBases(random, 5000)]);

        Assert.All(mapper.Map(satellite[..30_000], Mutate(random, satellite[..30_000], 0.05)), record => Assert.InRange(record.MappingQuality, 0, 9));
    }

    [Fact]
    public void Unique_bases_beside_a_repeat_that_every_contig_has_are_sure()
    {
        string[] unique = [.. Enumerable.Range(0, 20).Select(_ => RandomBases(random, 2000))];
        using var mapper = new Mapper("map-hifi", [.. unique.Select(bases => bases + Repeat("TTAGGG", 700))]);

        Assert.All(unique.Index(), own =>
        {
            ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, own.Item + Repeat("TTAGGG", 500), 0.003)));
            Assert.Equal(($"c{own.Index}", 60), (record.TargetName, record.MappingQuality));
            Assert.True(record.ReadCoverage > 0.99);
        });
    }

    [Fact]
    public void Among_constructs_that_differ_in_a_barcode_a_read_finds_its_own()
    {
        string left = RandomBases(random, 700), right = RandomBases(random, 700);
        string[] constructs = [.. Enumerable.Range(0, 96).Select(_ => left + RandomBases(random, 12) + right)];
        using var mapper = new Mapper("map-hifi", constructs);
        ReadAlignment[] records = [.. mapper.Map(constructs).Where(record => record.Kind == AlignmentKind.Primary)];

        Assert.Equal(Enumerable.Range(0, 96).Select(n => $"c{n}"), records.Select(record => record.TargetName));
        Assert.InRange(records.Count(record => record.MappingQuality >= 20), 92, 96);
    }

    [Fact]
    public void What_all_copies_lack_alike_does_not_lower_the_quality()
    {
        string copy = RandomBases(random, 3000) + Repeat("CAG", 20) + RandomBases(random, 3000);
        using var mapper = new Mapper("map-hifi", [Substitute(copy, 0.002), copy, Substitute(copy, 0.002)]);
        ReadAlignment record = Assert.Single(mapper.Parts(copy.Insert(3000, Repeat("CAG", 1000))));

        Assert.Equal(("c1", 60), (record.TargetName, record.MappingQuality));
    }

    [Fact]
    public void Bases_that_point_both_ways_lower_the_quality()
    {
        string copy = RandomBases(random, 8000);
        string Changed(int from, int count) => string.Concat(copy.Select((letter, n) => n % 200 == 0 && n / 200 >= from && n / 200 < from + count ? ReverseComplement($"{letter}")[0] : letter));
        using var clear = new Mapper("map-hifi", [copy, Changed(2, 3)]);
        using var mixed = new Mapper("map-hifi", [Changed(20, 10), Changed(2, 13)]);

        Assert.InRange(clear.Parts(copy)[0].MappingQuality, 25, 35);
        Assert.InRange(mixed.Parts(copy)[0].MappingQuality, 1, 9);
    }

    [Fact]
    public void A_noisy_read_in_a_satellite_is_not_sure_of_the_wrong_unit()
    {
        string monomer = RandomBases(random, 171), unit = string.Concat(Enumerable.Range(0, 12).Select(_ => Substitute(monomer, 0.15)));
        string array = string.Concat(Enumerable.Range(0, 30).Select(_ => Substitute(unit, 0.01)));
        using var mapper = new Mapper("map-pb", [array]);
        for (int n = 0; n < 25; n++)
        {
            int start = random.Next(array.Length - 9000);
            ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, array.Substring(start, 9000), 0.17)));
            Assert.InRange(record.TargetStart, start - 100, start + 100);
        }
    }

    private static string Repeat(string unit, int count) => string.Concat(Enumerable.Repeat(unit, count));

    private string Substitute(string bases, double rate) => TestData.Substitute(random, bases, rate);
}
