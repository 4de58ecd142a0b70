using Syncmers.Formats;

namespace Syncmers.Tests;

public class ShardTests : InputScratch
{
    [ToolTheory("samtools")]
    [InlineData("FASTQ", true)]
    [InlineData("FASTQ with CRLF", true)]
    [InlineData("FASTQ that starts to wrap", true)]
    [InlineData("FASTA", true)]
    [InlineData("SAM", true)]
    [InlineData("BGZF", true)]
    [InlineData("BAM", true)]
    [InlineData("wrapped FASTQ", false)]
    [InlineData("FASTQ with CR", false)]
    [InlineData("gzip", false)]
    public void Shards_hold_each_read_once(string kind, bool seeks)
    {
        List<SequenceRecord> reads = RandomReads(4, 150, 200);
        Save(kind switch
        {
            "FASTQ" => TestData.Bytes(Fastq(reads)),
            "FASTQ with CRLF" => [0xEF, 0xBB, 0xBF, .. TestData.Bytes(Fastq(reads).Replace("\n", "\r\n"))],
            "FASTQ that starts to wrap" => TestData.Bytes(Fastq(reads[..135]) + Fastq(reads[135..], 9)),
            "FASTA" => TestData.Bytes(Fasta(reads)),
            "SAM" => TestData.Bytes(Sam(reads)),
            "BGZF" => Bgzf(TestData.Bytes(Fastq(reads)), 150),
            "BAM" => Bgzf(Bam(Sam(reads)), 150),
            "wrapped FASTQ" => TestData.Bytes(Fastq(reads, 5)),
            "FASTQ with CR" => TestData.Bytes(Fastq(reads).Replace('\n', '\r')),
            _ => Gzip(TestData.Bytes(Fastq(reads))),
        });
        List<string> whole = Describe(Read(Input));
        Assert.Equal(reads.Count, whole.Count);
        foreach (int count in new[] { 2, 3, 16, 211 })
        {
            List<List<string>> shards = Shards(count);
            List<string> joined = [.. shards.SelectMany(shard => shard)];
            Assert.Equal(whole.Order(StringComparer.Ordinal), joined.Order(StringComparer.Ordinal));

            // Only parts that were sought are consecutive.
            Assert.True(count > reads.Count || seeks == whole.SequenceEqual(joined));
            Assert.True(count > 3 || shards.All(shard => shard.Count > reads.Count / count / 2));
        }
    }

    [Fact]
    public void A_file_smaller_than_the_number_of_shards_is_read_once() => Assert.Equal(["a A "], Shards(Save(">a\nA"), 9).SelectMany(shard => shard));

    [Fact]
    public void Qualities_that_imitate_records_fail_a_shard_instead_of_being_read()
    {
        string decoy = string.Concat(Enumerable.Repeat("@x\nAC\n+\nII\n", 200));
        Save(Fastq(RandomReads(5, 5, 9)) + $"@real\n{new string('A', 7 * 200)}\n+\n{decoy}");
        Assert.Equal(6, Read(Input).Count);
        AssertRefused(() => Shards(2), "(real) of shard 1/2", "gzip");
    }

    [Fact]
    public void A_BGZF_file_cut_between_blocks_fails_a_shard()
    {
        Save(Bgzf(TestData.Bytes(Fasta(RandomReads(6, 50, 100))), 100)[..^28]);
        AssertRefused(() => Shards(4), "cut off");
    }

    [Fact]
    public void Text_round_trips() => Assert.Equal((2, 16, "3/16"), (Shard.Parse("3/16").Index, Shard.Parse("3/16").Count, Shard.Parse(" 3 / 16").ToString()));

    [Theory]
    [InlineData("0/4")]
    [InlineData("5/4")]
    [InlineData("3")]
    [InlineData("-1/4")]
    [InlineData("1/2/3")]
    public void Other_text_is_refused(string text) => Assert.Equal("InvalidShard", Assert.Throws<SyncmersException>(() => Shard.Parse(text)).ErrorId);

    private static List<List<string>> Shards(string path, int count) =>
        [.. Enumerable.Range(1, count).Select(number => Describe(Read(path, new ReadOptions { Shard = new Shard(number, count) })))];

    private List<List<string>> Shards(int count) => Shards(Input, count);
}
