using Syncmers.Formats;

namespace Syncmers.Tests.Formats;

public class BedLineTests : WriterFixture
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_exon_is_a_block_on_the_gene_s_strand(bool sorts)
    {
        string[] sam =
        [
            "@SQ SN:c LN:9000",
            "edges 256 c 901 0 5N10M5N2I5N10M0N1M5N * 0 0 * * NM:i:2 XS:A:-",
            "lost 4 * 0 0 * * 0 0 A *",
            "cdna 16 c 101 60 2S10M3D7M100N5M2I5M50N1M * 0 0 * * NM:i:5 ts:A:-",
            "dna 2064 c 501 7 9H20M * 0 0 * * NM:i:0",
        ];
        File.WriteAllLines(PathOf("in.sam"), sam.Select(line => line.Replace(' ', '\t')));
        string[] expected =
        [
            "c 905 936 edges 0 - 905 936 160,160,160 2 10,11, 0,20,",
            "c 100 281 cdna 60 + 100 281 0,0,0 3 20,10,1, 0,120,180,",
            "c 500 520 dna 7 - 500 520 224,85,43 1 20, 0,",
        ];
        Assert.Equal(
            sorts ? [expected[1], expected[2], expected[0]] : expected,
            File.ReadLines(Write("out.bed", AlignmentFile.Read(PathOf("in.sam"), default), new() { Sort = sorts })).Select(line => line.Replace('\t', ' ')));
    }

    [Fact]
    public void Lines_that_BAM_cannot_hold_are_sorted_too()
    {
        string[] paf = ["late 90 0 90 + c 9000 700 800 80 100 60", "é 90 0 90 - d 9000 10 100 80 90 5", "@early 90 0 90 + c 9000 20 110 80 90 60"];
        File.WriteAllLines(PathOf("in.paf"), paf.Select(line => line.Replace(' ', '\t')));
        Assert.Equal(
            ["c 20 110 @early 60 + 20 110 0,0,0 1 90, 0,", "c 700 800 late 60 + 700 800 0,0,0 1 100, 0,", "d 10 100 é 5 - 10 100 0,0,0 1 90, 0,"],
            File.ReadLines(Write("out.bed", AlignmentFile.Read(PathOf("in.paf"), default), new() { Sort = true, SortMemory = 100 })).Select(line => line.Replace('\t', ' ')));
    }

    [Fact]
    public void A_read_group_is_refused() =>
        Assert.Contains("would be BED", Assert.Throws<SyncmersException>(() => Write("out.bed.gz", [], new() { ReadGroup = "a" })).Message);
}
