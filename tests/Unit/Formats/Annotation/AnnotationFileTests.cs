using System.Text;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class AnnotationFileTests : InputScratch
{
    private const string Gtf = """
        #!genome-build made-up
        chr1|havana|gene|101|900|.|+|.|gene_id "g1"; gene_name "A";
        chr1|havana|exon|101|200|.|+|.|gene_id "g1"; note "a; transcript_id x"; old_transcript_id "y"; transcript_id "t1"; level 2;
        chr1|havana|CDS|150|200|.|+|0|gene_id "g1"; transcript_id "t1";
        chr1|havana|exon|101|200|.|+|.|gene_id "g1"; transcript_id "t2";
        chr1|havana|exon|801|900|.|+|.|gene_id "g1"; transcript_id "t1";
        chr1|havana|exon|301|400|.|+|.|gene_id g1; transcript_id t1
        chr1|havana|exon|301|400|.|+|.|gene_id "g1"; transcript_id "t2";
        c;2|havana|exon|501|600|0.000000|-|.|gene_id "g1"; transcript_id "t1";
        c;2|havana|exon|11|20|0.000000|-|.|gene_id "g1"; transcript_id "t1";
        chr1|RefSeq|exon|911|920|.|+|.|gene_id "g2"; transcript_id "";
        chr1|RefSeq|exon|961|970|.|+|.|gene_id "g2"; transcript_id "";
        patch|havana|exon|11|20|.|-|.|gene_id "g3"; transcript_id "t4";
        patch|havana|exon|51|60|.|-|.|gene_id "g3"; transcript_id "t4";

        """;

    private const string Gff3 = """
        ##gff-version 3
        chr1|.|mRNA|101|900|.|+|.|ID=transcript:t1;Name=a b
        chr1|.|exon|101|200|.|+|.|Parent=transcript:t1,transcript:t2;Name=e 1
        chr1|.|exon|301|400|.|+|.|ID=e2; Parent=transcript:t2,transcript:t1
        chr1|.|exon|801|900|.|+|.|Parent=transcript:t1
        chr1|.|exon|951|960|.|+|.|ID=alone
        ###
        c%3B2|.|CDS|501|550|.|-|0|Parent=t3
        c%3B2|.|five_prime_UTR|551|600|.|-|.|Parent=t3
        c%3B2|.|CDS|11|20|.|-|1|Parent=t3
        ##FASTA
        >chr1
        ACGT

        """;

    private const string Bed = """
        browser position chr1:1-900
        track name=genes description="made up"
        c;2|10|600|t3|0|-|10|600|255,0,0|2|10,100|0,490|extra
        chr1|100|900|t1|0|+|100|900|0|3|100,100,100,|0,200,700,
        chr1|100|400|t2|0|+|100|400|0|2|100,100,|0,200,

        """;

    private const string IntronBed = """
        chr1|400|800|i2|7|+
        c;2|20|500|.|.|-|extra
        chr1|200|300|i1|0|+

        """;

    private static readonly Contig[] Contigs = [new("chr1", 1000), new("c;2", 600)];
    private static readonly KnownIntron[] Introns = [new(0, 200, 300, 1), new(0, 400, 800, 1), new(1, 20, 500, -1)];

    private readonly List<string> warnings = [];

    public static TheoryData<string> Samples => [Gtf, Gff3, Bed, IntronBed];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_format_gives_the_same_introns_however_it_was_saved(string sample)
    {
        string text = sample.Replace('|', '\t');
        string quoted = string.Join('\n', sample.Split('\n').Select(line => string.Join('\t', line.Split('|').Select(
            cell => cell.AsSpan().ContainsAny("\",") ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell))));
        string[] texts = [text, text.TrimEnd(), "\uFEFF" + text, text.Replace("\n", "\r\n"), text.Replace('\n', '\r'), text.Replace("\n", "\t \n\n"), sample.Replace("|", "  "), quoted];
        byte[] plain = Encoding.UTF8.GetBytes(text);
        Assert.All(
            [.. texts.Select(Encoding.UTF8.GetBytes), Gzip(plain), Bgzf(plain, 50), Encoding.Unicode.GetBytes("\uFEFF" + text), Encoding.BigEndianUnicode.GetBytes(text)],
            bytes => Assert.Equal(Introns, Read(bytes)));
    }

    [Fact]
    public void Transcripts_keep_their_names_and_genes_keep_them_apart()
    {
        Save((Gtf + "chr1|x|exon|951|2000|.|.|.|gene_id \"g2\"; transcript_id \"t1\";").Replace('|', '\t'));
        Assert.Equal(
            ["t1 0 1 (100, 200)(300, 400)(800, 900)", "t2 0 1 (100, 200)(300, 400)", "t1 1 -1 (10, 20)(500, 600)", "t1 0 0 (950, 1000)"],
            AnnotationFile.ReadTranscripts(Input, Contigs, default).Select(found => $"{found.Name} {found.Contig} {found.Strand} {string.Concat(found.Exons)}"));
    }

    [Fact]
    public void Introns_alone_are_no_transcripts() => AssertRefused(() => Transcripts(IntronBed), "has 6 columns");

    [Theory]
    [InlineData(
        "chr1|x|region|1|1000|.|+|.|ID=chr1;Is_circular=true\n", "t (800, 830)(990, 1000)", "t (0, 10)(40, 60)")]
    [InlineData("", "t (800, 830)(990, 1000)")]
    public void A_transcript_goes_on_past_the_origin_of_a_circle(string region, params string[] expected)
    {
        string[] spans = ["1041|1060", "801|830", "991|1010"];

        Assert.Equal(expected, Transcripts(region + string.Concat(spans.Select(Exon))));
        Assert.Equal(region == "" ? 1 : 0, warnings.Count(text => text.Contains("cut there. The first is 't'")));

        static string Exon(string span) => $"chr1|x|exon|{span}|.|+|.|Parent=t\n";
    }

    [Theory]
    [InlineData("chr1|x|chromosome_band|-500|400|.|+|.|ID=band")]
    [InlineData("chr1|x|chromosome_band|-500|-1|.|+|.|ID=band")]
    [InlineData("chr1|x|gene|.|99999999999|.|x|.|")]
    [InlineData("chr1|x|three_prime_UTR|10|9|.|+|.|Parent=t")]
    [InlineData("chr1|x|CDS|5001|5009|.|+|0|Parent=t")]
    [InlineData("patch|x|exon|-5|9|.|+|.|Parent=u")]
    public void A_line_that_is_not_used_is_not_fatal(string line)
    {
        const string Used = "chr1|x|exon|1|9|.|+|.|Parent=t";

        Assert.Equal(["t (0, 9)"], Transcripts($"{line}\n{Used}"));
        Assert.Equal(["t (0, 9)"], Transcripts($"{Used}\n{line}"));
    }

    [Theory]
    [InlineData("X.1,X.1-Protein;", "", "X.1 (0, 90)")]
    [InlineData("P,X.1", "chr1|x|polypeptide|11|19|.|+|.|ID=P;Derives_from=X.1", "X.1 (0, 90)")]
    [InlineData("P", "chr1|x|protein|11|19|.|+|.|ID=P", "X.1 (0, 90)", "P (10, 19)")]
    [InlineData("X.1,X.2", "", "X.1 (0, 90)", "X.2 (10, 19)")]
    public void A_protein_beside_its_transcript_is_no_second_one(
        string parents, string more, params string[] expected) =>
        Assert.Equal(
            expected,
            Transcripts($"chr1|x|exon|1|90|.|+|.|Parent=X.1\nchr1|x|CDS|11|19|.|+|0|Parent={parents}\n{more}"));

    [Theory]
    [InlineData(1, 0, 3, "3 of 4 transcripts were left out", "has 'NC_2', and the reference has 'c;2'")]
    [InlineData(9, 0, 1, "1 of 10 transcripts were left out", "has 'NC_2', and the reference has 'c;2'")]
    [InlineData(1, 1, 3, "3 of 5 transcripts were left out", "has 'NC_2', and the reference has 'chr1'")]
    [InlineData(2, 2, 1)]
    [InlineData(99, 0, 3)]
    public void Genes_on_other_contigs_are_counted_unless_they_are_few(
        int first, int second, int other, params string[] told)
    {
        string[] contigs = [.. Enumerable.Repeat("chr1", first), .. Enumerable.Repeat(
            "c;2", second), .. Enumerable.Repeat("NC_2", other)];
        string text = string.Concat(contigs.Select((contig, n) => $"{contig}|x|exon|1|9|.|+|.|Parent=t{n}\n"));

        Assert.Equal(first + second, Transcripts(text).Length);
        Assert.Equal(Math.Min(told.Length, 1), warnings.Count);
        Assert.All(told, part => Assert.Contains(part, warnings[0]));
    }

    [Fact]
    public void Lines_are_counted_across_the_reader_s_buffers()
    {
        string lines = string.Concat(Enumerable.Range(0, 40_000).Select(i => $"#{new string('x', i % 7)}\r\n"));
        AssertRefused(() => Read($"{lines}#{new string('x', 300_000)}\r\nchr1|x|exon|1|2|.|x|.|Parent=t"), "line 40002:", "the strand is 'x'");
    }

    [Theory]
    [InlineData("chr1|x|exon|1|9|.|+|.|gene_id \"g\";", "does not name its transcript")]
    [InlineData("chr1|x|exon|1|9|.|+|.|gene_id \"g\"; transcript_id \"t", "not closed")]
    [InlineData("chr1|x|exon|9|1|.|+|.|Parent=t", "from 9 to 1")]
    [InlineData("chr1|x|exon|0|1|.|+|.|Parent=t", "count from 1")]
    [InlineData("chr1|x|exon|1|1.2E+07|.|+|.|Parent=t", "the end is '1.2E+07'")]
    [InlineData("chr1|x|exon|1001|1009|.|+|.|Parent=t", "beyond the 1000 bases of 'chr1'")]
    [InlineData("chr1|x|gene|1|9|.|+|.|ID=g\nchr1|x|exon|1", "line 2: the line ends before its end")]
    [InlineData("chr1|x|exon|1|9|.|+|.|Parent=t\nchr1|x|exon|2001|2009|.|+|.|Parent=t", "line 2: position 2001")]
    [InlineData("chr1|x|CDS|9|1|.|+|.|Parent=t", "from 9 to 1")]
    [InlineData("chr1|200|300", "has 3 columns, and BED needs 6")]
    [InlineData("chr1|200|200|intron|0|+", "the end is '200'")]
    [InlineData("chr1|201|300|1|1|0|25|0|38", "the strand is '0'")]
    [InlineData("chr1|0|30|t|0|+|0|30|0|1|30|0\nchr1|50|90|u|0|+", "line 2: the line has 6 columns")]
    [InlineData("chr1|0|30|t|0|+|0|30|0|3|10,10|0,20", "each of the 3 blocks")]
    [InlineData("chr1|0|30|t|0|+|0|30|0|2|10,10|0,2", "block 2 runs from 2 to 12")]
    [InlineData(">chr1\nACGT", "is FASTA, not GTF, GFF3 or BED")]
    [InlineData("#bin|name\n585|NM_1|chr1|+|100|900|100|900|2|100,800,|200,900,", "line 2: this is not GTF")]
    public void A_bad_line_is_named_with_its_cause(string text, string cause) => AssertRefused(() => Read(text), cause);

    [Theory]
    [InlineData("NC_1|x|exon|1|9|.|+|.|Parent=t", "WrongAnnotation", "has 'NC_1', and the reference has 'chr1'")]
    [InlineData("c;2|x|exon|1|9|.|+|.|Parent=s\n1|x|exon|1|9|.|+|.|Parent=t", "WrongAnnotation", "has '1', and the reference has 'chr1'")]
    [InlineData("chr1|x|gene|1|9|.|+|.|ID=g", "NoTranscripts", "no exons")]
    [InlineData("", "NoTranscripts", "no exons")]
    public void An_annotation_that_says_nothing_of_the_reference_is_refused(string text, string id, string cause)
    {
        SyncmersException error = Assert.Throws<SyncmersException>(() => Read(text));
        Assert.Equal((id, Input), (error.ErrorId, error.Path));
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Any_damage_gives_sound_introns_or_a_clear_error(string sample)
    {
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(sample.Replace('|', '\t'))];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(20) == 0 ? 9999 : random.Next(3)));
                bytes.InsertRange(at, random.Next(3) == 0 ? [(byte)random.Next(256)] : random.GetItems("\t\n\r \"\",;=%-0199999"u8, random.Next(12)));
            }

            try
            {
                KnownIntron[] introns = Read([.. bytes]);
                Assert.Equal(introns.Distinct().Order(), introns);
                Assert.All(introns, intron => Assert.True(intron.Start > 0 && intron.Start < intron.End && intron.End < Contigs[intron.Contig].Length));
            }
            catch (SyncmersException error) when (error.Path == Input)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 300, 2900);
    }

    [Fact]
    public void A_gzip_file_that_is_cut_off_is_refused() => AssertRefused(() => Read(Gzip(Encoding.UTF8.GetBytes(Gtf.Replace('|', '\t')))[..^9]), "cut off");

    private string[] Transcripts(string text) =>
    [
        .. AnnotationFile.ReadTranscripts(Save(text.Replace('|', '\t')), Contigs, default, warnings.Add)
            .Select(found => $"{found.Name} {string.Concat(found.Exons)}"),
    ];

    private KnownIntron[] Read(string text) => Read(Encoding.UTF8.GetBytes(text.Replace('|', '\t')));

    private KnownIntron[] Read(byte[] bytes) => AnnotationFile.ReadIntrons(Save(bytes), Contigs, default);
}
