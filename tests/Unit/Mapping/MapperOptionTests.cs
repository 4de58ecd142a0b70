using Syncmers.Mapping;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class MapperOptionTests
{
    private static readonly string Genome = RandomBases(new Random(1), 30_000);

    private readonly Random random = new(2);

    [Theory]
    [InlineData(0, 2, 1998)]
    [InlineData(2, 2, 1998)]
    [InlineData(10, 0, 2000)]
    public void An_end_bonus_pays_for_a_mismatch_near_either_end(int bonus, int start, int end)
    {
        char[] read = Genome[1000..3000].ToCharArray();
        foreach (int at in (int[])[1, 1998])
        {
            read[at] = Substitute(random, $"{read[at]}", 1)[0];
        }

        using var mapper = new Mapper("map-ont", [Genome]);
        mapper.Options = mapper.Options with { EndBonus = bonus };
        ReadAlignment record = Assert.Single(mapper.Map(new string(read)));

        Assert.Equal((start, end), (record.ReadStart, record.ReadEnd));
    }

    [Theory]
    [InlineData(null, 1, 2)]
    [InlineData(250, 1, 2)]
    [InlineData(600, 1, 1)]
    [InlineData(null, 150, 1)]
    public void A_chain_under_a_limit_is_dropped(int? score, int seeds, int records)
    {
        using var mapper = new Mapper("map-ont", [Genome]);
        mapper.Options = mapper.Options with { MinChainScore = score, MinSeedCount = seeds };

        Assert.Equal(records, mapper.Parts(Genome[1000..4000] + ReverseComplement(Genome[20_000..20_400])).Length);
    }

    [Theory]
    [InlineData('+')]
    [InlineData('-')]
    public void Only_the_strand_that_is_asked_for_is_used(char strand)
    {
        using var mapper = new Mapper("map-ont", [Genome]);
        mapper.Options = mapper.Options with { OnlyStrand = strand };

        Assert.Equal(
            $"{strand}", Assert.Single(mapper.Map(Genome[1000..4000] + ReverseComplement(Genome[4000..7000]))).Strand);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_contig_against_itself_shows_its_repeats_alone(bool align)
    {
        string copy = Substitute(random, Genome[..3000], 0.005);
        string contig = Genome[..10_000] + copy + Genome[10_000..15_000];

        Assert.Equal(
            [(0, 10), (10, 0)],
            MapNamed([contig], options => options with { SkipSelf = true, AllChains = true, Align = align })
                .Select(record => ((record.ReadStart + 500) / 1000, (record.TargetStart + 500) / 1000))
                .Order());
    }

    [Theory]
    [InlineData(false, "c0-c1 c1-c0")]
    [InlineData(true, "c0-c1")]
    public void A_pair_is_reported_once_if_asked(bool once, string expected)
    {
        IEnumerable<ReadAlignment> records =
            MapNamed(
                [Genome[..8000], Genome[5000..13_000]],
                options => options with { SkipSelf = true, OncePerPair = once });

        Assert.Equal(expected, string.Join(' ', records.Select(record => $"{record.ReadName}-{record.TargetName}")));
    }

    [Theory]
    [InlineData(false, 0.8, 1)]
    [InlineData(false, 0.5, 2)]
    [InlineData(true, 0.8, 3)]
    public void Distant_places_are_reported_if_asked(bool allChains, double ratio, int records)
    {
        using var mapper = new Mapper("map-ont", [Genome[..5000], Genome[..3000], Genome[..600]]);
        mapper.Options = mapper.Options with { AllChains = allChains, SecondaryRatio = ratio };

        Assert.Equal(records, mapper.Map(Genome[..5000]).Count);
    }

    [Theory]
    [InlineData(0.5, AlignmentKind.Secondary)]
    [InlineData(0.95, AlignmentKind.Supplementary)]
    public void The_overlap_on_the_read_decides_what_is_secondary(double share, AlignmentKind kind)
    {
        using var mapper = new Mapper("map-ont", [Genome[..5000], Genome[500..5400]]);
        mapper.Options = mapper.Options with { SecondaryOverlap = share, AllChains = true };

        Assert.Equal(kind, mapper.Map(Genome[..5400])[1].Kind);
    }

    [Theory]
    [InlineData(null, AlignmentKind.Primary)]
    [InlineData(2, AlignmentKind.Unmapped)]
    public void Seeds_that_are_too_frequent_are_not_used(int? most, AlignmentKind kind)
    {
        using var mapper = new Mapper("map-ont", [Genome[..2000], Genome[..2000], Genome[..2000]]);
        mapper.Options = mapper.Options with { MaxOccurrences = most };

        Assert.Equal(kind, mapper.Map(Genome[..2000])[0].Kind);
    }

    /// <summary>Maps the contigs to themselves, under their own names.</summary>
    private static IEnumerable<ReadAlignment> MapNamed(string[] contigs, Func<MapperOptions, MapperOptions> change)
    {
        using var mapper = new Mapper("asm10", contigs);
        List<ReadAlignment> records = [];
        new ReadMapper(mapper.Index, new AlignmentHeader(mapper.Index.Contigs, []), change(mapper.Options))
            .Map([.. contigs.Select((bases, n) => Record($"c{n}", bases))], records, detach: true, default);
        return records.Where(record => record.Kind != AlignmentKind.Unmapped);
    }
}
