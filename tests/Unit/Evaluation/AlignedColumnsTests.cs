using Syncmers.Evaluation;
using Syncmers.Indexing;
using Syncmers.Records;
using Syncmers.Views;

namespace Syncmers.Tests.Evaluation;

public class AlignedColumnsTests
{
    private const string Target = "ACGTAC--GTTCAG", Read = "ACCTACTTGT--AG";

    [Theory]
    [InlineData("2G5^TC2", "", false)]
    [InlineData("2G5^TC2", "", true)]
    [InlineData("", ":2*gc:3+tt:2-tc:2", true)]
    [InlineData("", "=AC*gc=TAC+tt=GT-tc=AG", false)]
    [InlineData("", "", true)]
    public void Every_source_gives_the_same_columns(string md, string cs, bool isReverse)
    {
        using SyncmerIndex index = SyncmerIndex.Build(
            [TestData.Record("t", Target.Replace("-", "").PadLeft(112, 'A').PadRight(500, 'A'))], new IndexOptions(SelectionScheme.Parse("open k=15 s=10"), "map-ont"), _ => false);
        List<AlignedColumn> columns = new AlignedColumns(Example(md, cs, isReverse), md + cs == "" ? index.Reference : null).Within(0, 500, out _);
        Assert.Equal(Target, string.Concat(columns.Select(column => (char)column.Target)));
        Assert.Equal(Read, string.Concat(columns.Select(column => (char)column.Read)));
    }

    [Theory]
    [InlineData("2G5^TC3", "")]
    [InlineData("2G5^TC1", "")]
    [InlineData("12", "")]
    [InlineData("2G5TC2", "")]
    [InlineData("2G5^T3", "")]
    [InlineData("2G-5^TC2", "")]
    [InlineData("99999999999", "")]
    [InlineData("", ":2*g:3+tt:2-tc:2")]
    [InlineData("", ":2000000000")]
    [InlineData("", ":11")]
    public void A_tag_that_does_not_fit_is_refused(string md, string cs) =>
        Assert.Equal("MalformedInput", Assert.Throws<SyncmersException>(() => new AlignedColumns(Example(md, cs, false))).ErrorId);

    [Fact]
    public void A_reverse_read_counts_down()
    {
        ReadAlignment alignment = Example("2G5^TC2", "", true);
        string[] lines = AlignmentView.Render(ShownAlignment.Of(new AlignedColumns(alignment), 0, 500), 25, new Palette()).Text.Split(Environment.NewLine);
        Assert.Equal(
            ["Target 100 ACGTAC--GT 108", "           ||*|||  ||", "Read    13 ACCTACTTGT 3", "", "Target 108 TCAG 112", "             ||", "Read     3 --AG 1"],
            lines[4..]);
    }

    [Theory]
    [InlineData(104, 106, "Target 104 AC-- 106", "Read     9 ACTT 5")]
    [InlineData(106, 109, "Target 106 GTT 109", "Read     5 GT- 3")]
    [InlineData(109, 400, "Target 109 CAG 112", "Read     3 -AG 1")]
    public void A_stretch_keeps_its_coordinates_and_the_insertion_after_its_last_base(int start, int end, string target, string read)
    {
        var shown = ShownAlignment.Of(new AlignedColumns(Example("2G5^TC2", "", true)), start, end);
        string[] lines = AlignmentView.Render(shown, 80, new Palette()).Text.Split(Environment.NewLine);
        Assert.Equal((target, read), (lines[4], lines[6]));
    }

    private static ReadAlignment Example(string md, string cs, bool isReverse)
    {
        string bases = Read.Replace("-", "");
        return new ReadAlignment(TestData.Record("r", $"G{(isReverse ? TestData.ReverseComplement(bases) : bases)}CCC"), new AlignmentHeader([new Contig("t", 500)], []))
        {
            Kind = AlignmentKind.Primary,
            ReadStart = 1,
            ReadEnd = 13,
            TargetId = 0,
            TargetStart = 100,
            TargetEnd = 112,
            IsReverse = isReverse,
            Operations = new[] { Cigar.Pack(Cigar.Match, 6), Cigar.Pack(Cigar.Insertion, 2), Cigar.Pack(Cigar.Match, 2), Cigar.Pack(Cigar.Deletion, 2), Cigar.Pack(Cigar.Match, 2) },
            MismatchText = TestData.Bytes(md),
            DifferenceText = TestData.Bytes(cs),
        };
    }
}
