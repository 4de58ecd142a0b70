using Syncmers.Evaluation;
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
        ReadAlignment alignment = Example(md, cs, isReverse);
        AlignedColumn[] columns = AlignedColumns.Of(alignment);
        Assert.Equal(md + cs == "", AlignedColumns.LacksTarget(columns));
        if (md + cs == "")
        {
            AlignedColumns.ApplyTarget(alignment, columns, TestData.Bytes(Target.Replace("-", "")));
        }

        Assert.Equal(Target, string.Concat(columns.Select(column => (char)column.Target)));
        Assert.Equal(Read, string.Concat(columns.Select(column => (char)column.Read)));
    }

    [Theory]
    [InlineData("2G5^TC3", "")]
    [InlineData("2G5^TC1", "")]
    [InlineData("12", "")]
    [InlineData("99999999999", "")]
    [InlineData("", ":2*g:3+tt:2-tc:2")]
    [InlineData("", ":2000000000")]
    [InlineData("", ":11")]
    public void A_tag_that_does_not_fit_is_refused(string md, string cs) =>
        Assert.Equal("MalformedInput", Assert.Throws<SyncmersException>(() => AlignedColumns.Of(Example(md, cs, false))).ErrorId);

    [Fact]
    public void A_reverse_read_counts_down()
    {
        ReadAlignment alignment = Example("2G5^TC2", "", true);
        string[] lines = AlignmentView.Render(alignment, AlignedColumns.Of(alignment), 25, new Palette()).Text.Split(Environment.NewLine);
        Assert.Equal(
            ["Target 100 ACGTAC--GT 108", "           ||*|||  ||", "Read    13 ACCTACTTGT 3", "", "Target 108 TCAG 112", "             ||", "Read     3 --AG 1"],
            lines[4..]);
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
