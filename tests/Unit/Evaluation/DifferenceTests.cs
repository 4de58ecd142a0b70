using Syncmers.Evaluation;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Tests.Formats;
using Syncmers.Views;

namespace Syncmers.Tests.Evaluation;

public sealed class DifferenceTests : WriterFixture
{
    private const string Genome = "TTACGTACGGTCCCCCCAGCATGCATT";
    private const string Cigar = "3H1S4M2I3M10N2M2D2M2S";
    private const string Bases = "CACTTAAACGCACATT";

    private static readonly string[] All = ["Substitution 4-5 G>T", "Insertion 6-6 >AA", "Intron 9-19 GT..AG>", "Deletion 21-23 TG>"];

    [Theory]
    [InlineData(0, Bases, "", true)]
    [InlineData(16, Bases, "", true)]
    [InlineData(0, Bases, "MD:Z:2G6^TG2", true)]
    [InlineData(0, "C==T=AA=======TT", "MD:Z:2G6^TG2", true)]
    [InlineData(16, "*", "cs:Z::2*gt:1+aa:3~gt10ag:2-tg:2", false)]
    [InlineData(0, "*", "cs:Z:=AC*gt=T+aa=ACG~gt10ag=CA-tg=CA", false)]
    public void Every_source_gives_the_same_differences(int flag, string bases, string tag, bool hasReference)
    {
        List<AlignmentDifference> found = List(Import($"r {flag} c 3 60 {Cigar} * 0 0 {bases} * {tag}"), hasReference);
        Assert.Equal(All, found.Select(Describe));
        Assert.Equal(flag == 0 ? [6, 8, 13, 15] : [12, 9, 6, 4], found.Select(difference => difference.ReadStart));
    }

    [Theory]
    [InlineData(0, 4, 1, new int[0])]
    [InlineData(4, 5, 1, new[] { 0 })]
    [InlineData(5, 6, 1, new[] { 1 })]
    [InlineData(6, 9, 1, new int[0])]
    [InlineData(18, 22, 1, new[] { 2, 3 })]
    [InlineData(0, 99, 2, new[] { 1, 2, 3 })]
    [InlineData(0, 99, 10, new[] { 2 })]
    public void A_region_and_a_length_choose_among_them(int start, int end, int length, int[] expected) =>
        Assert.Equal(expected.Select(i => All[i]), List(Import($"r 0 c 3 60 {Cigar} * 0 0 {Bases} *"), true, [(start, end)], length).Select(Describe));

    [Fact]
    public void An_intron_in_two_regions_comes_once() =>
        Assert.Equal([All[2]], List(Import($"r 0 c 3 60 {Cigar} * 0 0 {Bases} *"), true, [(8, 10), (12, 14)]).Select(Describe));

    [Fact]
    public void Gaps_need_no_reference_but_substitutions_do()
    {
        ReadAlignment record = Import($"r 0 c 3 60 {Cigar} * 0 0 {Bases} *");
        Assert.Equal([("", "AA"), (null, ""), (null, "")], List(record, false, length: 2).Select(difference => (difference.TargetBases, difference.ReadBases)));
        Assert.Equal("NoReference", Assert.Throws<SyncmersException>(() => List(record, false)).ErrorId);
        Assert.Equal("NoReadBases", Assert.Throws<SyncmersException>(() => List(Import("r 0 c 3 60 2M * 0 0 == *"), true)).ErrorId);
        Assert.Equal("WrongReference", Assert.Throws<SyncmersException>(() => List(Import("r 0 c 3 60 2M * 0 0 AA * MD:Z:2"), true)).ErrorId);
    }

    [Fact]
    public void Any_damage_to_a_tag_gives_differences_or_a_clear_error()
    {
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            string tag = trial % 2 == 0 ? "MD:Z:2G6^TG2" : "cs:Z::2*gt:1+aa:3~gt10ag:2-tg:2";
            int at = random.Next(5, tag.Length);
            tag = tag.Remove(at, random.Next(2)).Insert(at, new string(random.GetItems<char>("0199^:=*+-~agT?", random.Next(3))));
            try
            {
                var columns = new AlignedColumns(Import($"r 0 c 3 60 {Cigar} * 0 0 {Bases} * {tag}"));
                new DifferenceLister(columns).List([(0, 99)], 1, difference => Assert.InRange(difference.TargetEnd, 2, 25));
                Assert.Equal(23, columns.Within(0, 99, out _).Sum(column => column.Span));
            }
            catch (SyncmersException error) when (error.ErrorId == "MalformedInput")
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1000, 1900);
    }

    [Fact]
    public void An_intron_is_folded_and_counts_in_no_identity()
    {
        string[] lines = AlignmentView.Render(Shown($"r 0 c 3 60 {Cigar} * 0 0 {Bases} *", 0, 99), 80, new Palette()).Text.Split(Environment.NewLine);
        Assert.Equal(
            ["Primary, MAPQ 60, 10 of 15 columns match (66.7%), 1 intron", "", "Target  2 ACGT--ACGGT[6]AGCATGCA 25", "          ||*|  |||       ||  ||", "Read    4 ACTTAAACG~~~~~~~CA--CA 17"],
            lines[2..]);
    }

    [Fact]
    public void Reads_are_stacked_under_the_reference()
    {
        string[] records = [$"one 0 c 3 60 {Cigar} * 0 0 {Bases} *", $"late 0 c 21 60 1M13I4M * 0 0 A{new string('G', 13)}TGCA *", "two 16 c 1 60 6M1I6M * 0 0 TTACTTCACGGTA *"];
        Assert.Equal(
            ["c:2-24: 3 alignments", "", "       1          10      20", "Target TACGT--ACGGTC[5]AGCA----TGC", " two - ...T.C .....A", " one +  ..T.AA...~~~~~~~~..    --.", "late +                    .[13]..."],
            new StackView([.. records.Select(record => Shown(record, 1, 24))], default).Render("c:2-24", 80, new Palette()).Text.Split(Environment.NewLine));
    }

    private static string Describe(AlignmentDifference difference) =>
        $"{difference.Kind} {difference.TargetStart}-{difference.TargetEnd} {difference.TargetBases}>{difference.ReadBases}";

    private static PackedReference Reference()
    {
        using var builder = new ReferenceBuilder();
        builder.Add(TestData.Record("c", Genome));
        return builder.Finish();
    }

    private static List<AlignmentDifference> List(ReadAlignment record, bool hasReference, (int, int)[] stretches = null, int length = 1)
    {
        using PackedReference reference = hasReference ? Reference() : null;
        List<AlignmentDifference> found = [];
        new DifferenceLister(new AlignedColumns(record, reference)).List(stretches ?? [(0, int.MaxValue)], length, found.Add);
        return found;
    }

    private ShownAlignment Shown(string record, int start, int end)
    {
        using PackedReference reference = Reference();
        return ShownAlignment.Of(new AlignedColumns(Import(record), reference), start, end);
    }

    private ReadAlignment Import(string record)
    {
        File.WriteAllText(PathOf("a.sam"), $"@SQ SN:c LN:{Genome.Length}\n{record}\n".Replace(' ', '\t'));
        return Assert.Single(AlignmentFile.Read(PathOf("a.sam"), default));
    }
}
