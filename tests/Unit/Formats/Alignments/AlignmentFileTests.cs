using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests;

public class AlignmentFileTests : InputScratch
{
    private const string Header = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:c\tLN:900000\n@RG\tID:g\n@PG\tID:p\n@CO\tnote\n";
    private const string Tags = "MM:Z:C+m,0;\tML:B:C,200\tts:i:70000\tRG:Z:g\tXa:A:x\tXh:H:1A\tXs:B:s,-3,4\tXf:f:0.25\tXn:i:-129\tXu:i:4294967295";
    private const string Records = "a\t16\tc\t11\t60\t2S3M1I2M2D1M1S\t*\t0\t0\tAACCGGTTAR\t0123456789\tNM:i:4\tAS:i:7\tts:A:+\t" + Tags + "\n"
        + "a\t2048\tc\t50\t9\t7H2=1X\t*\t0\t0\tGTT\t*\n"
        + "a\t256\tc\t70\t0\t4M6S\t*\t0\t0\t*\t*\tMD:Z:1A2\n"
        + "u\t4\t*\t0\t0\t*\t*\t0\t0\tACG\t*\tur:Z:NoChain\n";

    [ToolTheory("samtools")]
    [InlineData(false)]
    [InlineData(true)]
    public void Reads_are_the_primary_records_as_sequenced_with_their_own_tags(bool binary)
    {
        List<SequenceRecord> reads = Read(SaveSam(Header + Records, binary));
        Assert.Equal(["a YTAACCGGTT 9876543210", "u ACG "], Describe(reads));
        Assert.Equal([Tags, ""], reads.Select(TagsOf));
        Assert.Equal(["@RG\tID:g", "@PG\tID:p", "@CO\tnote"], reads[0].HeaderLines);
    }

    [ToolTheory("samtools")]
    [InlineData(false)]
    [InlineData(true)]
    public void Alignments_have_their_coordinates_on_the_read_as_sequenced(bool binary)
    {
        using AlignmentFile file = AlignmentFile.Open(SaveSam(Header + Records, binary));
        List<ReadAlignment> found = [.. file.Records()];
        Assert.Equal("coordinate", file.SortOrder);
        Assert.Equal(["@RG\tID:g", "@PG\tID:p", "@CO\tnote"], file.Header.Lines);
        Assert.Equal(
            ["Primary 10 1-8 - c 10-18 3M1I2M2D1M 4 7", "Supplementary 10 7-10 + c 49-52 2=1X 1 0", "Secondary 10 0-4 + c 69-73 4M 1 0", "Unmapped 3 0-0 *  0-0   0"],
            found.Select(Summary));
        Assert.Equal([5.0 / 9, 2.0 / 3, 0.75, 0], found.Select(alignment => alignment.Identity));
        Assert.Equal(UnmappedReason.NoChain, found[3].UnmappedReason);
    }

    [ToolFact("samtools")]
    public void SAM_becomes_the_bytes_that_samtools_makes_of_it_even_with_a_long_CIGAR()
    {
        string cigar = string.Concat(Enumerable.Repeat("1M1D", 40_000)) + "1M";
        string sam = $"{Header}{Records}long\t0\tc\t1\t60\t{cigar}\t=\t7\t-3\t{new string('a', 40_001)}\t*\tNM:i:40000\n";
        List<ReadAlignment> fromText = [.. AlignmentFile.Read(SaveSam(sam, false), default)];
        List<ReadAlignment> fromBinary = [.. AlignmentFile.Read(SaveSam(sam, true), default)];
        Assert.Equal(fromBinary.Select(found => found.Imported.Bytes.ToArray()), fromText.Select(found => found.Imported.Bytes.ToArray()));
        Assert.Equal(cigar, fromBinary[^1].Cigar);
    }

    [Fact]
    public void Identity_is_unknown_where_nothing_counts_the_mismatches() =>
        Assert.Equal(double.NaN, AlignmentFile.Read(Save(Header + "r\t0\tc\t1\t0\t2M\t*\t0\t0\tAC\t*"), default).Single().Identity);

    [Fact]
    public void PAF_gives_each_read_one_primary_wherever_its_lines_stand()
    {
        Save("a\t10\t1\t8\t-\tc\t99\t10\t18\t5\t9\t60\tNM:i:4\tAS:i:7\ttp:A:P\tcg:Z:3M1I2M2D1M\r\n\r\n"
            + "u\t3\t0\t0\t*\t*\t0\t0\t0\t0\t0\t0\n"
            + "b\t10\t0\t4\t+\td\t50\t0\t4\t1\t4\t0\ttp:A:S\ts1:i:3\tdv:f:0.25\n"
            + "b\t10\t0\t4\t+\tc\t99\t0\t4\t1\t4\t0\n"
            + "a\t10\t8\t10\t+\td\t50\t1\t3\t2\t2\t9\ttp:A:P");
        List<ReadAlignment> found = [.. AlignmentFile.Read(Input, default)];
        Assert.Equal(
            ["Primary 10 1-8 - c 10-18 3M1I2M2D1M 4 7", "Unmapped 3 0-0 *  0-0   0", "Secondary 10 0-4 + d 0-4   3", "Primary 10 0-4 + c 0-4   0", "Supplementary 10 8-10 + d 1-3   0"],
            found.Select(Summary));
        Assert.Equal([5.0 / 9, 0, 0.75, 0.25, 1], found.Select(alignment => alignment.Identity));
    }

