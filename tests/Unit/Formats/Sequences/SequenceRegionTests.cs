using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class SequenceRegionTests : WriterFixture
{
    private const string TwoRecords = ">a note\nACGT\nAC\n>b\nGGGG\nTT\n";
    private const string TheirIndex = "a\t6\t8\t4\t5\nb\t6\t19\t4\t5\n";

    [ToolTheory("samtools")]
    [InlineData("\n", false)]
    [InlineData("\r\n", false)]
    [InlineData("\n", true)]
    public void Regions_are_those_of_samtools_faidx_with_or_without_the_index(string lineEnd, bool compress)
    {
        var random = new Random(2);
        (string Name, int Length, int Width)[] contigs =
            [("one", 200_000, 60), ("HLA:01", 700, 70), ("last", 90_000, 100_000)];
        byte[] text = TestData.Bytes(string.Concat(contigs.Select(contig => $">{contig.Name} a note{lineEnd}"
            + string.Concat(random.GetItems<char>("ACGTacgtNR", contig.Length).Chunk(
                contig.Width).Select(line => new string(line) + lineEnd)))));
        var packed = new Buffer<byte>();
        new BgzfEncoder().Compress(text, packed);
        string path = PathOf("ref");
        File.WriteAllBytes(path, compress ? [.. packed.Span, .. BgzfEncoder.EndOfFile] : text);
        string[] regions =
            ["last:89990-90000", "HLA:01", "one:60-61", "one:1-1", "one:50000-199999", "HLA:01:70-700", "one:60-61"];
        string[] expected = Run("samtools", ["faidx", "-n", "999999", path, .. regions]);

        using IndexedFasta fasta = IndexedFasta.TryOpen(path, default);
        Assert.Equal(expected, Lines(SequenceRegions.Cut(fasta, new(regions), path)), StringComparer.OrdinalIgnoreCase);
        Assert.Equal(Lines(SequenceRegions.Cut(fasta, new(regions), path)), Lines(Scan(path, regions)));
    }

    [Theory]
    [InlineData(">x note\nACGT\nAC\n>b\nGGGG\nTT\n", TheirIndex)]
    [InlineData(">a note\nACGT\nACG\n>b\nGGGG\nTT\n", TheirIndex)]
    [InlineData(">a note\nACGTAC\n\n>b\nGGGG\nTT\n", TheirIndex)]
    [InlineData(TwoRecords + ">c\nA\n", TheirIndex)]
    [InlineData(">a note\nACGT\nAC\n>b\nGGGG\n", TheirIndex)]
    [InlineData(TwoRecords, "a\t6\t8\t0\t5\n")]
    [InlineData(TwoRecords, "a\t6\t-8\t4\t5\n")]
    [InlineData(TwoRecords, "")]
    public void An_index_of_another_file_is_refused(string text, string index)
    {
        File.WriteAllText(PathOf("ref.fa"), text);
        File.WriteAllText(PathOf("ref.fa.fai"), index);
        SyncmersException error = Assert.Throws<SyncmersException>(() =>
        {
            using IndexedFasta fasta = IndexedFasta.TryOpen(PathOf("ref.fa"), default);
            fasta.CopyBases(0, 3, new byte[3]);
        });
        Assert.Equal("WrongIndex", error.ErrorId);
    }

    [Theory]
    [InlineData("c", "no contig 'c'. Its first is 'a'")]
    [InlineData("b:7", "only 6 bases")]
    [InlineData("b:5-2", "CONTIG:FIRST-LAST")]
    public void A_region_that_is_not_there_is_refused(string region, string cause)
    {
        string path = PathOf("ref.fa");
        File.WriteAllText(path, TwoRecords);
        File.WriteAllText(path + ".fai", "\uFEFF" + TheirIndex.Replace("\n", "\r\n", StringComparison.Ordinal));
        using IndexedFasta fasta = IndexedFasta.TryOpen(path, default);
        Assert.Contains(
            cause, Assert.Throws<SyncmersException>(() => Scan(path, region)).Message, StringComparison.Ordinal);
        Assert.Contains(
            cause,
            Assert.Throws<SyncmersException>(() => Lines(SequenceRegions.Cut(fasta, new([region]), path))).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new long[] { 2, 0, 0 }, "is not an index of bgzip")]
    [InlineData(new long[] { 1, 3, 1 }, "no block starts")]
    public void A_damaged_index_of_bgzip_is_refused(long[] numbers, string cause)
    {
        var packed = new Buffer<byte>();
        new BgzfEncoder().Compress(TestData.Bytes(TwoRecords), packed);
        File.WriteAllBytes(PathOf("ref.gz"), [.. packed.Span, .. BgzfEncoder.EndOfFile]);
        File.WriteAllText(PathOf("ref.gz.fai"), TheirIndex);
        File.WriteAllBytes(PathOf("ref.gz.gzi"), [.. numbers.SelectMany(BitConverter.GetBytes)]);

        Assert.Contains(
            cause, Assert.Throws<SyncmersException>(() => IndexedFasta.TryOpen(PathOf("ref.gz"), default)).Message);
    }

    [Fact]
    public void A_letter_that_is_no_base_is_named_with_its_contig()
    {
        File.WriteAllText(PathOf("ref.fa"), TwoRecords.Replace("ACGT", "AC!T", StringComparison.Ordinal));
        File.WriteAllText(PathOf("ref.fa.fai"), TheirIndex);
        using IndexedFasta fasta = IndexedFasta.TryOpen(PathOf("ref.fa"), default);

        Assert.Matches(
            "contig 'a'.*'!'", Assert.Throws<SyncmersException>(() => fasta.CopyBases(0, 1, new byte[3])).Message);
    }

    [Fact]
    public void A_part_of_a_read_keeps_its_qualities_and_stops_at_its_end()
    {
        File.WriteAllText(PathOf("a.fq"), "@r\nACGT\n+\n1234\n");
        SequenceRecord part = Assert.Single(Scan(PathOf("a.fq"), "r:3-99"));
        Assert.Equal(("r:3-4", "GT", "34"), (part.Name, part.Sequence, part.Quality));
    }

    private static List<SequenceRecord> Scan(string path, params string[] regions) =>
        SequenceRegions.Cut(SequenceFile.Read(path, CancellationToken.None), new RegionSet(regions), path);

    private static string[] Lines(IEnumerable<SequenceRecord> records) =>
        [.. records.SelectMany(record => new[] { ">" + record.Name, record.Sequence })];
}
