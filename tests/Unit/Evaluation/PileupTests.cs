using System.Globalization;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;
using Syncmers.Tests.Formats;

namespace Syncmers.Tests.Evaluation;

public class PileupTests : ForeignBamFixture
{
    [ToolTheory("samtools")]
    [InlineData(0, 0, true)]
    [InlineData(20, 13, true)]
    [InlineData(0, 30, false)]
    public void Every_count_is_that_of_samtools_mpileup(int mappingQuality, int baseQuality, bool isSorted)
    {
        var random = new Random(3);
        string reference = PathOf("ref.fa"), bam = PathOf("plain.bam"), sam = PathOf("foreign.sam");
        File.WriteAllText(reference, string.Concat(
            Contigs.Select(contig => $">{contig.Name}\n{TestData.RandomBases(random, contig.Length)}\n")));
        MakeBam(11, 3000);

        // The bases are random, so no operation may claim that they are equal.
        File.WriteAllLines(sam, [.. File.ReadAllLines(sam).Select(line => line.Replace('=', 'M').Replace('X', 'M'))]);
        Run("samtools", "sort", "--no-PG", "-o", bam, sam);
        Run("samtools", "index", bam);
        Run("samtools", "faidx", reference);
        string[] regions = ["one:16,000-18,000", "{HLA:01}", "last:1-3000"];
        string[] expected =
        [
            .. regions.SelectMany(region => Run(
                "sh", "-c", $"samtools mpileup -B -q {mappingQuality} -Q {baseQuality} -f '{reference}' -r '{region}' '{bam}' 2>/dev/null")).Select(Count),
        ];

        using IndexedFasta fasta = IndexedFasta.TryOpen(reference, default);
        List<AlignmentPileup> rows =
            Pile(isSorted ? bam : sam, new(new(regions), mappingQuality, baseQuality), fasta, isSorted);
        Assert.InRange(expected.Length, 30_000, 50_000);
        Assert.Equal(expected, rows.Select(row =>
            $"{row.TargetName} {row.TargetEnd} {row.TargetBase} {row.Depth} {row.A} {row.C} {row.G} {row.T} {row.Deleted} {row.Skipped} {row.Inserted}"));
    }

    [Fact]
    public void A_read_that_differs_counts_once_and_an_intron_or_an_N_is_no_allele()
    {
        List<AlignmentPileup> rows = Pile(
            Table(
                "@SQ SN:t LN:9",
                "same 0 t 1 9 3M * 0 0 ACG * MD:Z:3",
                "both 16 t 1 9 2M1I1M * 0 0 ATTG * MD:Z:1C1",
                "lacks 0 t 1 9 1M1D1M * 0 0 AG * MD:Z:1^C1",
                "unknown 0 t 1 9 3M * 0 0 ANG * MD:Z:1C1",
                "spliced 0 t 1 9 1M1N1M * 0 0 AG * MD:Z:2"),
            new(null, 0, 0));
        Assert.Equal(["t:1 A 5x", "t:2 C 5x", "t:3 G 5x"], rows.Select(row => row.ToString()));
        Assert.Equal([0, 0.5, 0], rows.Select(row => row.AlternateFraction));
        Assert.Equal(
            (1, 1, 1, 1, 1, 1), (rows[1].C, rows[1].T, rows[1].N, rows[1].Deleted, rows[1].Skipped, rows[1].Inserted));
    }

    [Fact]
    public void A_line_of_PAF_goes_on_across_the_origin_and_needs_its_bases()
    {
        const string Line = "r 4 0 4 + ring 10 8 12 4 4 60";
        Assert.Equal(
            ["ring:1 G 1x", "ring:2 T 1x", "ring:9 A 1x", "ring:10 C 1x"],
            Pile(Table($"{Line} cs:Z:=ACGT"), new(null, 0, 0)).Select(row => row.ToString()));
        Assert.Equal(
            "NoReference",
            Assert.Throws<SyncmersException>(() => Pile(Table($"{Line} cs:Z::4"), new(null, 0, 0))).ErrorId);
    }

    [Fact]
    public void Only_sorted_input_may_reach_more_positions_than_memory_is_to_hold()
    {
        string sam = Table(["@SQ SN:t LN:99999", .. Enumerable.Range(0, 9).Select(
            i => $"r 0 t {(5000 * i) + 1} 9 1M * 0 0 A * MD:Z:1")]);
        Assert.Equal(9, Pile(sam, new(null, 0, 0, mostPages: 2), streams: true).Count);
        Assert.Equal(
            "PileupTooLarge", Assert.Throws<SyncmersException>(() => Pile(sam, new(null, 0, 0, mostPages: 2))).ErrorId);
    }

    private static List<AlignmentPileup> Pile(
        string path, PileupTally tally, IContigBases reference = null, bool streams = false)
    {
        List<AlignmentPileup> rows = [];
        foreach (ReadAlignment alignment in AlignmentFile.Read(path, default).Where(tally.Admits))
        {
            rows.AddRange(streams ? tally.Take(alignment.TargetId, alignment.TargetStart) : []);
            tally.Add(new AlignedColumns(alignment, reference, alignment.TargetId));
        }

        return [.. rows, .. tally.Take()];
    }

    /// <summary>A line of mpileup, with its text of bases counted.</summary>
    private static string Count(string line)
    {
        string[] columns = line.Split('\t');
        string text = columns[3] == "0" ? "" : columns[4].ToUpperInvariant(), seen = "";
        for (int i = 0; i < text.Length; i++)
        {
            seen += text[i] switch { '.' or ',' => columns[2][0], '<' => '>', char other => other };
            string digits = text[i] is '+' or '-' ? string.Concat(text[(i + 1)..].TakeWhile(char.IsAsciiDigit)) : "";
            i += text[i] == '^' ? 1 : digits == "" ? 0 : digits.Length + int.Parse(
                digits, CultureInfo.InvariantCulture);
        }

        return string.Join(
            ' ', [.. columns[..4], .. "ACGT*>+".Select(sign => $"{seen.Count(letter => letter == sign)}")]);
    }

    private string Table(params string[] lines)
    {
        File.WriteAllLines(PathOf("table"), lines.Select(line => line.Replace(' ', '\t')));
        return PathOf("table");
    }
}
