using System.Text.RegularExpressions;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Mapping;
using Syncmers.Records;
using Syncmers.Tests.Alignment;

namespace Syncmers.Tests.Mapping;

/// <summary>Maps reads to contigs given as text, and checks every record that it returns against the bases.</summary>
internal sealed class Mapper : IDisposable
{
    private readonly string[] contigs;
    private readonly SyncmerIndex index;

    public Mapper(string preset, string[] contigs, bool circular = false, bool weighted = false, string scheme = null)
    {
        this.contigs = contigs;
        Options = new MapperOptions { Preset = Preset.Named(preset) };
        var options = new IndexOptions(scheme is null ? Options.Preset.SchemeFor(0) : SelectionScheme.Parse(scheme), preset) { Weighted = weighted, Threads = 1 };
        index = SyncmerIndex.Build(contigs.Select((bases, n) => TestData.Record($"c{n}", bases)), options, _ => circular);
    }

    public MapperOptions Options { get; set; }

    public SyncmerIndex Index => index;

    public List<ReadAlignment> Map(params IEnumerable<string> reads)
    {
        List<ReadAlignment> results = [];
        new ReadMapper(index, new AlignmentHeader(index.Contigs, []), Options)
            .Map([.. reads.Select((bases, n) => TestData.Record($"r{n}", bases))], results, detach: true, default);
        foreach (ReadAlignment record in results.Where(record => record.Kind != AlignmentKind.Unmapped))
        {
            Check(record);
        }

        Assert.Equal(reads.Count(), results.Count(record => record.Kind is AlignmentKind.Primary or AlignmentKind.Unmapped));
        return results;
    }

    /// <summary>The primary and supplementary records, in order along the read.</summary>
    public ReadAlignment[] Parts(string read) => [.. Map(read).Where(record => record.Kind != AlignmentKind.Secondary).OrderBy(record => record.ReadStart)];

    public List<ReadAlignment> Map(VectorWidth width, IEnumerable<string> reads)
    {
        Options = Options with { Width = width };
        return Map(reads);
    }

    public void Dispose() => index.Dispose();

    /// <summary>Cuts the introns out of a CIGAR and its target, and joins the operations that then meet.</summary>
    private static string WithoutIntrons(string cigar, ref string target)
    {
        List<(int Length, char Kind)> kept = [];
        (int at, bool isAfterIntron) = (0, false);
        foreach (Match operation in Regex.Matches(cigar, @"(\d+)(\D)"))
        {
            (int length, char kind) = (int.Parse(operation.Groups[1].Value, null), operation.Groups[2].Value[0]);
            if (kind == 'N')
            {
                target = target.Remove(at, length);
            }
            else if (isAfterIntron && kept[^1].Kind == kind)
            {
                kept[^1] = (kept[^1].Length + length, kind);
            }
            else
            {
                kept.Add((length, kind));
            }

            (at, isAfterIntron) = (at + (kind is 'N' or 'I' ? 0 : length), kind == 'N');
        }

        return string.Concat(kept.Select(operation => $"{operation.Length}{operation.Kind}"));
    }

    private void Check(ReadAlignment record)
    {
        Assert.True(record.TargetEnd <= record.TargetLength, $"{record} {record.Cigar} leaves its contig of {record.TargetLength}");
        string target = contigs[record.TargetId][record.TargetStart..record.TargetEnd];
        string query = record.Read.Sequence[record.ReadStart..record.ReadEnd];
        Assert.InRange(record.MappingQuality, 0, 60);
        Assert.InRange(record.Identity, double.Epsilon, 1);
        if (Options.Align)
        {
            Assert.Matches(Options.EndToEnd ? @"^\d+[M=XI](.*[M=XI])?$" : @"^\d+[M=](.*[M=])?$", record.Cigar);
            Assert.DoesNotMatch(@"N\d+N", record.Cigar);
            (int score, int edits) = Oracle.Rescore(WithoutIntrons(record.Cigar, ref target), target, record.IsReverse ? TestData.ReverseComplement(query) : query, Options.Preset.Scoring);
            Assert.Equal((score, edits), (record.Score, record.EditDistance));
        }
    }
}
