using Syncmers.Evaluation;

namespace Syncmers.Tests.Evaluation;

public class ReadNamesTests
{
    [Theory]
    [InlineData("0a1b2c3d-1111-4222-8333-444455556666", "Nanopore")]
    [InlineData("0a1b2c3d-1111-4222-8333-444455556666_Basecall_1D", "Nanopore")]
    [InlineData("m54006_160504_020705/4194370/0_3921", "PacBioClr")]
    [InlineData("m84011_220902_175841_s1/1234/ccs/12_900", "PacBioHifi")]
    [InlineData("A00123:8:H3TJKDSXX:1:1101:1234:1000", "Illumina")]
    [InlineData("HWUSI-EAS100R:6:73:941:1973#0/1", "Illumina")]
    [InlineData("SRR1234567.89", "Archive")]
    [InlineData("read1!chr1!5!900!-", "Simulator")]
    [InlineData("HLA:A*01:01:01:01", "Unknown")]
    [InlineData("chromosome:GRCh38:1:1:1000:1", "Unknown")]
    [InlineData("SRR1234567_contig.1", "Unknown")]
    [InlineData("transcript/12", "Unknown")]
    [InlineData("m", "Unknown")]
    public void A_name_tells_what_made_the_read(string name, string maker) => Assert.Equal(maker, ReadNames.MakerOf(name).ToString());
}
