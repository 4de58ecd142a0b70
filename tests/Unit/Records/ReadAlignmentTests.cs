using System.Globalization;
using Syncmers.Formats;
using Syncmers.Records;
using Syncmers.Tests.Formats;

namespace Syncmers.Tests.Records;

public class ReadAlignmentTests : WriterFixture
{
    private const string Header = "@SQ\tSN:c\tLN:1000\n";

    [Fact]
    public void Flag_and_tags_are_those_of_the_sam_line_before_and_after_a_trip_through_a_file()
    {
        SequenceRecord read = Read("r", "AACCGGTTRA", "0123456789", ["NM:i:9", "qs:f:12.3", "ML:B:C,200,1", "XI:i:4000000000", "XF:B:f,0.1", "ch:A:x"]);
        ReadAlignment primary = Place(read, 0, 99, Matches(4));
        ReadAlignment supplementary = Place(read, 5, 9, [.. Matches(2), Cigar.Pack(Cigar.Deletion, 3), .. Matches(2)], reverse: true, AlignmentKind.Supplementary, target: 1);
        primary.Parts = supplementary.Parts = [primary, supplementary];
        (primary.MismatchText, primary.DifferenceText) = (TestData.Bytes("3A0"), TestData.Bytes(":3*ac"));
        ReadAlignment[] made = [primary, supplementary, new(Read("u", "A"), TwoContigs) { UnmappedReason = UnmappedReason.TooShort }, .. RandomAlignments(1, 20, TwoContigs)];
        string[][] lines = [.. SamRecords(made).Select(line => line.Split('\t'))];
        string[] names = [.. lines.SelectMany(fields => fields[11..]).Select(field => field[..2]).Append("zz").Distinct()];

        foreach (ReadAlignment[] records in (ReadAlignment[][])[made, [.. AlignmentFile.Read(Write("a.bam", made), default)]])
        {
            Assert.Equal(lines.Select(fields => fields[1]), records.Select(record => Text(record.Flag)));
            Assert.All(names, name => Assert.Equal(
                lines.Select(fields => fields[11..].FirstOrDefault(field => field[..2] == name) is { } tag ? tag[(tag[3] == 'B' ? 7 : 5)..] : null),
                records.Select(record => Text(record.GetTag(name)))));
            Assert.Equal<object>([1, 12.3, new[] { 200, 1 }, 4_000_000_000L, "x"], ((string[])["NM", "qs", "ML", "XI", "ch"]).Select(records[0].GetTag));
        }
    }

    [Fact]
    public void The_evidence_gives_minimap2s_tags()
    {
        string[] names = ["s1", "s2", "cm", "ms", "nn", "rl", "ts"];
        ReadAlignment record = Place(Read("r", "ACGT"), 0, 5, Matches(4));
        Assert.All(names, name => Assert.Null(record.GetTag(name)));
        (record.Evidence, record.TranscriptSense) = (new MappingEvidence(1, 2, 3, 4, 5, 6), (byte)'-');
        Assert.Equal<object>([1, 2, 3, 4, 5, 6, "-"], names.Select(record.GetTag));
        record.Kind = AlignmentKind.Secondary;
        Assert.Null(record.GetTag("s2"));
        Assert.Throws<ArgumentException>(() => record.GetTag("NM:i"));
    }

    [Fact]
    public void A_line_of_paf_gives_its_own_tags()
    {
        ReadAlignment record = Import("cm\t10\t0\t4\t-\tc\t1000\t0\t4\t4\t4\t60\tts:A:+\tcm:i:7\tcg:Z:4M");
        Assert.Equal<object>([16, "+", 7, "P", null], [record.Flag, record.TranscriptStrand, record.GetTag("cm"), record.GetTag("tp"), record.GetTag("RG")]);
        Assert.Contains("PAF holds no bases", Assert.Throws<SyncmersException>(record.GetRead).Message);
    }

    [Theory]
    [InlineData(16, "ts:A:+", "+")]
    [InlineData(0, "ts:A:-", "-")]
    [InlineData(0, "XS:A:-", "-")]
    [InlineData(16, "XS:A:-", "+")]
    [InlineData(0, "ts:i:43", null)]
    [InlineData(0, "XS:i:43", null)]
    public void The_transcript_strand_is_relative_to_the_read(int flag, string tag, string? expected) =>
        Assert.Equal(expected, Import($"{Header}r\t{flag}\tc\t1\t60\t4M\t*\t0\t0\tAACG\t*\t{tag}").TranscriptStrand);

    [Theory]
    [InlineData(16, "1S3M", "AACG", "CGTT")]
    [InlineData(2048, "1S3M", "AACG", "AACG")]
    [InlineData(0, "1H3M", "ACG", "ACG")]
    [InlineData(2048, "1H3M", "ACG", null)]
    [InlineData(256, "4M", "*", null)]
    [InlineData(0, "4M", "*", null)]
    [InlineData(0, "3M", "AC=", null)]
    public void The_read_comes_as_sequenced_or_not_at_all(int flag, string cigar, string bases, string? expected)
    {
        ReadAlignment record = Import($"{Header}r\t{flag}\tc\t1\t60\t{cigar}\t*\t0\t0\t{bases}\t*");
        if (expected is null)
        {
            Assert.Equal("NoReadBases", Assert.Throws<SyncmersException>(record.GetRead).ErrorId);
        }
        else
        {
            Assert.Equal(expected, record.GetRead().Sequence);
        }
    }

    [Theory]
    [InlineData("0\tc\t1\t60\t50M100D49M", "\tNM:i:101", 98.0 / 199, 0.98)]
    [InlineData("0\tc\t1\t60\t50M100N50M", "\tNM:i:1", 0.99, 0.99)]
    [InlineData("0\tc\t1\t60\t50M", "", double.NaN, double.NaN)]
    [InlineData("4\t*\t0\t0\t*", "", 0, 0)]
    public void A_gap_is_one_difference_and_an_intron_is_none(string place, string tags, double identity, double compressed)
    {
        ReadAlignment record = Import($"{Header}r\t{place}\t*\t0\t0\t*\t*{tags}");
        Assert.Equal((identity, compressed), (record.Identity, record.GapCompressedIdentity));
    }

    private static string Text(object value) => value is Array items ? string.Join(',', items.Cast<object>().Select(Text))
        : value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    private ReadAlignment Import(string text)
    {
        File.WriteAllText(PathOf("in"), text + "\n");
        return Assert.Single(AlignmentFile.Read(PathOf("in"), default));
    }
}
