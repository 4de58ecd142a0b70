using Syncmers.Evaluation;
using Syncmers.Formats;

namespace Syncmers.Tests.Evaluation;

public class AssemblyTallyTests : InputScratch
{
    [Fact]
    public void Differences_are_counted_and_what_is_not_aligned_is_found_on_both_sides()
    {
        AssemblyTally tally = Tally(
            "@SQ SN:t LN:2000",
            "@SQ SN:plasmid LN:70",
            "a 16 t 101 60 10S100M49I100M50I100M3D100M200D100M5S * 0 0 * * NM:i:309 nn:i:2 cm:i:1 s1:i:1 s2:i:0 ms:i:1 rl:i:0",
            "a 256 t 1 0 614M * 0 0 * * NM:i:99",
            "lost 4 * 0 0 * * 0 0 ACGT *");
        Assert.Equal((5, 2, 1, 2, 1), (tally.Substitutions, tally.Insertions.Count, tally.Insertions.CountFrom(
            50), tally.Deletions.Count, tally.Deletions.CountFrom(50)));
        Assert.Equal(493.0 / (493 + 5 + 4), tally.Identity);
        Assert.Equal(
            ["t:1-100", "t:504-703", "t:804-2,000", "plasmid:1-70"],
            tally.UnalignedOfReference().Select(stretch => stretch.Region));
        Assert.Equal(
            ["a:1-5", "a:306-355", "a:605-614", "lost:1-4"],
            tally.UnalignedOfAssembly().Select(stretch => stretch.Region));
    }

    [Fact]
    public void Breaks_are_told_apart_in_any_order_of_the_records()
    {
        AssemblyTally tally = Tally(
            "a 9000 4000 5000 + t 90000 50000 51000 1000 1000 60",
            "a 9000 0 2000 - t 90000 0 2000 2000 2000 60",
            "a 9000 6000 9000 + u 90000 0 3000 3000 3000 60",
            "a 9000 6500 7000 + t 90000 0 500 500 500 60",
            "a 9000 5000 6000 + t 90000 10000 11000 1000 1000 60",
            "a 9000 2000 4000 - t 90000 88000 90000 2000 2000 60");
        Assert.Equal(
            [(BreakKind.Origin, 1, 90_000), (BreakKind.OtherStrand, 88_001, 50_001), (BreakKind.Jump, 51_000, 10_001),
                (BreakKind.OtherSequence, 11_000, 1)],
            tally.Breaks().Select(item => (item.Kind, item.Before.Exit, item.After.Entry)));
        Assert.Equal((null, null), (tally.Substitutions, tally.Identity));
    }

    [Fact]
    public void One_difference_in_a_long_contig_is_not_rounded_away()
    {
        var tally = new MappingTally();
        tally.Add(
            Assert.Single(Read("a 1000000 0 1000000 + t 1000000 0 1000000 999999 1000000 60 de:f:0 cg:Z:1000000M")));
        MappingSummary summary = tally.ToSummary(default);
        Assert.Equal(
            (0.999999, 0.9999, 0.9999),
            (summary.GapCompressedIdentity, summary.MedianIdentity, summary.MedianGapCompressedIdentity));
    }

    [Theory]
    [InlineData("PN:minimap2|VN:2.24|CL:minimap2 -t 4 -ax asm5 db/ref.FNA.gz contigs.fa", "minimap2 2.24", "asm5",
        "db/ref.FNA.gz")]
    [InlineData("PN:pbmm2|CL:pbmm2 align --preset CCS ref.mmi in.bam", "pbmm2", "CCS", "ref.mmi")]
    [InlineData("PN:Syncmers|DS:preset lr:hq, scheme x|CL:Invoke-ReadMap -Index 'Jo''s ref' -Path a.fa", "Syncmers",
        "lr:hq", "Jo's ref")]
    [InlineData("PN:Syncmers|DS:preset map-pb, scheme x|CL:Invoke-ReadMap -Index $Index -Path reads.fa", "Syncmers",
        "map-pb", "")]
    public void A_header_tells_the_mapper_its_preset_and_its_reference(
        string fields, string program, string preset, string reference)
    {
        string[] lines = ["@PG|ID:dorado|CL:dorado basecaller -x cuda:0", $"@PG|ID:m|{fields}",
            "@PG|ID:s|PN:samtools|CL:samtools sort"];
        var origin = new MappingOrigin(new([], [.. lines.Select(line => line.Replace('|', '\t'))]));
        Assert.Equal(
            (program, preset, reference),
            (origin.Programs.Single(), origin.Presets.Single(), string.Concat(origin.References)));
    }

    [Theory]
    [InlineData("r 0 t 1 9 10S30M60S * 0 0 * *", 0.3)]
    [InlineData("r 0 t 1 9 10S30M60S * 0 0 * * SA:Z:t,50,-,20S50M30S,9,0;t,9,+,95H5M,9,0;", 0.75)]
    [InlineData("r 2064 t 50 9 20H50M30H * 0 0 * * SA:Z:t,1,+,10S30M60S,9,0;", 0.7)]
    [InlineData("r 4 * 0 0 * * 0 0 ACGT *", 0)]
    [InlineData("r 256 t 1 9 100M * 0 0 * *", double.NaN)]
    [InlineData("r 0 t 1 9 10S30M60S * 0 0 * * SA:Z:t,50;", double.NaN)]
    public void The_aligned_fraction_is_that_of_the_whole_read(string record, double expected) =>
        Assert.Equal(expected, Assert.Single(Read("@SQ SN:t LN:999", record)).AlignedFraction);

    private List<ReadAlignment> Read(params string[] lines) =>
        [.. AlignmentFile.Read(Save(string.Join('\n', lines).Replace(' ', '\t')), default)];

    private AssemblyTally Tally(params string[] lines)
    {
        var tally = new AssemblyTally();
        Read(lines).ForEach(tally.Add);
        return tally;
    }
}
