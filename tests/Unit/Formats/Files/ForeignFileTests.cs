using System.Text;

namespace Syncmers.Tests.Formats;

/// <summary>Files that users give by mistake, or save in an unusual way.</summary>
public class ForeignFileTests : InputScratch
{
    [Theory]
    [InlineData("894844460D0A1A0A", "FAST5")]
    [InlineData("425A6839314159265359", "bzip2")]
    [InlineData("FD377A585A00", "xz")]
    [InlineData("28B52FFD2400", "zstd")]
    [InlineData("4241490101000000", "a BAM index")]
    [InlineData("4D4D49020A000000", "a minimap2 index")]
    public void A_file_of_another_kind_is_called_by_its_name(string start, string kind) =>
        Assert.Contains(kind, Assert.Throws<SyncmersException>(() => Read(Save(Convert.FromHexString(start)))).Message);

    [Fact]
    public void A_file_that_is_compressed_twice_is_refused() =>
        AssertRefused(() => Read(Save(Gzip(Gzip(TestData.Bytes(">a\nACGT\n"))))), "gzip twice");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void UTF_32_is_read(bool isBigEndian) => Assert.Equal(
        ["a ACGT "], Describe(
            Read(Save(new UTF32Encoding(isBigEndian, byteOrderMark: false).GetBytes("\uFEFF>a\nACGT\n")))));
}
