using System.Runtime.CompilerServices;
using Syncmers.Records;
using Syncmers.Tests.Mapping;
using Syncmers.Tests.Overlapping;

namespace Syncmers.Tests.Baseline;

/// <summary>
/// Compares what the mapper makes of a mixed set of reads with the text files beside this one. A difference is not
/// always a fault: <c>build.ps1 Baseline</c> renews the files, and their diff then shows which reads have changed.
/// </summary>
public class BaselineTests
{
    private static readonly bool IsRenewing = Environment.GetEnvironmentVariable("SYNCMERS_RENEW_BASELINE") == "1";

    [Theory]
    [InlineData("map-ont", 0.06)]
    [InlineData("lr:hq", 0.01)]
    [InlineData("map-hifi", 0.002)]
    [InlineData("map-pb", 0.13)]
    [InlineData("asm5", 0.0005)]
    [InlineData("asm10", 0.005)]
    [InlineData("asm20", 0.02)]
    public void DNA_reads_map_as_recorded(string preset, double errorRate)
    {
        using var mapper = new Mapper(preset, MixedReads.Contigs);
        Compare(preset.Replace(':', '-'), Describe(mapper, MixedReads.Dna(errorRate)));
    }

    [Fact]
    public void Chains_are_as_recorded()
    {
        using var mapper = new Mapper("map-ont", MixedReads.Contigs);
        mapper.Options = mapper.Options with { Align = false };
        Compare("no-align", Describe(mapper, MixedReads.Dna(0.06)));
    }

    [Fact]
    public void Very_noisy_reads_map_as_recorded()
    {
        using var mapper = new Mapper("map-ont", MixedReads.Contigs);
        mapper.Options = mapper.Options with { Sensitive = true };
        Compare("sensitive", Describe(mapper, MixedReads.Dna(0.3)));
    }

    [Theory]
    [InlineData("splice", 0.06)]
    [InlineData("splice:hq", 0.002)]
    public void RNA_reads_map_as_recorded(string preset, double errorRate)
    {
        (string[] contigs, (string, string)[] reads) = MixedReads.Rna(errorRate);
        using var mapper = new Mapper(preset, contigs);
        Compare(preset.Replace(':', '-'), Describe(mapper, reads));
    }

    [Fact]
    public void Overlaps_are_as_recorded()
    {
        DrawnRead[] reads = OverlapSamples.Draw(new Random(1), MixedReads.Contigs[0][..30_000], 6, 0.05);
        IEnumerable<string> lines = new Search().Find(reads)
            .GroupBy(overlap => overlap.ReadName)
            .Select(overlaps => $"{overlaps.Key}\t{string.Join(" | ", overlaps.Select(Place))}");
        Compare("overlaps", lines);
    }

    private static IEnumerable<string> Describe(Mapper mapper, (string Name, string Bases)[] reads) =>
        mapper.Map(reads.Select(read => read.Bases))
            .GroupBy(record => record.ReadName)
            .Zip(reads, (records, read) => $"{read.Name}\t{string.Join(" | ", records.Select(Describe))}");

    private static string Describe(ReadAlignment record)
    {
        if (record.Kind == AlignmentKind.Unmapped)
        {
            return $"{record.UnmappedReason}";
        }

        string kind = record.Kind == AlignmentKind.Secondary ? "secondary" : $"Q{record.MappingQuality}";
        IEnumerable<string> longGaps = record.Operations.ToArray()
            .Where(operation => Cigar.Length(operation) >= 20 && "IDN".Contains(Letter(operation)))
            .Select(operation => $" {Cigar.Length(operation)}{Letter(operation)}");
        return $"{Place(record)} {kind} score {record.Score} matches {record.MatchCount}{string.Concat(longGaps)}";

        static char Letter(uint operation) => "MIDNSHP=X"[(int)Cigar.Kind(operation)];
    }

    private static string Place(ReadAlignment record) =>
        $"{record.ReadStart}-{record.ReadEnd} "
        + $"{record.TargetName}{record.Strand}{record.TargetStart}-{record.TargetEnd}";

    private static void Compare(string name, IEnumerable<string> lines, [CallerFilePath] string source = "")
    {
        string path = Path.Join(Path.GetDirectoryName(source), $"{name}.txt");
        string[] actual = [.. lines];
        if (IsRenewing)
        {
            File.WriteAllText(path, string.Concat(actual.Select(line => line + "\n")));
        }

        string[] recorded = File.ReadAllLines(path);
        IEnumerable<string> changes = recorded.Except(actual).Select(line => $"- {line}")
            .Concat(actual.Except(recorded).Select(line => $"+ {line}"))
            .OrderBy(change => change[2..].Split('\t')[0], StringComparer.Ordinal);
        Assert.True(
            recorded.SequenceEqual(actual),
            $"{name}.txt differs. If that is meant, run 'build.ps1 Baseline'.\n{string.Join('\n', changes)}");
    }
}
