using System.Globalization;

namespace Syncmers.Tests.Selection;

public class SelectionSchemeTests
{
    [Theory]
    [InlineData("  SYNCMER at=9,3\tK=15 s=5 ", "syncmer k=15 s=5 at=3,9 order=hash strand=smer")]
    [InlineData("open k=15 s=10", "open k=15 s=10 at=3 order=hash strand=kmer")]
    [InlineData("open k=15 s=11 downsample=1", "open k=15 s=11 at=3 order=hash strand=smer")]
    [InlineData("closed hpc k=15 s=5 window=50 downsample=2.5", "closed k=15 s=5 at=1,11 downsample=2.5 window=50 hpc order=hash strand=smer")]
    [InlineData("closed k=15 s=5 circular", "closed k=15 s=5 at=1,15 circular order=hash strand=kmer")]
    [InlineData("closed k=64 s=3 prefix=8 order=lex", "closed k=64 s=3 at=1,6 prefix=8 order=lex strand=kmer")]
    [InlineData("miniception k=15 w=10", "miniception k=15 w=10 k0=5 order=hash strand=kmer")]
    [InlineData("mincode k=15 c=5.5 strand=forward", "mincode k=15 c=5.5 order=hash strand=forward")]
    [InlineData("words k=17 set=w4", "words k=17 set=W4 order=hash strand=forward")]
    [InlineData("words k=17 set=RYY,rry,ryy", "words k=17 set=rry,ryy order=hash strand=forward")]
    [InlineData("abn k=17 n=0", "abn k=17 n=0 order=hash strand=forward")]
    public void Text_comes_back_spelled_out_under_any_culture(string text, string spelled)
    {
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Assert.Equal(spelled, SelectionScheme.Parse(text).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [MemberData(nameof(SelectionSamples.Schemes), MemberType = typeof(SelectionSamples))]
    public void A_scheme_survives_its_text(string text)
    {
        var scheme = new SelectionScheme(text);
        Assert.Equal(scheme.Settings with { Positions = null, Words = null }, new SelectionScheme(scheme.ToString()).Settings with { Positions = null, Words = null });
        Assert.Equal(scheme, new SelectionScheme(scheme.ToString()));
    }

    [Fact]
    public void Schemes_are_equal_when_their_rules_are()
    {
        SelectionScheme closed = new("closed k=15 s=5"), general = new("syncmer k=15 s=5 at=11,1");
        Assert.True(closed == general);
        Assert.Equal(closed.GetHashCode(), general.GetHashCode());
        Assert.True(closed != new SelectionScheme("closed k=15 s=5 strand=kmer"));
        Assert.False(closed.Equals(null));
    }

    [Theory]
    [InlineData("", "the text is empty")]
    [InlineData("strobemer k=15", "one of syncmer, open, closed")]
    [InlineData("closed s=5", "k is missing; give a value from 2 to 64")]
    [InlineData("closed k=65 s=5", "k must be from 2 to 64, not 65")]
    [InlineData("closed k=15 s=15", "s must be from 1 to 14, not 15")]
    [InlineData("closed k=15 s=5 at=1,10", "closed always has at=1,11")]
    [InlineData("closed k=15 s=5 k=17", "k is given twice")]
    [InlineData("closed k=1.5 s=5", "k needs a whole number")]
    [InlineData("closed k=15 s=5 w=4", "closed has no setting 'w'; it takes k, s, at")]
    [InlineData("closed k=15 s=5 hpc=false", "hpc takes no value")]
    [InlineData("closed k=15 s=5 downsample=0.5", "downsample must be from 1 to 1000000, not 0.5")]
    [InlineData("closed k=15 s=5 downsample=NaN", "downsample must be from 1")]
    [InlineData("closed k=15 s=5 downsample=2,5", "needs a number such as 2.5")]
    [InlineData("closed k=15 s=5 window=0", "window must be from 1 to 10000")]
    [InlineData("closed k=15 s=5 prefix=16", "prefix must be from 2 to 15")]
    [InlineData("closed k=15 s=5 prefix=8 strand=smer", "cannot go with prefix")]
    [InlineData("closed k=40 s=32 order=lex", "words of 1 to 31 bases")]
    [InlineData("closed k=15 s=5 strand=both", "one of forward, kmer, smer")]
    [InlineData("open k=15 s=5 at=2,3", "open takes one position from 1 to 11")]
    [InlineData("syncmer k=15 s=5", "at is missing; give a value from 1 to 11")]
    [InlineData("syncmer k=15 s=5 at=0", "at must be from 1 to 11, not 0")]
    [InlineData("syncmer k=15 s=5 at=3, 9", "no spaces")]
    [InlineData("syncmer k=15 s=5 at=3,3", "position 3 twice")]
    [InlineData("syncmer k=15 s=5 at=3 strand=smer", "at=3 mirrors to at=9")]
    [InlineData("minimizer k=15 w=10 strand=smer", "strand=smer is for syncmers")]
    [InlineData("minimizer k=15 w=10 window=5", "no setting 'window'")]
    [InlineData("miniception k=15 w=10 k0=15", "k0 must be from 1 to 14")]
    [InlineData("modulo k=15 c=5.5", "whole number")]
    [InlineData("words k=5 set=W4", "from 1 to 5 letters")]
    [InlineData("words k=15 set=W5", "W4, W8, or words")]
    [InlineData("abn k=5 n=5", "n must be from 0 to 4")]
    public void An_impossible_scheme_says_what_is_allowed(string text, string message)
    {
        SyncmersException problem = Assert.Throws<SyncmersException>(() => SelectionScheme.Parse(text));
        Assert.Equal("InvalidScheme", problem.ErrorId);
        Assert.Contains(message, problem.Message);
    }
}
