using Syncmers.Mapping;
using Syncmers.Tests.Baseline;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

/// <summary>The trace, and through it the steps whose work the records alone do not show.</summary>
public class TraceTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_traced_read_gets_the_same_records_and_each_has_its_entry(bool align)
    {
        using var mapper = new Mapper("map-ont", MixedReads.Contigs);
        mapper.Options = mapper.Options with { Align = align };
        var tracer = new ReadTracer(mapper.Index, mapper.Options);
        foreach ((_, string bases) in MixedReads.Dna(0.06))
        {
            ReadTrace trace = tracer.Trace(Record("r0", bases), default);

            Assert.Equal(mapper.Map(bases).Select(Describe), trace.Records.Select(Describe));
            Assert.All(trace.Entries, entry => Assert.InRange(entry.ReadEnd, entry.ReadStart, bases.Length));
            Assert.All(trace.Records, record => Assert.Contains(trace.Entries, entry =>
                entry.Step == MappingStep.Rank
                && (entry.TargetName, entry.TargetStart ?? record.TargetStart) == (record.TargetName,
                    record.TargetStart)));
        }

        static string Describe(ReadAlignment record) => $"{record} {record.Cigar} {record.MappingQuality}";
    }

    [Fact]
    public void A_paralog_that_loses_is_followed_from_its_chain_to_the_verdict()
    {
        string own = RandomBases(random, 4000);
        using var mapper = new Mapper("map-hifi", [own, Substitute(random, own, 0.003), Substitute(random, own, 0.06)]);
        ILookup<string, (MappingStep, TraceOutcome)> steps =
            Trace(mapper, own).Entries.ToLookup(entry => entry.TargetName, entry => (entry.Step, entry.Outcome));

        Assert.Equal(
            [MappingStep.Chain, MappingStep.Shortlist, MappingStep.Align, MappingStep.Rank],
            steps["c1"].Select(step => step.Item1));
        Assert.Equal((MappingStep.Shortlist, TraceOutcome.Dropped), steps["c2"].Last());
    }

    [Fact]
    public void Frequent_seeds_carry_a_chain_through_a_repeat_without_a_local_search()
    {
        string left = RandomBases(random, 3000), element = RandomBases(random, 1400), right = RandomBases(random, 3000);
        using var mapper = new Mapper("map-ont", [left + element + right, .. Enumerable.Repeat(element, 40)]);
        ReadTrace trace = Trace(mapper, Mutate(random, left + element + right, 0.02));

        Assert.StartsWith(
            "Frequent seeds", Assert.Single(trace.Entries, entry => entry.Step == MappingStep.SearchNearby).Reason);
        Assert.InRange(trace.Links.Max(link => link.OnRead.Length), 0, 400);
    }

    [Fact]
    public void Reads_too_noisy_for_a_strong_chain_are_placed_by_checking_the_weak_ones()
    {
        string genome = RandomBases(random, 100_000);
        using var mapper = new Mapper("map-ont", [genome]);
        ReadTrace[] traces = [.. Enumerable.Range(0, 40).Select(
            n => Trace(mapper, Mutate(random, genome.Substring(2000 * n, 1500), 0.28)))];
        ReadTrace[] checkedOnes =
            [.. traces.Where(trace => trace.Entries.Any(entry => entry.Reason.Contains("bear a weak chain out")))];

        Assert.InRange(checkedOnes.Count(trace => trace.Records[0].Kind == AlignmentKind.Primary), 8, 40);
    }

    [Fact]
    public void A_rival_gets_the_same_local_search_as_the_leader()
    {
        // No seed of the index survives in the second half, which follows a deletion.
        string copy = RandomBases(random, 9000);
        string tail =
            string.Concat(copy[7000..].Select((letter, n) => n % 14 == 0 ? ReverseComplement($"{letter}")[0] : letter));
        using var mapper = new Mapper("map-ont", [RandomBases(random, 100) + copy, copy]);
        ReadTrace trace = Trace(mapper, copy[..1500] + tail);

        Assert.Equal(
            [(1, 0), (1, 0)],
            trace.Records.Select(record => ((int)Math.Round(record.ReadCoverage), record.MappingQuality)));
    }

    private static ReadTrace Trace(Mapper mapper, string bases) =>
        new ReadTracer(mapper.Index, mapper.Options).Trace(Record("r0", bases), default);
}
