using System.Text;
using Syncmers.Hardware;
using Syncmers.Mapping;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class ReadMapperTests
{
    private static readonly string Genome = RandomBases(new Random(1), 200_000);

    public static TheoryData<string, double> PresetsAndErrorRates => new()
    {
        { "map-ont", 0.1 }, { "map-pb", 0.15 }, { "lr:hq", 0.03 }, { "map-hifi", 0.01 }, { "asm5", 0.002 }, { "asm10", 0.01 }, { "asm20", 0.04 },
    };

    [Theory]
    [MemberData(nameof(PresetsAndErrorRates))]
    public void Reads_of_both_strands_land_on_their_origin(string preset, double errorRate)
    {
        var random = new Random(2);
        using var mapper = new Mapper(preset, [Genome[..90_000], Genome[90_000..]]);
        foreach (bool align in (bool[])[true, false])
        {
            mapper.Options = mapper.Options with { Align = align };
            for (int n = 0; n < 20; n++)
            {
                int length = random.Next(1500, 6000), start = random.Next(110_000 - length);
                string read = Mutate(random, Genome.Substring(90_000 + start, length), errorRate);
                ReadAlignment record = Assert.Single(mapper.Map(n % 2 == 0 ? read : ReverseComplement(read)));

                Assert.Equal(("c1", n % 2 == 1, 60), (record.TargetName, record.IsReverse, record.MappingQuality));
                int slack = align ? 80 : length / 3;
                Assert.InRange(record.TargetStart, start - 10, start + slack);
                Assert.InRange(record.TargetEnd, start + length - slack, start + length + 10);
                Assert.InRange(record.Identity, 1 - (1.5 * errorRate) - 0.01, 1);
            }
        }
    }

    [Theory]
    [InlineData("map-ont")]
    [InlineData("map-pb")]
    [InlineData("map-hifi")]
    [InlineData("asm5")]
    public void Results_depend_on_neither_the_vector_width_nor_the_other_reads(string preset)
    {
        var random = new Random(3);
        string genome = RepetitiveGenome(random);
        string[] reads = [.. Enumerable.Range(0, 60).Select(_ => RearrangedRead(random, genome))];
        using var mapper = new Mapper(preset, [genome], circular: true);
        mapper.Options = mapper.Options with { Eqx = preset == "map-pb" };
        static string[] Describe(IEnumerable<ReadAlignment> records) =>
            [.. records.Select(r => $"{r.Kind} {r.ReadStart} {r.Strand} {r.TargetStart} {r.MappingQuality} {r.Cigar}")];

        string[] together = Describe(mapper.Map(VectorWidth.Bits512, reads));
        Assert.Contains(together, line => line.StartsWith("Supplementary", StringComparison.Ordinal));
        Assert.Equal(together, Describe(mapper.Map(VectorWidth.Bits256, reads)));
        Assert.Equal(together, Describe(reads.SelectMany(read => mapper.Map(VectorWidth.Bits128, [read]))));
    }

    [Fact]
    public void Differences_are_spelled_out_in_the_tags()
    {
        string left = Genome[..300] + "G", right = "C" + Genome[300..600], middle = "C" + Genome[1000..1048] + "G", end = "C" + Genome[2000..2099];
        using var mapper = new Mapper("map-ont", [left + "A" + middle + "TTTT" + right + "GNRG" + end]);
        mapper.Options = mapper.Options with { MismatchText = true, DifferenceText = true, Eqx = true };
        ReadAlignment record = Assert.Single(mapper.Map(left + "T" + middle + "TT" + right + "GNRGAA" + end));

        // As for samtools, N differs from N and R matches R.
        Assert.Equal("301=1X50=2D304=1X2=2I100=", record.Cigar);
        Assert.Equal("301A50^TT304N102", Encoding.ASCII.GetString(record.MismatchText.Span));
        Assert.Equal(":301*at:50-tt:304*nn:2+aa:100", Encoding.ASCII.GetString(record.DifferenceText.Span));
    }

    [Fact]
    public void The_cs_tag_writes_n_for_every_ambiguous_base()
    {
        using var mapper = new Mapper("map-ont", [Genome[..300] + "R" + Genome[300..600] + "A" + Genome[600..900]]);
        mapper.Options = mapper.Options with { DifferenceText = true };

        Assert.Equal(":300*nc:300*an:300", Encoding.ASCII.GetString(mapper.Map(Genome[..300] + "C" + Genome[300..600] + "Y" + Genome[600..900])[0].DifferenceText.Span));
    }

    [Fact]
    public void Chance_seeds_make_no_chain_without_an_alignment()
    {
        // Long runs make a homopolymer-compressed seed span many bases, though it is no likelier to be true.
        var random = new Random(7);
        string Runs(int count) => string.Concat(RandomBases(random, count).Select(letter => new string(letter, random.Next(1, 4))));
        using var mapper = new Mapper("map-pb", [Runs(4_000_000)]);
        mapper.Options = mapper.Options with { Align = false };

        Assert.InRange(mapper.Map([.. Enumerable.Range(0, 100).Select(_ => Runs(5000))]).Count(record => record.Kind == AlignmentKind.Primary), 0, 2);
    }

    [Fact]
    public void An_unmapped_read_says_why()
    {
        using var mapper = new Mapper("map-hifi", [Genome]);
        string scraps = string.Join('N', Enumerable.Range(0, 40).Select(n => Genome.Substring((n % 7 * 20_000) + (n * 97), 24)));
        UnmappedReason?[] expected = [UnmappedReason.TooShort, UnmappedReason.TooShort, UnmappedReason.NoSeedHits, UnmappedReason.NoChain, UnmappedReason.LowScore];

        Assert.Equal(expected, mapper.Map("", "ACGTACGT", RandomBases(new Random(4), 500), scraps, Genome[500..595]).Select(record => record.UnmappedReason));
    }

    [Fact]
    public void Unrelated_reads_stay_unmapped_even_when_sensitive()
    {
        var random = new Random(5);
        using var mapper = new Mapper("map-pb", [Genome]);
        mapper.Options = mapper.Options with { Sensitive = true };

        Assert.All(mapper.Map([.. Enumerable.Range(0, 40).Select(_ => RandomBases(random, 5000))]), record => Assert.Equal(AlignmentKind.Unmapped, record.Kind));
    }

    [Fact]
    public void The_sensitive_pass_maps_a_read_in_which_no_syncmer_survives()
    {
        // One substitution in every ten bases leaves no 15-mer whole.
        string read = string.Concat(Genome[50_000..53_000].Select((letter, n) => n % 10 == 0 ? ReverseComplement($"{letter}")[0] : letter));
        using var mapper = new Mapper("map-ont", [Genome]);
        Assert.Equal(AlignmentKind.Unmapped, Assert.Single(mapper.Map(read)).Kind);

        mapper.Options = mapper.Options with { Sensitive = true };
        foreach (string strand in (string[])[read, ReverseComplement(read)])
        {
            ReadAlignment record = Assert.Single(mapper.Map(strand));
            Assert.Equal((50_001, 53_000, "2999M", 60), (record.TargetStart, record.TargetEnd, record.Cigar, record.MappingQuality));
        }
    }

    [Theory]
    [InlineData("syncmer k=15 s=5 at=2,7 strand=forward")]
    [InlineData("words k=17 set=W4")]
    [InlineData("minimizer k=15 w=10")]
    public void Any_scheme_finds_both_strands(string scheme)
    {
        using var mapper = new Mapper("map-ont", [Genome], scheme: scheme);
        string read = Mutate(new Random(6), Genome[7000..9000], 0.05);

        Assert.Equal(["+", "-"], mapper.Map(read, ReverseComplement(read)).Select(record => record.Strand));
    }

    [Fact]
    public void An_unknown_preset_lists_the_known_ones() =>
        Assert.Contains("map-ont, lr:hq", Assert.Throws<SyncmersException>(() => Preset.Named("sr")).Message);

    [Fact]
    public void Large_references_get_longer_seeds()
    {
        Assert.True(Preset.Named("map-pb").SchemeFor(3_100_000_000).K > Preset.Named("map-pb").SchemeFor(5_000_000).K);
        Assert.All(Preset.Names, name => Assert.True(Preset.Named(name).SchemeFor(500_000_000).IsSyncmer));
    }

    /// <summary>Unique sequence among interspersed repeats, tandem repeats, homopolymers and runs of N.</summary>
    private static string RepetitiveGenome(Random random)
    {
        string element = RandomBases(random, 900);
        var genome = new StringBuilder();
        while (genome.Length < 120_000)
        {
            string unit = RandomBases(random, random.Next(1, 40));
            genome.Append(RandomBases(random, random.Next(2000))).Append(random.Next(6) switch
            {
                0 => new string('N', random.Next(30)),
                < 3 => Mutate(random, element, 0.04),
                _ => Mutate(random, string.Concat(Enumerable.Repeat(unit, random.Next(40))), 0.02),
            });
        }

        return genome.ToString();
    }

    private static string RearrangedRead(Random random, string genome)
    {
        var read = new StringBuilder();
        for (int pieces = random.Next(1, 5), at = random.Next(genome.Length); pieces > 0; pieces--)
        {
            int length = random.Next(50, 3000);
            string piece = (genome + genome).Substring(at, length);
            read.Append(random.Next(6) switch { 0 => ReverseComplement(piece), 1 => RandomBases(random, length), _ => piece });
            at = (at + length + genome.Length + random.Next(-1000, 3000) * random.Next(2)) % genome.Length;
        }

        return Mutate(random, read.ToString(), random.NextDouble() * random.NextDouble() * 0.2);
    }
}
