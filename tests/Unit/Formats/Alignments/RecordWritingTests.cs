using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class RecordWritingTests : WriterFixture
{
    private const string Common = "NM:i:1\tAS:i:300\ttp:A:P\tde:f:0.1235";

    [Fact]
    public void Each_kind_of_record_has_its_flags_clips_and_tags()
    {
        SequenceRecord read = Read("r", "AACCGGTTRA", "0123456789");
        ReadAlignment primary = Place(read, 0, 99, Matches(4));
        ReadAlignment supplementary = Place(read, 5, 9, [.. Matches(2), Cigar.Pack(Cigar.Deletion, 3), .. Matches(2)], reverse: true, AlignmentKind.Supplementary, target: 1);
        primary.Parts = supplementary.Parts = [primary, supplementary];
        primary.MismatchText = TestData.Bytes("3A0");
        primary.DifferenceText = TestData.Bytes(":3*ac");
        ReadAlignment[] all =
        [
            primary,
            supplementary,
            Place(read, 1, 199, Matches(4), kind: AlignmentKind.Secondary),
            new(Read("empty", ""), TwoContigs) { UnmappedReason = UnmappedReason.TooShort },
        ];

        Assert.Equal(
            [
                $"r\t0\tone\t100\t60\t4M6S\t*\t0\t0\tAACCGGTTRA\t0123456789\t{Common}\tSA:Z:ring,10,-,1S4M3D5S,60,1;\tMD:Z:3A0\tcs:Z::3*ac",
                $"r\t2064\tring\t10\t60\t1H2M3D2M5H\t*\t0\t0\tYAAC\t8765\t{Common}\tSA:Z:one,100,+,4M6S,60,1;",
                "r\t256\tone\t200\t60\t1H4M5H\t*\t0\t0\tACCG\t1234\tNM:i:1\tAS:i:300\ttp:A:S\tde:f:0.1235",
                "empty\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\tur:Z:TooShort",
            ],
            SamRecords(all));
        Assert.Equal(
            [
                $"r\t10\t0\t4\t+\tone\t3000000\t99\t103\t3\t4\t60\t{Common}\tcg:Z:4M\tMD:Z:3A0\tcs:Z::3*ac",
                $"r\t10\t5\t9\t-\tring\t50000\t9\t16\t3\t4\t60\t{Common}\tcg:Z:2M3D2M",
                "r\t10\t1\t5\t+\tone\t3000000\t199\t203\t3\t4\t60\tNM:i:1\tAS:i:300\ttp:A:S\tde:f:0.1235\tcg:Z:4M",
            ],
            File.ReadAllLines(Write("a.paf", all)));
    }

    [Fact]
    public void The_figures_of_minimap2_stand_where_it_puts_them_and_last_between_formats()
    {
        SequenceRecord read = Read("r", "AACCGGTTAA", tags: ["ts:i:10", "np:i:9"]);
        ReadAlignment[] all = [Place(read, 0, 99, Matches(4)), Place(read, 1, 199, Matches(4), kind: AlignmentKind.Secondary), new(Read("lost", "A"), TwoContigs)];
        Array.ForEach(all, alignment => alignment.Evidence = new(ChainScore: 70_000, RivalChainScore: 0, SeedCount: 12, PeakScore: 310, UnknownBases: 2, RepeatLength: 55));
        all[0].TranscriptSense = (byte)'-';
        all[0].DifferenceText = TestData.Bytes(":4");
        const string Primary = "NM:i:1\tms:i:310\tAS:i:300\tnn:i:2\tts:A:-\ttp:A:P\tcm:i:12\ts1:i:70000\ts2:i:0\tde:f:0.1235";
        const string Secondary = "NM:i:1\tms:i:310\tAS:i:300\tnn:i:2\ttp:A:S\tcm:i:12\ts1:i:70000\tde:f:0.1235";
        string[] paf = [$"{Primary}\trl:i:55\tcg:Z:4M\tcs:Z::4", $"{Secondary}\trl:i:55\tcg:Z:4M", "rl:i:55"];
        string[] TagsOf(string name, IEnumerable<ReadAlignment> alignments, int columns) =>
            [.. File.ReadLines(Write(name, alignments, new() { IncludeUnmapped = true })).Where(line => line[0] != '@').Select(line => line.Split('\t', columns + 1)[columns])];

        Assert.Equal([$"{Primary}\tcs:Z::4\trl:i:55\tnp:i:9", $"{Secondary}\trl:i:55\tts:i:10\tnp:i:9", "rl:i:55"], TagsOf("a.sam", all, 11));
        Assert.Equal(paf, TagsOf("a.paf", all, 12));
        Assert.Equal(paf, TagsOf("b.paf", AlignmentFile.Read(Write("a.bam", all), default), 12));
        Assert.Equal([$"{Primary}\tcs:Z::4\trl:i:55", $"{Secondary}\trl:i:55", "rl:i:55"], TagsOf("b.sam", AlignmentFile.Read(PathOf("a.paf"), default), 11));
        Assert.Equal(["np:i:9"], TagsOf("again.sam", SequenceFile.Read(PathOf("a.sam"), CancellationToken.None).Take(1).Select(again => new ReadAlignment(again, TwoContigs)), 11));

        (all[0].Operations, all[0].EditDistance, all[0].TranscriptSense, all[0].DifferenceText) = (default, null, 0, default);
        Assert.Equal(["tp:A:P\tcm:i:12\ts1:i:70000\ts2:i:0\tdv:f:0.1235\trl:i:55"], TagsOf("chain.paf", all[..1], 12));
    }

    [ToolFact("samtools")]
    public void Bam_and_sam_hold_the_records_that_samtools_reads_in_either()
    {
        List<ReadAlignment> alignments = RandomAlignments(1, 300, TwoContigs);
        string[] sam = File.ReadAllLines(Write("a.sam", alignments));
        Assert.Equal(304, sam.Length);
        Assert.All(["a.sam", "a.bam", "a.sam.gz"], name => Assert.Equal(sam, View("-h", Write(name, alignments))));
    }

    [ToolFact("samtools")]
    public void A_cigar_beyond_65535_operations_goes_to_the_cg_tag_of_bam_only()
    {
        foreach (int count in (int[])[65_533, 65_535])
        {
            uint[] operations = [.. Enumerable.Range(0, count).Select(i => Cigar.Pack((uint)i % 2, 1))];
            ReadAlignment[] one = [Place(Read("long", new string('A', count + 5)), 2, 1000, operations, kind: AlignmentKind.Supplementary)];
            string line = Assert.Single(SamRecords(one));
            Assert.Equal($"2H{one[0].Cigar}3H", line.Split('\t')[5]);
            Assert.DoesNotContain("CG:B", line);
            Assert.Equal([line], View(Write("a.bam", one, new() { Sort = true }), "one:33000-33001"));
        }
    }

    [Theory]
    [InlineData(AlignmentKind.Supplementary)]
    [InlineData(AlignmentKind.Secondary)]
    public void A_record_with_base_modifications_keeps_the_whole_read(AlignmentKind kind)
    {
        SequenceRecord read = Read("r", "ACCGT", tags: ["MM:Z:C+m,1;", "ML:B:C,200", "NM:i:9"]);
        string[] fields = SamRecords(Place(read, 1, 0, Matches(2), reverse: true, kind))[0].Split('\t');
        Assert.Equal(("2S2M1S", "ACGGT"), (fields[5], fields[9]));
        Assert.Equal(["MM:Z:C+m,1;", "ML:B:C,200"], fields[^2..]);
        Assert.Equal("NM:i:1", Assert.Single(fields, field => field.StartsWith("NM", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("fi:B:C,1,2,3,4,5", "1S2M2S")]
    [InlineData("pw:B:S,1,2,3,4,5", "1S2M2S")]
    [InlineData("mv:B:c,6,1,0,1,1,0,1,1", "1S2M2S")]
    [InlineData("ns:B:I,1,3", "1S2M2S")]
    [InlineData("dq:Z:IIIII", "1S2M2S")]
    [InlineData("MN:i:5", "1S2M2S")]
    [InlineData("sn:B:f,1,2,3,4", "1H2M2H")]
    [InlineData("BC:Z:ACGT", "1H2M2H")]
    [InlineData("ns:i:5", "1H2M2H")]
    public void A_record_is_soft_clipped_if_a_tag_counts_along_its_read(string tag, string cigar)
    {
        string[] fields = SamRecords(Place(Read("r", "ACCGT", tags: [tag]), 1, 0, Matches(2), kind: AlignmentKind.Supplementary))[0].Split('\t');
        Assert.Equal((cigar, cigar[1] == 'S' ? "ACCGT" : "CC", tag), (fields[5], fields[9], fields[^1]));
    }

    [Fact]
    public void A_chain_is_written_to_paf_and_refused_by_sam()
    {
        ReadAlignment chain = Place(Read("r", "ACGT"), 0, 5, Matches(4));
        (chain.Operations, chain.EditDistance) = (default, null);
        Assert.EndsWith("\t60\ttp:A:P\ts1:i:300\tdv:f:0.1235\n", File.ReadAllText(Write("a.paf", [chain])));
        Assert.Equal("NoBaseAlignment", Assert.Throws<SyncmersException>(() => Write("a.bam", [chain])).ErrorId);
        Assert.Equal(["a.paf"], Files);
    }

    [ToolFact("samtools")]
    public void Names_that_sam_cannot_hold_are_refused()
    {
        Assert.Single(View(Write("a.bam", [new(Read(new string('n', 254), "A"), TwoContigs)])));
        Assert.All(["@SQ", "", "é", "a\tb", new string('n', 255)], name =>
            Assert.Equal("InvalidName", Assert.Throws<SyncmersException>(() => SamRecords(new ReadAlignment(Read(name, "A"), TwoContigs))).ErrorId));
    }

    [ToolFact("samtools")]
    public void Programs_get_unique_ids_and_ours_follows_those_of_the_reads()
    {
        string[] first = ["@RG\tID:a", "@PG\tID:call\tVN:1", "@PG\tID:Syncmers\tPP:call"];
        string[] second = ["@RG\tID:a", "@RG\tID:b", "@PG\tID:call\tVN:2", "@PG\tID:trim\tPP:call"];
        ReadAlignment[] alignments = [new(Read("x", "A", lines: first), TwoContigs), new(Read("y", "C", lines: second), TwoContigs)];
        Assert.All(["a.sam", "a.bam"], name =>
        {
            string[] lines = View("-h", Write(name, alignments, perBlock: 1));
            Assert.Equal(
                [
                    "@HD\tVN:1.6\tSO:unsorted", "@SQ\tSN:one\tLN:3000000", "@SQ\tSN:ring\tLN:50000\tTP:circular", "@RG\tID:a", "@RG\tID:b",
                    "@PG\tID:call\tVN:1", "@PG\tID:Syncmers\tPP:call", "@PG\tID:call.1\tVN:2", "@PG\tID:trim\tPP:call.1",
                ],
                lines[..9]);
            Assert.Matches(@"^@PG\tID:Syncmers.1\tPP:trim\tPN:Syncmers\tVN:\d+\.\d+\.\d+\tDS:.*map-ont.*open k=15 s=10", lines[9]);
            Assert.Equal(["x", "y"], lines[10..].Select(line => line.Split('\t')[0]));
        });
        Assert.Equal(["a.bam", "a.sam"], Files);
    }

    [ToolFact("samtools")]
    public void References_are_joined_by_name_unless_they_contradict_each_other()
    {
        ReadAlignment On(params Contig[] contigs) => Place(Read("r", "A"), 0, 0, Matches(1), header: new(contigs, []));
        ReadAlignment[] alignments = [On(new Contig("a", 5)), On(new("b", 6), new("a", 5)), On(new("a", 5), new("c", 7))];
        Assert.Equal(["a", "b", "a"], View(Write("a.bam", alignments, perBlock: 1)).Select(line => line.Split('\t')[2]));
        Assert.Equal("HeaderConflict", Assert.Throws<SyncmersException>(() => Write("b.bam", [.. alignments, On(new Contig("b", 9))])).ErrorId);

        var lines = new AlignmentLines(AlignmentFormat.Sam, new(), withHeader: true);
        lines.Convert(alignments[0]);
        Assert.Equal("HeaderConflict", Assert.Throws<SyncmersException>(() => lines.Convert(alignments[1])).ErrorId);
    }

    [ToolFact("samtools")]
    public void One_read_group_id_with_two_meanings_is_refused_unless_the_user_gives_a_group()
    {
        ReadAlignment From(string sample) => new(Read("r", "A", tags: ["RG:Z:a"], lines: [$"@RG\tID:a\tSM:{sample}"]), TwoContigs);
        ReadAlignment[] alignments = [From("x"), From("y")];
        Assert.Equal("HeaderConflict", Assert.Throws<SyncmersException>(() => Write("a.bam", alignments)).ErrorId);
        string[] lines = View("-h", Write("a.bam", alignments, new() { ReadGroup = @"@RG\tID:new\tSM:z" }));
        Assert.Equal("@RG\tID:new\tSM:z", Assert.Single(lines, line => HeaderLine.Is(line, "@RG")));
        Assert.All(lines[^2..], line => Assert.EndsWith("\tA\t*\tRG:Z:new", line));
    }

    [Theory]
    [InlineData("run 1", "@RG\tID:run 1\tSM:run 1")]
    [InlineData("ID:a", "@RG\tID:a")]
    [InlineData("SM:s\tID:a", "@RG\tSM:s\tID:a")]
    [InlineData("a\n@SQ", null)]
    [InlineData("@RG ID:a", null)]
    [InlineData(@"@RG\tSM:s", null)]
    [InlineData(@"ID:a\tID:b", null)]
    public void A_read_group_is_one_valid_line_or_an_error(string text, string? line)
    {
        if (line is null)
        {
            Assert.Equal("InvalidReadGroup", Assert.Throws<SyncmersException>(() => HeaderLine.ReadGroup(text)).ErrorId);
        }
        else
        {
            Assert.Equal(line, HeaderLine.ReadGroup(text));
        }
    }
}
