using System.Globalization;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Indexing;

namespace Syncmers.Tests.Evaluation;

public class ReadSimulatorTests
{
    private static readonly string Genome = TestData.RandomBases(new Random(1), 200_000);

    [Fact]
    public void Exact_reads_are_the_bases_that_their_names_give()
    {
        string[] contigs = [Genome[..3000] + new string('N', 2000) + Genome[3000..6000], Genome[^150..]];
        Read[] reads = Simulate(ReadModel.Named("ONT").WithMeanLength(400).WithAccuracy(1) with { MaximumLength = 900 }, 1000, contigs);
        Assert.All(reads, read => Assert.Equal(read.Template.Length, read.Bases.Length));
        Assert.All(reads, read => Assert.True(read.Template.Zip(read.Bases).All(pair => pair.First == 'N' ? "ACGT".Contains(pair.Second) : pair.First == pair.Second)));
        Assert.All(reads, read => Assert.InRange(read.Template.Count('N'), 0, read.Bases.Length / 100));
        Assert.InRange(reads.Count(read => read.IsReverse), 440, 560);
        Assert.Contains(reads, read => read.Bases == contigs[1]);
    }

    [Theory]
    [InlineData(1, 0, 100, 2050)]
    [InlineData(-1, 0, 100, 2050)]
    [InlineData(1, 150, 1000, 2050)]
    [InlineData(1, 160, 190, 2050)]
    [InlineData(-1, 120, 100, 1020)]
    [InlineData(-1, 900, 100, 2050)]
    public void Cdna_joins_the_exons_and_keeps_the_3_prime_end(int strand, int length, int start, int end)
    {
        (int Start, int End)[] exons = [(100, 200), (1000, 1100), (2000, 2050)];
        using var builder = new ReferenceBuilder();
        builder.Add(TestData.Record("c", Genome));
        using PackedReference reference = builder.Finish();
        ReadModel model = ReadModel.Named("ONT").WithAccuracy(1) with { TakesWhole = length == 0, MeanLength = length, LengthDeviation = 0 };
        var simulator = new ReadSimulator(reference, model, 1, [new Transcript("t", 0, (sbyte)strand, exons)]);
        string bases = string.Concat(exons.SelectMany(exon => Enumerable.Range(exon.Start, exon.End - exon.Start)).Where(at => at >= start && at < end).Select(at => Genome[at]));
        Assert.Equal(
            [$"c!{start}!{end}!+ t {bases}", $"c!{start}!{end}!- t {TestData.ReverseComplement(bases)}"],
            Enumerable.Range(0, 20).Select(_ => simulator.Next()).Select(read => $"{read.Name.Split('!', 2)[1]} {read.Comment} {read.Sequence}").Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Lengths_follow_the_model()
    {
        double[] lengths = [.. Simulate(ReadModel.Named("CLR").WithMeanLength(1500), 4000).Select(read => (double)read.Bases.Length)];
        double mean = lengths.Average();
        Assert.InRange(mean, 1450, 1550);
        Assert.InRange(Math.Sqrt(lengths.Average(length => Math.Pow(length - mean, 2))), 920, 1080);
    }

    [Fact]
    public void Substitutions_come_at_the_rate_asked_for()
    {
        Read[] reads = Simulate(new ReadModel(2000, 0, 0.8, 0, 1, 0, 0), 100);
        Assert.InRange(reads.Sum(read => read.Template.Zip(read.Bases).Count(pair => pair.First != pair.Second)) / 200_000.0, 0.196, 0.204);
    }

    [Theory]
    [InlineData(0, 1, 0, 0.8)]
    [InlineData(0, 0, 1, 1.25)]
    [InlineData(1, 2, 1, 0.9 / 0.95)]
    public void Gaps_come_in_the_ratio_asked_for(double substitutions, double insertions, double deletions, double spanPerBase)
    {
        Read[] reads = Simulate(new ReadModel(2000, 0, 0.8, 0, substitutions, insertions, deletions), 100);
        Assert.InRange(reads.Sum(read => read.Template.Length) / 200_000.0, spanPerBase - 0.005, spanPerBase + 0.005);
    }

    [Fact]
    public void A_reference_of_N_is_refused() =>
        Assert.Contains("too few stretches", Assert.Throws<SyncmersException>(() => Simulate(ReadModel.Named("HiFi"), 1, new string('N', 500))).Message);

    private static Read[] Simulate(ReadModel model, int count, params string[] contigs)
    {
        contigs = contigs is [] ? [Genome] : contigs;
        using var builder = new ReferenceBuilder();
        foreach ((int i, string bases) in contigs.Index())
        {
            builder.Add(TestData.Record($"{i}", bases));
        }

        using PackedReference reference = builder.Finish();
        var simulator = new ReadSimulator(reference, model, 5);
        return [.. Enumerable.Range(0, count).Select(_ => simulator.Next()).Select(record =>
        {
            int[] origin = [.. record.Name.Split('!')[1..4].Select(field => int.Parse(field, CultureInfo.InvariantCulture))];
            bool isReverse = record.Name[^1] == '-';
            return new Read(contigs[origin[0]][origin[1]..origin[2]], isReverse ? TestData.ReverseComplement(record.Sequence) : record.Sequence, isReverse);
        })];
    }

    private sealed record Read(string Template, string Bases, bool IsReverse);
}
