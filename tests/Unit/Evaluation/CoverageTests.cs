using System.Globalization;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;
using Syncmers.Tests.Formats;

namespace Syncmers.Tests.Evaluation;

public class CoverageTests : ForeignBamFixture
{
    [ToolTheory("samtools")]
    [InlineData(0)]
    [InlineData(30)]
    public void Contigs_and_regions_have_the_figures_of_samtools_coverage(int quality)
    {
        string path = MakeBam(5, 2000);
        Run("samtools", "index", path);
        var random = new Random(6);
        string[] regions = [.. Enumerable.Range(0, 25).Select(_ => RandomRegion(random))];
        IEnumerable<string> Samtools(params string[] arguments) =>
            Run("samtools", ["coverage", "-H", "-q", $"{quality}", .. arguments, path]).Select(line => string.Join(' ', line.Split('\t')[..7]));
        static string Row(AlignmentCoverage row) => string.Create(
            CultureInfo.InvariantCulture, $"{row.TargetName} {row.TargetStart + 1} {row.TargetEnd} {row.ReadCount} {row.CoveredBases} {100 * row.Breadth:g6} {row.MeanDepth:g6}");

        Assert.Equal(Samtools().Order(), Tally(path, new(_ => int.MaxValue, true, quality), streams: true).Select(Row).Order());
        Assert.Equal(regions.SelectMany(region => Samtools("-r", region)), Tally(path, new(_ => int.MaxValue, true, quality, new(regions)), streams: true).Select(Row));
    }

    [ToolTheory("samtools")]
    [InlineData(1, true)]
    [InlineData(777, true)]
    [InlineData(777, false)]
    public void Windows_hold_the_depths_of_samtools_depth_in_any_order_of_records(int size, bool isSorted)
    {
        string path = MakeBam(7, 1500);
        Run("samtools", "index", path);
        int[] depths = [.. Run("samtools", "depth", "-a", "-r", "last:101-200000", path).Select(line => int.Parse(line.Split('\t')[2], CultureInfo.InvariantCulture))];
        List<AlignmentCoverage> windows = Tally(isSorted ? path : PathOf("foreign.sam"), new(_ => size, Regions: new(["last:101"])), isSorted);
        Assert.Equal(
            depths.Chunk(size).Select((some, i) => (100 + (i * size), some.Count(depth => depth > 0), some.Average())),
            windows.Select(window => (window.TargetStart, window.CoveredBases, window.MeanDepth)));
        Assert.All(windows.Where((_, i) => i % (windows.Count / 9) == 0), window =>
            Assert.Equal(View("-c", "-F", "1796", path, $"last:{window.TargetStart + 1}-{window.TargetEnd}")[0], $"{window.ReadCount}"));
    }

    [Fact]
    public void A_chain_covers_its_span_also_across_the_origin()
    {
        File.WriteAllText(PathOf("a.paf"), "r\t30\t0\t30\t+\tring\t100\t80\t110\t20\t30\t60\n");
        var tally = new CoverageTally(new(_ => 50));
        tally.Add(Assert.Single(AlignmentFile.Read(PathOf("a.paf"), default)));
        Assert.Equal([10, 20], [tally.Take().CoveredBases, tally.Take().CoveredBases]);
    }

    private static List<AlignmentCoverage> Tally(string path, CoverageOptions options, bool streams)
    {
        var tally = new CoverageTally(options);
        List<AlignmentCoverage> rows = [];
        using AlignmentFile file = AlignmentFile.Open(path);
        if (options.Regions is not null)
        {
            file.Restrict(options.Regions);
        }

        while (file.TryRead(out Footprint record))
        {
            while (streams && record.TargetId >= 0 && tally.Take(record.TargetId, record.Start) is { } row)
            {
                rows.Add(row);
            }

            tally.Add(file.Header, record, mayWrap: false);
        }

        while (tally.Take() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
