using System.Text;
using System.Text.RegularExpressions;
using Syncmers.Alignment;
using Syncmers.Tests.Alignment;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>A record's path is the best one between its ends.</summary>
public class BestPathTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData("map-ont", 0.06)]
    [InlineData("map-pb", 0.12)]
    [InlineData("map-hifi", 0.005)]
    public void A_record_scores_what_the_full_matrix_gives(string preset, double errorRate)
    {
        const int Draws = 200;
        List<string> misses = [];
        for (int draw = 0; draw < Draws; draw++)
        {
            (string target, string query) = HardPair(errorRate);
            using var mapper = new Mapper(preset, [target]);
            ReadAlignment record = mapper.Map(query)[0];
            Assert.Equal(AlignmentKind.Primary, record.Kind);
            int best = Oracle.Score(target[record.TargetStart..record.TargetEnd], query[record.ReadStart..record.ReadEnd], mapper.Options.Preset.Scoring);
            if (record.Score != best)
            {
                misses.Add($"draw {draw}: {record.Score}, not {best}");
            }
        }

        Assert.True(misses.Count <= Draws / 100, string.Join("; ", misses));
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(6000)]
    public void A_deletion_between_paralogs_leaves_no_mismatch(int size)
    {
        for (int n = 0; n < 6; n++)
        {
            string left = RandomBases(random, 4000), first = RandomBases(random, size), right = RandomBases(random, 4000), second = Substitute(random, first, 0.01);
            int cut = random.Next(size / 4, 3 * size / 4);
            using var mapper = new Mapper("map-hifi", [left + first + second + right]);
            ReadAlignment record = Assert.Single(mapper.Parts(left + first[..cut] + second[cut..] + right));

            Assert.Equal(size, record.EditDistance);
            Assert.Matches($@"^\d+M{size}D\d+M$", record.Cigar);
        }
    }

    [Fact]
    public void A_deletion_in_a_tandem_repeat_is_one_gap()
    {
        for (int n = 0; n < 10; n++)
        {
            string motif = RandomBases(random, 37), left = RandomBases(random, 1500), right = RandomBases(random, 1500);
            string[] units = [.. Enumerable.Range(0, 40).Select(_ => Substitute(random, motif, 0.03))];
            using var mapper = new Mapper("map-hifi", [left + string.Concat(units) + right]);

            Assert.Equal(11 * 37, Assert.Single(mapper.Parts(left + string.Concat(units[..14]) + string.Concat(units[25..]) + right)).EditDistance);
        }
    }

    [Theory]
    [InlineData('D')]
    [InlineData('I')]
    public void An_indel_is_found_though_no_seed_lies_beyond_it(char kind)
    {
        // An error every 14 bases leaves no 15-mer whole.
        string left = RandomBases(random, 2000), skipped = RandomBases(random, 40), right = RandomBases(random, 90), rest = RandomBases(random, 500);
        string end = string.Concat(right.Select((letter, n) => n % 14 == 13 ? ReverseComplement($"{letter}")[0] : letter));
        using var mapper = new Mapper("map-ont", [left + (kind == 'D' ? skipped : "") + right + rest]);
        string read = left + (kind == 'I' ? skipped : "") + end;

        Assert.All([read, ReverseComplement(read)], strand => Assert.Matches($@"^\d+M40{kind}\d+M$", Assert.Single(mapper.Parts(strand)).Cigar));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(300)]
    [InlineData(3000)]
    [InlineData(15_000)]
    public void A_run_of_N_is_crossed_at_one_point_a_base(int length)
    {
        string left = RandomBases(random, 3000), right = RandomBases(random, 3000), unknown = new('N', length), known = RandomBases(random, length);
        foreach ((string target, string query) in ((string, string)[])[(unknown, known), (known, unknown)])
        {
            using var mapper = new Mapper("map-ont", [left + target + right]);
            ReadAlignment record = Assert.Single(mapper.Parts(left + query + right));

            Assert.Equal(($"{6000 + length}M", 12_000 - length, length), (record.Cigar, record.Score, record.Evidence.Value.UnknownBases));
        }
    }

    [Theory]
    [InlineData(30, 20, 990)]
    [InlineData(30, 20, 4980)]
    [InlineData(60, 30, 4980)]
    [InlineData(3, 20, 2940)]
    public void A_grown_tandem_repeat_is_one_record(int unit, int count, int growth)
    {
        string motif = unit == 3 ? "CAG" : RandomBases(random, unit), left = RandomBases(random, 1500), right = RandomBases(random, 1500);
        List<string> units = [.. Enumerable.Range(0, count).Select(_ => Substitute(random, motif, 0.02))];
        using var mapper = new Mapper("map-hifi", [left + string.Concat(units) + right]);
        units.InsertRange(count / 2, random.GetItems<string>([.. units], growth / unit));
        ReadAlignment record = Assert.Single(mapper.Parts(Mutate(random, left + string.Concat(units) + right, 0.003)));

        Assert.InRange(Regex.Matches(record.Cigar, @"(\d\d+)([ID])").Sum(gap => int.Parse(gap.Groups[1].Value, null) * (gap.Groups[2].Value == "I" ? 1 : -1)), growth - 30, growth + 30);
        Assert.True(record.ReadCoverage > 0.99);
    }

    [Fact]
    public void A_poor_stretch_of_a_noisy_read_does_not_cut_it()
    {
        string genome = RandomBases(random, 12_000);
        using var mapper = new Mapper("map-ont", [genome]);
        for (int n = 0; n < 5; n++)
        {
            string read = Mutate(random, genome[..5000], 0.1) + Mutate(random, genome[5000..7000], 0.42) + Mutate(random, genome[7000..], 0.1);
            Assert.True(Assert.Single(mapper.Parts(read)).ReadCoverage > 0.99);
        }
    }

    [Fact]
    public void An_assembly_is_one_record_across_a_diverged_stretch_and_a_deletion_of_90_kb()
    {
        string genome = RandomBases(random, 200_000);
        using var mapper = new Mapper("asm5", [genome]);
        ReadAlignment record = Assert.Single(mapper.Parts(genome[..20_000] + Substitute(random, genome[20_000..23_000], 0.08) + genome[23_000..50_000] + genome[140_000..]));

        Assert.Equal((0, 200_000), (record.TargetStart, record.TargetEnd));
        Assert.Contains("M90000D", record.Cigar);
    }

    [Fact]
    public void An_end_to_end_record_aligns_every_base()
    {
        string genome = RandomBases(random, 9000);
        using var mapper = new Mapper("map-ont", [genome]);
        mapper.Options = mapper.Options with { EndToEnd = true };
        string[] reads =
        [
            Substitute(random, genome[1000..1003], 1) + genome[1003..1400] + Substitute(random, genome[1400..1402], 1),
            RandomBases(random, 300) + genome[..500] + genome[7000..7300],
            genome[8000..] + RandomBases(random, 6000),
            genome[2000..3000] + RandomBases(random, 2000) + genome[5000..6000],
        ];
        List<ReadAlignment> records = mapper.Map([.. reads, .. reads.Select(ReverseComplement)]);

        Assert.Equal(2 * reads.Length, records.Count);
        Assert.All(records, record => Assert.Equal((0, record.ReadLength), (record.ReadStart, record.ReadEnd)));
        Assert.InRange(records[0].EditDistance.Value, 3, 5);
    }

    [Fact]
    public void Scores_beyond_the_kernels_are_refused_with_the_limit()
    {
        Assert.Contains("from 1 to 16", Assert.Throws<SyncmersException>(() => new Scoring(17, 4, 4, 2, 24, 1).Checked()).Message);
        Assert.Contains(
            "from 0 to 2", Assert.Throws<SyncmersException>(() => new Scoring(2, 4, 4, 2, 24, 3).Checked()).Message);
    }

    /// <summary>Unique flanks around a few tandem repeats that change in length, long indels, runs of N and bursts of errors.</summary>
    private (string Target, string Query) HardPair(double errorRate)
    {
        StringBuilder target = new(), query = new();
        for (int left = random.Next(2, 5); left >= 0; left--)
        {
            string plain = RandomBases(random, random.Next(300, 600)), other = RandomBases(random, random.Next(20, 250)), motif = RandomBases(random, random.Next(2, 50));
            string[] units = [.. Enumerable.Range(0, 4 + random.Next(300 / motif.Length)).Select(_ => Substitute(random, motif, 0.03))];
            int from = random.Next(units.Length), to = random.Next(units.Length);
            (string own, string read) = (left == 0 ? -1 : random.Next(6)) switch
            {
                0 or 1 => (string.Concat(units), string.Concat(units[..from]) + string.Concat(units[to..])),
                2 => (other, ""),
                3 => ("", other),
                4 => (new string('N', other.Length), other),
                5 => (other, Mutate(random, other, 0.35)),
                _ => ("", ""),
            };
            target.Append(plain).Append(own);
            query.Append(Mutate(random, plain + read, errorRate));
        }

        return (target.ToString(), query.ToString());
    }
}
