namespace Syncmers.Tests.Cli;

/// <summary>The command says when an option does nothing, and speaks of its own flags.</summary>
public class RemarkTests : CommandScratch
{
    [Theory]
    [InlineData("-c -z 400,100 ref.fa reads.fa", "The second value of -z has no effect")]
    [InlineData("-x ava-ont -f 0.005 reads.fa reads.fa", "-f has no effect on overlaps")]
    public void An_option_without_effect_gets_a_warning(string line, string warning)
    {
        (int exitCode, _, string[] said) = Run($"-o out.txt {line}");

        Assert.Equal(0, exitCode);
        Assert.Contains(warning, Assert.Single(said));
    }

    [Fact]
    public void A_preset_that_cannot_be_honoured_names_another() =>
        Assert.Contains("Use lr:hq", Refusal("-x map-iclr ref.fa reads.fa"));
}
