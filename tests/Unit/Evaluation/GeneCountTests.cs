using System.Text;
using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Records;
using Syncmers.Tests.Formats;

namespace Syncmers.Tests.Evaluation;

public class GeneCountTests : WriterFixture
{
    private static readonly Contig[] Contigs = [new("c", 20_000), new("d", 900)];

    // Each is a gene, a transcript, a strand and exons, 0-based and half-open.
    private static readonly string[] Transcripts =
    [
        "A long + 1000-1200 2000-2100 3000-3100 4000-4500",
        "A skips + 1000-1200 3000-3100 4000-4500",
        "A short + 2000-2100 3000-3100 4000-4300",
        "A near + 1000-1200 3003-3100 4000-4500",
        "B antisense - 4300-9000",
        "C nested + 2300-2800",
    ];

    [Theory]
    [InlineData("1000 200M800N100M900N100M900N500M", "A long")]
    [InlineData("900 295M805N50M7D43M900N100M900N900M", "A long")]
    [InlineData("1100 100M1800N100M900N100M", "A skips")]
    [InlineData("1100 100M1803N97M900N100M", "A near")]
    [InlineData("2050 50M900N100M900N300M", "A short")]
    [InlineData("2050 50M900N100M900N500M", "A long")]
    [InlineData("3050 50M900N200M", "A (Ambiguous)")]
    [InlineData("4050 200M", "A (Ambiguous)")]
    [InlineData("1100 100M800N100M1900N100M", "A (NoMatch)")]
    [InlineData("1100 100M800N150M", "A (NoMatch)")]
    [InlineData("2950 150M900N100M", "A (NoMatch)")]
    [InlineData("3050 50M900N4000M", "A (Ambiguous)")]
    [InlineData("4100 900M", "B antisense")]
    [InlineData("2350 400M", "C nested")]
    [InlineData("4295 200M", "(Ambiguous) ")]
    [InlineData("1192 500M", "(NoMatch) ")]
    [InlineData("19000 500M", "(NoMatch) ")]
    public void A_read_goes_to_the_gene_and_transcript_that_it_fits(string place, string expected)
    {
        GeneCount row = Assert.Single(Count(new(ByTranscript: true), $"0 60 {place}"), row => row.ReadCount > 0);
        Assert.Equal(expected, $"{row.GeneId} {row.TranscriptId}");
        Assert.Equal(row.GeneId, Assert.Single(Count(new(), $"0 60 {place}"), row => row.ReadCount > 0).GeneId);
    }

    [Theory]
    [InlineData(1, 0, "A")]
    [InlineData(1, 16, "B")]
    [InlineData(-1, 0, "B")]
    public void A_direction_tells_genes_on_opposite_strands_apart(int direction, int flag, string gene) =>
        Assert.Equal(
            gene,
            Assert.Single(Count(new(Direction: direction), $"{flag} 60 4300 200M"), row => row.ReadCount > 0).GeneId);

    [Fact]
    public void Every_read_counts_once_and_every_gene_has_a_row() => Assert.Equal(
        ["A 1", "B 0", "C 0", "(Ambiguous) 0", "(NoMatch) 0", "(LowMappingQuality) 1", "(Unmapped) 1"],
        Count(
            new(MinimumMappingQuality: 5),
            "16 5 1000 99M",
            "2048 60 5000 99M",
            "256 0 2400 99M",
            "0 4 5000 99M",
            "4 0 0 *").Select(row => row.ToString()));

    [Theory]
    [InlineData("G1=One G2=G2", "c|x|exon|5|90|.|+|.|havana_gene_id \"no\"; gene_id \"G1\"; transcript_id \"t\"; gene_name \"One\";", "d|x|exon|5|90|.|+|.|transcript_id t; gene_id G2")]
    [InlineData("b1=thrL b2=thrA", "c|x|CDS|5|90|.|+|0|gene_id \"b1\"; transcript_id \"unknown\"; gene \"thrL\";",
        "c|x|CDS|80|99|.|+|0|gene_id \"b2\"; transcript_id \"unknown\"; gene \"thrA\";")]
    [InlineData("E1=a,b E1=a,b", "c|x|exon|5|90|.|+|.|Parent=t1,t2", "c|x|mRNA|5|90|.|+|.|ID=t1;Parent=gene:E1;Name=no",
        "c|x|miRNA|5|90|.|+|.|ID=t2;Parent=t1", "c|x|gene|5|90|.|+|.|ID=gene:E1;Name=a%2Cb;gene_id=E1")]
    [InlineData("g=g lone=lone", "c|x|mRNA|5|90|.|+|.|ID=t;Parent=g", "c|x|exon|5|90|.|+|.|Parent=t",
        "c|x|exon|5|90|.|+|.|Parent=lone")]
    [InlineData("t=t", "c|4|90|t|0|+|4|90|0|1|86|0")]
    public void Genes_are_named_as_each_format_names_them(string expected, params string[] lines)
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.ASCII, Encoding.UTF8, Encoding.Unicode, new UnicodeEncoding(
            false, false)])
        {
            File.WriteAllText(PathOf("genes"), string.Join("\r\n", lines).Replace('|', '\t'), encoding);
            GeneModel model = GeneModel.Read(PathOf("genes"), Contigs, null, default);
            Assert.Equal(
                expected,
                string.Join(' ', model.GeneOf.Select(gene => $"{model.Genes[gene].Id}={model.Genes[gene].Name}")));
        }
    }

    /// <param name="records">Each is a flag, a MAPQ, a 0-based start and a CIGAR.</param>
    private List<GeneCount> Count(GeneOptions options, params string[] records)
    {
        File.WriteAllLines(
            PathOf("genes.gtf"),
            from transcript in Transcripts
            let fields = transcript.Split(' ')
            from exon in fields[3..]
            let ends = Array.ConvertAll(exon.Split('-'), int.Parse)
            select $"c\tx\texon\t{ends[0] + 1}\t{ends[1]}\t.\t{fields[2]}\t.\tgene_id \"{fields[0]}\"; transcript_id \"{fields[1]}\";");
        IEnumerable<string> lines = records.Select(record => record.Split(' ')).Select(
            fields => $"r\t{fields[0]}\tc\t{int.Parse(fields[2], null) + 1}\t{fields[1]}\t{fields[3]}\t*\t0\t0\t*\t*");
        File.WriteAllLines(PathOf("reads.sam"), ["@SQ\tSN:d\tLN:900", "@SQ\tSN:c\tLN:20000", .. lines]);
        var tally = new GeneTally(GeneModel.Read(PathOf("genes.gtf"), Contigs, null, default), options);
        using AlignmentFile file = AlignmentFile.Open(PathOf("reads.sam"));
        while (file.TryRead(out Footprint record))
        {
            tally.Add(file.Header, record, null);
        }

        return [.. tally.Rows()];
    }
}
