using Syncmers.Alignment;
using Syncmers.Hardware;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class JunctionTests
{
    private const string Exon = "CTGACCTGATCGTTACGCAG";
    private const string NextExon = "GATCCGTTAGCCATGTCAAC";
    private const int Length = 500;

    [Theory]
    [InlineData("GTAAGT", "TTTTTTTTTCAG", Intron.GoodSites)]
    [InlineData("CCCCCC", "CCCCCCCCCCCC", -Intron.GoodSites)]
    public void Two_sites_count_for_or_against_an_intron_only_so_much(string donor, string acceptor, int sites) =>
        Assert.Equal(sites - Intron.CostOf(Length), ScoreOf(donor, acceptor));

    [Fact]
    public void AT_and_AC_cost_less_together_than_apart()
    {
        int apart = ScoreOf("ATAAGT", "TTTTTTTTTCAC") - ScoreOf("ATAAGT", "TTTTTTTTTCAG");
        int alone = ScoreOf("GCAAGT", "TTTTTTTTTCAC") - ScoreOf("GCAAGT", "GAGATTTTTCAG");

        Assert.True(apart > 0 && alone < 0, $"After AT, AC gains {apart} on AG. After GC it gains {alone}.");
    }

    [Fact]
    public void A_missing_exon_is_also_sought_from_a_weaker_site_before_the_best()
    {
        // The read's next four bases are the intron's first, and a better donor follows them.
        Junction junction = Place("GTAGGTAAGT", "TTTTTTTTTCAG", missing: "GTAGCCCCCCCC");

        Assert.Equal(Exon.Length + 4, junction.Left.BestRow);
        Assert.InRange(junction.Left.FirstLikelyRow(), 0, Exon.Length);
    }

    private static int ScoreOf(string donor, string acceptor) => Place(donor, acceptor).Chosen.Value.Score;

    private static Junction Place(string donor, string acceptor, string missing = "")
    {
        string contig = Exon + donor.PadRight(Length - acceptor.Length, 'C') + acceptor + NextExon;
        string read = Exon + missing + NextExon;
        using var mapper = new Mapper("splice", [contig]);
        var locus = new Locus(mapper.Index.Reference);
        locus.Load(0, Bytes(read), isReverse: false, new(0, read.Length));
        locus.Assume(1, ErrorModel.For(1, 1000, 0.005));
        var junction = new Junction(new SiteScorer(new(0.005), 1, Machine.BestWidth), 200_000, Machine.BestWidth);
        junction.Follow(locus, new(0, 0), new(contig.Length, read.Length));
        junction.Place();
        return junction;
    }
}
