using System.Text;
using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests;

public class SequenceFileTests : InputScratch
{
    private static readonly Dictionary<string, Func<string, byte[]>> Spellings = new()
    {
        ["clean"] = Encoding.UTF8.GetBytes,
        ["CRLF"] = text => TestData.Bytes(text.Replace("\n", "\r\n")),
        ["CR"] = text => TestData.Bytes(text.Replace('\n', '\r')),
        ["byte-order mark"] = text => Encoding.UTF8.GetBytes("\uFEFF" + text),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\uFEFF" + text.Replace("\n", "\r\n")),
        ["UTF-16 big-endian"] = text => Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
        ["blank lines"] = text => TestData.Bytes("\n \n" + text.Replace("\n", "\n\n")),
        ["trailing blanks"] = text => TestData.Bytes(text.Replace("\n", " \t\n")),
        ["no final newline"] = text => TestData.Bytes(text.TrimEnd('\n')),
        ["gzip members"] = text => [.. TestData.Bytes(text).Chunk(777).SelectMany(Gzip)],
        ["BGZF"] = text => Bgzf(TestData.Bytes(text), 500),
        ["BGZF, then gzip"] = text => [.. Bgzf(TestData.Bytes(text[..100])), .. Gzip(TestData.Bytes(text[100..]))],
    };

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void Every_spelling_gives_the_same_reads(string spelling)
    {
        List<SequenceRecord> reads = RandomReads(1, 40, 300);
        List<string> bare = Describe(reads.Select(read => TestData.Record(read.Name, read.Sequence)));
        foreach (int width in new[] { 1, 7, 64, 1000 })
        {
            List<SequenceRecord> found = Read(Save(Spellings[spelling](Fastq(reads, width))), batchBases: width);
            Assert.Equal(Describe(reads), Describe(found));
            Assert.Equal(reads.Select(read => read.Comment), found.Select(read => read.Comment));
            Assert.Equal(bare, Describe(Read(Save(Spellings[spelling](Fasta(reads, width))), batchBases: width)));
            Assert.Equal(bare, Contigs(Input));
        }

        Assert.Equal(Describe(reads), Describe(Read(Save(Spellings[spelling](Sam(reads))))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Records_larger_than_every_buffer_are_read(int threads)
    {
        List<SequenceRecord> reads = RandomReads(2, 5, 900_000);
        Assert.Equal(Describe(reads), Describe(Read(Save(Bgzf(TestData.Bytes(Fastq(reads)))), new ReadOptions { Threads = threads })));
        Assert.Equal(reads.Select(read => $"{read.Name} {read.Sequence} "), Contigs(Save(Fasta(reads))));
    }

    [Fact]
    public void Letters_are_normalised_and_gaps_keep_their_place() =>
        Assert.Equal(["a ACGTRYNNNT "], Describe(Read(Save(">a\nacgu ry\n-xnT\n"))));

    [Fact]
    public void An_empty_file_has_no_reads()
    {
        Assert.Empty(Read(Save("")));
        Assert.Empty(Read(Save("\uFEFF\r\n")));
        Assert.Empty(Read(Save(Bgzf([]))));
    }

    [Theory]
    [InlineData("@a\nAC\n+\nII\n@b\nACG\n+\nII\n@c\nA\n+\nI\n", "record 2 (b)", "3 bases, 2 qualities")]
    [InlineData("@a\nACGT\n+\nII\n@b\nAC\n+\nII\n", "record 1 (a)", "4 bases, 2 qualities")]
    [InlineData("@a\nAC\n+\nIII\n", "record 1 (a)", "2 bases, 3 qualities")]
    [InlineData("@a\nAC\n+\nI", "record 1 (a)", "cut off")]
    [InlineData("@a\nAC\n", "record 1 (a)", "cut off")]
    [InlineData("@a\nAC\n+b\nII\n", "record 1 (a)", "another record")]
    [InlineData("@a\nACG\n+\nI I\n", "record 1 (a)", "quality 2")]
    [InlineData("@a\nA C\n+\nIII\n", "record 1 (a)", "blank")]
    [InlineData(">a\nAC\n>p\nMKVL\n", "record 2 (p)", "protein")]
    [InlineData(">a\nAC>b\nAC\n", "record 1 (a)", "'>' at base 3")]
    [InlineData(">a\nAC\n>b x\rAC\r>c\rAC\n", "record 2", "carriage return")]
    [InlineData(">a\nAC\n>\nAC\n", "record 2", "name is empty")]
    [InlineData("ACGT\n", "line 1", "not FASTA")]
    [InlineData("@HD\tVN:1.6\n@CO  spaced\nr\t4\t*\t0\t0\t*\t*\t0\t0\tAC\tI\n", "record 1 (r)", "2 bases, 1 qualities")]
    [InlineData("PK\u0003\u0004", "start", "zip")]
    [InlineData("\u008BPOD\r\n", "start", "POD5")]
    [InlineData("r\t9\t0\t9\t+\tc\t9\t0\t9\t9\t9\t60\n", "start", "PAF")]
    public void Damage_is_named_for_reads_and_references(string text, string place, string cause)
    {
        Save(Encoding.Latin1.GetBytes(text));
        AssertRefused(() => Read(Input), place, cause);
        AssertRefused(() => Contigs(Input), place, cause);
    }

    [Fact]
    public void An_index_is_named() => AssertRefused(() => Read(Save([.. Indexing.IndexFormat.Magic, 1, 0, 0, 0])), "a Syncmers index");

    [Fact]
    public void A_tar_archive_is_named()
    {
        var archive = new MemoryStream();
        using (var tar = new System.Formats.Tar.TarWriter(archive))
        {
            tar.WriteEntry(new System.Formats.Tar.UstarTarEntry(System.Formats.Tar.TarEntryType.RegularFile, "reads.fq"));
        }

        AssertRefused(() => Read(Save(Gzip(archive.ToArray()))), "tar archive");
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData(">a\n>b\n", "empty")]
    [InlineData(">a\nA\n>b\nC\n>a x\nG\n", "record 3 (a): the contig name is a duplicate: record 1")]
    public void A_reference_needs_bases_and_distinct_names(string text, string cause) => AssertRefused(() => Contigs(Save(text)), cause);

    [ToolFact("samtools")]
    public void Names_and_records_have_limits()
    {
        Assert.Single(Read(Save($">{new string('n', InputLimits.NameBytes)}\nA")));
        AssertRefused(() => Read(Save($">{new string('n', InputLimits.NameBytes + 1)}\nA")), "limit of 4096 bytes");
        AssertRefused(() => Read(Save([.. Bam("@HD\tVN:1.6\n"), 0, 0, 0, 0x7F])), "record 1", "limit of 256 MiB");
    }

    [Fact]
    public void Only_valid_tags_of_a_comment_are_carried_and_only_on_request()
    {
        Save("@r free text\tMM:Z:C+m,0;\tML:B:C,256\tts:i:10\tts:i:11\tNM:i:3\tqs:f:1.5\t1:N:0\nC\n+\nI\n");
        Assert.Equal("MM:Z:C+m,0;\tts:i:10\tqs:f:1.5", TagsOf(Read(Input, new ReadOptions { CopyComments = true })[0]));
        Assert.Equal("", TagsOf(Read(Input)[0]));
    }

    [Theory]
    [InlineData(SequenceFormat.Fastq, false, 0)]
    [InlineData(SequenceFormat.Fastq, true, 0)]
    [InlineData(SequenceFormat.Fasta, false, 10)]
    [InlineData(SequenceFormat.Fasta, true, 0)]
    public void What_is_written_is_read_back(SequenceFormat format, bool compress, int width)
    {
        List<SequenceRecord> reads = [.. RandomReads(3, 100, 50), new("long", new string('A', 1_200_000), new string('I', 1_200_000))];
        using (var writer = new TextSequenceWriter(OutputFile.Create(Input, false, []), format, compress, width))
        {
            reads.ForEach(read => writer.Write(read, default));
            writer.Commit(default);
        }

        string expected = format == SequenceFormat.Fastq ? Fastq(reads) : Fasta(reads, width == 0 ? int.MaxValue : width);
        using var text = new StreamReader(InputFile.Open(Input));
        Assert.Equal(expected, text.ReadToEnd());
        Assert.Equal(reads.Select(read => read.Sequence), Read(Input).Select(read => read.Sequence));
    }

    private static List<string> Contigs(string path)
    {
        var sink = new Collector();
        SequenceFile.ReadContigs(path, sink, default);
        return sink.Contigs;
    }

    private sealed class Collector : IContigSink
    {
        private readonly StringBuilder text = new();

        public List<string> Contigs { get; } = [];

        public void Begin(string name, string place) => text.Clear().Append(name).Append(' ');

        public void Append(ReadOnlySpan<byte> bases) => text.Append(Encoding.ASCII.GetString(bases));

        public void End() => Contigs.Add(text + " ");
    }
}
