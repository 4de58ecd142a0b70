using Syncmers.Hardware;
using Syncmers.Indexing;

namespace Syncmers.Tests.Cli;

public class IndexFileOptionTests : CommandScratch
{
    [Theory]
    [InlineData("saved.syx")]
    [InlineData("saved.mmi")]
    public void A_saved_index_stands_for_the_reference_and_brings_its_preset(string name)
    {
        Assert.Equal(Lines("-cx map-hifi"), Lines($"-cx map-hifi -d {name}"));
        Assert.Equal(Lines("-cx map-hifi"), Lines("-c", $"{name} reads.fa"));
        Assert.Contains("built for map-hifi", Assert.Single(Run($"-k 21 {name} reads.fa -o out.txt").Said));
        Assert.Contains("a Syncmers index", Refusal($"ref.fa {name}"));
    }

    [Fact]
    public void An_index_without_the_guard_opens_under_any_name()
    {
        Run("-d saved.syx ref.fa");
        File.Move(PathOf("saved.syx"), PathOf("earlier.mmi"));

        Assert.Equal(IndexFormat.Magic.ToArray(), File.ReadAllBytes(PathOf("earlier.mmi"))[..8]);
        Assert.Equal(Lines("-c"), Lines("-c", "earlier.mmi reads.fa"));
    }

    [Theory]
    [InlineData("77", 77)]
    [InlineData("0.999", 39)]
    public void The_index_keeps_the_limit_of_frequent_seeds(string limit, int expected)
    {
        Reference(string.Concat(Enumerable.Repeat(Genome[..200], 40)));
        Run($"-f {limit} -d saved.syx ref.fa");
        using SyncmerIndex index = IndexReader.Open(PathOf("saved.syx"), new Crew(1, null, default));

        Assert.InRange(index.MaxOccurrence, expected, expected + 1);
    }

    [ToolTheory("minimap2")]
    [InlineData("")]
    [InlineData("-a")]
    public void Minimap2_fails_on_our_index(string options)
    {
        Run("-d ours.mmi ref.fa");
        (int exitCode, string printed) = Call("minimap2", $"{options} ours.mmi reads.fa");

        Assert.NotEqual(0, exitCode);
        Assert.Empty(printed);
    }

    [ToolTheory("minimap2")]
    [InlineData("")]
    [InlineData("-x map-pb --bucket-bits 5")]
    [InlineData("-I 1k")]
    public void The_sequences_come_out_of_minimap2s_index(string options)
    {
        Reference(
            Genome[..5001], "NN" + Genome[6000..9000] + "N", TestData.RandomBases(Random, 70_003), Genome[10_000..]);
        Reads(Genome[..5001], "AA" + Genome[6000..9000], Genome[10_000..]);
        Assert.Equal(0, Call("minimap2", $"{options} -d theirs.mmi ref.fa").ExitCode);
        Run("-d theirs.syx theirs.mmi");
        Run("-d ours.syx ref.fa");

        Assert.Equal(File.ReadAllBytes(PathOf("ours.syx")), File.ReadAllBytes(PathOf("theirs.syx")));
        Assert.Equal(Lines("--cs"), Lines("--cs", "theirs.mmi reads.fa"));
        Assert.Empty(Run("theirs.mmi reads.fa -o out.txt").Said);
    }

    [ToolFact("minimap2")]
    public void Minimap2s_index_is_refused_without_sequences_or_when_cut_off()
    {
        Call("minimap2", "--idx-no-seq -d bare.mmi ref.fa");
        Assert.Contains("bare.mmi' is a minimap2 index that holds no sequences", Refusal("bare.mmi reads.fa"));

        Call("minimap2", "-d whole.mmi ref.fa");
        byte[] whole = File.ReadAllBytes(PathOf("whole.mmi"));
        foreach (int length in (int[])[10, 27, 1000, whole.Length - 1])
        {
            File.WriteAllBytes(PathOf("cut.mmi"), whole[..length]);
            Assert.Contains("cut.mmi' is a minimap2 index that is cut off", Refusal("cut.mmi reads.fa"));
        }
    }
}