    [Theory]
    [InlineData(Header + "r\t0\tx\t1\t0\t1M\t*\t0\t0\tA\t*", "line 6 (r)", "no @SQ line")]
    [InlineData(Header + "r\t0\tc\t1\t0\t2M\t*\t0\t0\tA\t*", "line 6 (r)", "covers 2 bases")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1M1\t*\t0\t0\tA\t*", "line 6 (r)", "not a CIGAR")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1M\t*\t0\t0\tA\tII", "line 6 (r)", "differ in length")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1M\t*\t0\t0\tA", "line 6 (r)", "cut off before its quality")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1M\t*\t0\t0\tA\t*\tNM:i:x", "line 6 (r)", "not a valid tag")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1M\t*\t0\t0\t!\t*", "line 6 (r)", "'!'")]
    [InlineData(Header + "r\t0\tc\t1\t0\t1Q\t*\t0\t0\tA\t*", "line 6 (r)", "not a CIGAR")]
    [InlineData(Header + "r\t0\tc\t2147483647\t0\t9M\t*\t0\t0\t*\t*", "line 6 (r)", "beyond position 2^31")]
    [InlineData(Header + "r\t4\t*\t0\t0\t*\t*\t0\t0\tA\t*\n@CO\tlate", "line 7", "a header line follows the records")]
    [InlineData(
        "r\t9\t0\t9\t+\tc\t9\t0\t9\t9\t9\t60\ns\t9\t0\t9\tx\tc\t9\t0\t9\t9\t9\t60", "line 2 (s)", "the strand is 'x'")]
    [InlineData(Header + "@SQ\tSN:c\tLN:5", "line 6", "duplicate")]
    [InlineData("r\t9\t0\t10\t+\tc\t9\t0\t9\t9\t9\t60", "line 1 (r)", "read end")]
    [InlineData("r\t9\t0\t9\t+\tc\t9\t0\t9\t9\t9\t60\tcg:Z:8M", "line 1 (r)", "coordinates")]
    [InlineData("r\t9\t0\t9\t+\tc\t9\t0\t9\t9\t9\t60\ns\t9\t0\t9\t+\tc\t10\t0\t9\t9\t9\t60", "line 2 (s)", "earlier line")]
    [InlineData(">a\nA", "start", "FASTA, not PAF")]
    public void Damage_is_named(string text, string place, string cause) => AssertRefused(() => _ = AlignmentFile.Read(Save(text), default).Count(), place, cause);

    [Fact]
    public void A_CIGAR_longer_than_any_contig_is_refused() =>
        Damage_is_named(
            $"{Header}r\t0\tc\t1\t0\t{string.Concat(Enumerable.Repeat("268000000M", 9))}\t*\t0\t0\t*\t*",
            "line 6",
            "2^31 bases");

    [Theory]
    [InlineData("*", "does not store")]
    [InlineData("A=", "'='")]
    public void A_read_that_cannot_be_recovered_is_refused(string bases, string cause) =>
        AssertRefused(() => Read(Save($"{Header}r\t0\tc\t1\t0\t2M\t*\t0\t0\t{bases}\t*")), "record 1 (r)", cause);

    [Theory]
    [InlineData("1x:i:1")]
    [InlineData("xx:i:4294967296")]
    [InlineData("xx:i:1 ")]
    [InlineData("xx:A:ab")]
    [InlineData("xx:H:ABC")]
    [InlineData("xx:f:1,5")]
    [InlineData("xx:B:c,128")]
    [InlineData("xx:B:C,1,")]
    [InlineData("xx:Z:a\0b")]
    [InlineData("xx:Q:1")]
    public void An_invalid_tag_appends_nothing(string field)
    {
        var binary = new Buffer<byte>();
        Assert.False(SamTags.TryAppendBinary(TestData.Bytes(field), binary));
        Assert.Equal(0, binary.Count);
    }

    private static string Summary(ReadAlignment found) =>
        $"{found.Kind} {found.ReadLength} {found.ReadStart}-{found.ReadEnd} {found.Strand} {found.TargetName} {found.TargetStart}-{found.TargetEnd} {found.Cigar} {found.EditDistance} {found.Score}";

    private string SaveSam(string sam, bool binary) => binary ? Save(Bgzf(Bam(sam))) : Save(sam);
}
