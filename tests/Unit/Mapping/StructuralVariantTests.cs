using System.Text.RegularExpressions;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public sealed class StructuralVariantTests : IDisposable
{
    private static readonly string Genome = RandomBases(new Random(1), 120_000);

    private readonly Random random = new(2);
    private readonly Mapper mapper = new("map-ont", [Genome]);

    public void Dispose() => mapper.Dispose();

    [Theory]
    [InlineData(60, 4000)]
    [InlineData(400, 4000)]
    [InlineData(2500, 4000)]
    [InlineData(10_000, 4000)]
    [InlineData(60, 200)]
    [InlineData(400, 200)]
    [InlineData(2500, 200)]
    [InlineData(10_000, 200)]
    public void A_long_indel_is_one_gap_even_near_an_end(int length, int flank)
    {
        foreach (string read in Versions(Genome[10_000..15_000] + Cut(15_000 + length, flank)))
        {
            AssertOneGap(read, 'D', length);
        }

        foreach (string read in Versions(Genome[10_000..15_000] + RandomBases(random, length) + Cut(15_000, flank)))
        {
            AssertOneGap(read, 'I', length);
        }
    }

    [Theory]
    [InlineData(250)]
    [InlineData(700)]
    [InlineData(3000)]
    [InlineData(9000)]
    public void An_inversion_is_a_supplementary_record_between_its_flanks(int length)
    {
        foreach (string read in Versions(Genome[10_000..14_000] + ReverseComplement(Genome.Substring(14_000, length)) + Cut(14_000 + length, 3000)))
        {
            ReadAlignment[] parts = [.. mapper.Parts(read).OrderBy(part => part.TargetStart)];
            Assert.Equal(3, parts.Length);
            Assert.Equal([parts[0].IsReverse, !parts[0].IsReverse, parts[0].IsReverse], parts.Select(part => part.IsReverse));
            AssertNear([10_000, 14_000, 14_000, 14_000 + length, 14_000 + length, 17_000 + length], parts);
            Assert.All(parts, part => Assert.Equal((60, 3), (part.MappingQuality, part.Parts.Count)));
        }
    }

    [Theory]
    [InlineData("asm5")]
    [InlineData("asm10")]
    [InlineData("asm20")]
    public void An_assembly_with_many_long_indels_is_one_alignment(string preset)
    {
        using var assembly = new Mapper(preset, [Genome]);
        string contig = string.Concat(Enumerable.Range(0, 12).Select(n => Cut(n * 10_000, n % 2 == 0 ? 8000 : 10_000) + RandomBases(random, n % 2 * 1200)));

        AssertNear([0, 120_000], assembly.Parts(contig), slack: 2);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(800)]
    public void A_short_inversion_near_an_end_is_a_record_too(int length) => AssertNear(
        [10_000, 14_000, 14_000, 14_000 + length, 14_000 + length, 14_700 + length],
        mapper.Parts(Genome[10_000..14_000] + ReverseComplement(Cut(14_000, length)) + Cut(14_000 + length, 700)));

    [Theory]
    [InlineData(2000, 500, 1000)]
    [InlineData(5000, 3000, 300)]
    public void An_inversion_between_repeats_keeps_its_flanks(int size, int inner, int flank)
    {
        string left = Cut(0, flank), repeat = Cut(10_000, size), middle = Cut(20_000, inner), right = Cut(30_000, flank), mirror = ReverseComplement(Substitute(random, repeat, 0.01));
        using var own = new Mapper("map-hifi", [left + repeat + middle + mirror + right]);
        ReadAlignment[] parts = own.Parts(left + repeat + ReverseComplement(middle) + mirror + right);

        Assert.Equal(["+", "-", "+"], parts.Select(part => part.Strand));
        Assert.Equal((0, parts[0].ReadLength), (parts[0].ReadStart, parts[2].ReadEnd));
        Assert.InRange(parts.Sum(part => part.EditDistance.Value), 0, 4);
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(0)]
    public void A_piece_with_one_home_elsewhere_is_aligned_there(int replaced) => AssertNear(
        [10_000, 12_000, 90_000, 92_000, 12_000 + replaced, 14_000 + replaced],
        mapper.Parts(Mutate(random, Genome[10_000..12_000] + Genome[90_000..92_000] + Cut(12_000 + replaced, 2000), 0.03)));

    [Fact]
    public void A_new_copy_of_a_dispersed_repeat_is_an_insertion()
    {
        string element = RandomBases(random, 1300);
        using var own = new Mapper("map-ont", [Genome[..9000], element, element, Substitute(random, element, 0.01)]);

        Assert.Matches(@"^\d+M1300I\d+M$", Assert.Single(own.Parts(Genome[..9000].Insert(4000, element))).Cigar);
    }

    [Fact]
    public void A_tandem_duplication_is_an_insertion_if_the_read_has_both_its_flanks()
    {
        AssertOneGap(Genome[10_000..16_000] + Genome[14_000..19_000], 'I', 2000);
        AssertNear([15_000, 16_000, 14_000, 19_000], mapper.Parts(Mutate(random, Genome[15_000..16_000] + Genome[14_000..19_000], 0.04)));
    }

    [Fact]
    public void A_chimera_gives_a_record_for_each_piece()
    {
        ReadAlignment[] parts = mapper.Parts(Mutate(random, Genome[90_000..92_000] + ReverseComplement(Genome[10_000..15_000]), 0.04));

        AssertNear([90_000, 92_000, 10_000, 15_000], parts);
        Assert.Equal([AlignmentKind.Supplementary, AlignmentKind.Primary], parts.Select(part => part.Kind));
    }

    [Fact]
    public void A_long_unrelated_stretch_splits_the_alignment() =>
        AssertNear([10_000, 13_000, 15_000, 18_000], mapper.Parts(Genome[10_000..13_000] + RandomBases(random, 2000) + Genome[15_000..18_000]));

    [Theory]
    [InlineData(3000, 3000, true)]
    [InlineData(3000, 3000, false)]
    [InlineData(3000, 25, true)]
    [InlineData(25, 3000, true)]
    public void A_read_across_the_origin_is_one_molecule(int before, int after, bool align)
    {
        using var circle = new Mapper("map-ont", [Genome], circular: true);
        circle.Options = circle.Options with { Align = align };
        string read = Genome[^before..] + Genome[..after];
        foreach (string strand in (string[])[read, ReverseComplement(read)])
        {
            ReadAlignment[] parts = [.. circle.Parts(strand).OrderByDescending(part => part.TargetStart)];
            AssertNear([Genome.Length - before, Genome.Length, 0, after], parts, align ? 0 : 60);
            Assert.All(parts, part => Assert.Equal((60, 2), (part.MappingQuality, part.Parts.Count)));
        }
    }

    [Fact]
    public void An_alignment_that_is_cut_after_the_origin_goes_on_in_the_right_place()
    {
        using var circle = new Mapper("map-ont", [Genome], circular: true);

        AssertNear([117_000, 120_000, 0, 3000, 5000, 8000], circle.Parts(Genome[^3000..] + Genome[..3000] + RandomBases(random, 2000) + Genome[5000..8000]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_longer_side_of_the_origin_is_the_primary(bool align)
    {
        using var circle = new Mapper("map-ont", [Genome], circular: true);
        circle.Options = circle.Options with { Align = align };
        List<ReadAlignment> records = circle.Map([.. Enumerable.Range(100, 20).Select(n => Genome[^n..] + Genome[..3000])]);

        Assert.Equal(40, records.Count);
        Assert.All(records, record => Assert.Equal(record.TargetStart < 100, record.Kind == AlignmentKind.Primary));
    }

    [Fact]
    public void A_read_may_go_round_a_small_circle_several_times()
    {
        string plasmid = Genome[..2000];
        using var circle = new Mapper("map-ont", [plasmid], circular: true);

        AssertNear([1000, 2000, 0, 2000, 0, 2000, 0, 700], circle.Parts(Mutate(random, plasmid[1000..] + plasmid + plasmid + plasmid[..700], 0.03)));
    }

    [Theory]
    [InlineData(400, 60, true)]
    [InlineData(3000, 40, true)]
    [InlineData(3000, 40, false)]
    public void Every_round_of_a_long_rolling_circle_is_a_record(int length, int rounds, bool isCircular)
    {
        using var circle = new Mapper("map-ont", [Genome[..length]], isCircular);
        ReadAlignment[] parts = circle.Parts(Mutate(random, string.Concat(Enumerable.Repeat(Genome[..length], rounds)), 0.05));

        AssertNear([.. Enumerable.Repeat((int[])[0, length], rounds).SelectMany(ends => ends)], parts);
    }

    [Fact]
    public void A_chance_match_past_the_origin_is_no_record()
    {
        using var circle = new Mapper("map-ont", [Genome], circular: true);

        AssertNear([117_000, 120_000], circle.Parts(Genome[^3000..] + Genome[..3] + RandomBases(random, 200)), slack: 0);
    }

    private static string Cut(int start, int length) => Genome.Substring(start, length);

    private static void AssertNear(int[] expected, ReadAlignment[] parts, int slack = 40)
    {
        int[] actual = [.. parts.SelectMany(part => (int[])[part.TargetStart, part.TargetEnd])];
        Assert.True(expected.Length == actual.Length && expected.Zip(actual).All(pair => Math.Abs(pair.First - pair.Second) <= slack), string.Join(' ', actual));
    }

    private string[] Versions(string read) => [Mutate(random, read, 0.04), ReverseComplement(Mutate(random, read, 0.04))];

    private void AssertOneGap(string read, char kind, int length)
    {
        ReadAlignment record = Assert.Single(mapper.Parts(read));
        Match gap = Assert.Single(Regex.Matches(record.Cigar, @"(\d\d+)([ID])"));
        Assert.Equal(kind, gap.Groups[2].Value[0]);
        Assert.InRange(int.Parse(gap.Groups[1].Value, null), (0.97 * length) - 8, (1.03 * length) + 8);
        Assert.True(record.ReadCoverage > 0.99);
    }
}
