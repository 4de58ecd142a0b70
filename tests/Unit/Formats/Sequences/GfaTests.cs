namespace Syncmers.Tests.Formats;

public class GfaTests : InputScratch
{
    [Theory]
    [InlineData("H VN:Z:1.0\nS 1 ACgt LN:i:4\nL 1 + 2 - 0M\nS 2 GG\nP p 1+,2- *\n")]
    [InlineData("S 1 ACGT\r\na 1 0 read:1-4 + 4\r\n\r\nS 2 GG\r\nx 1 4 1 0 0")]
    [InlineData("# made by hand\nL 1 + 2 - 0M\nS 1 ACGT\n# and\nS 2 GG")]
    [InlineData("H VN:Z:2.0\nS 1 4 ACGT\nS 2 2 GG RC:i:9\nE * 1+ 2- 4$ 4$ 2$ 2$ 0M\n")]
    public void Segments_are_sequences(string graph) =>
        Assert.Equal(["1 ACGT ", "2 GG "], Describe(Read(Save(graph.Replace(' ', '\t')))));

    [Theory]
    [InlineData("S utg1 * LN:i:4", "(utg1)", "holds no bases")]
    [InlineData("S utg1 ACG LN:i:4", "(utg1)", "has 3 bases")]
    [InlineData("S utg1 ACGT\nS utg2", "(utg2)", "cut off")]
    [InlineData("S utg1 AC GT", "(utg1)", "not a tag")]
    [InlineData("S utg1 ACGT\nACGT", "record 2", "one letter")]
    [InlineData("##fileformat=VCFv4.2\nchr1 5 . A C", "line 1", "this is not")]
    public void Damage_is_named(string graph, string place, string cause) =>
        AssertRefused(() => Read(Save(graph.Replace(' ', '\t'))), place, cause);

    [Fact]
    public void A_read_named_S_does_not_make_SAM_a_graph() =>
        Assert.Equal(["S ACGT "], Describe(Read(Save("S 4 * 0 0 * * 0 0 ACGT *".Replace(' ', '\t')))));
}
