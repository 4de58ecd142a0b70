using System.Text;
using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Records;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Mapping;

public class SplicedReadTests
{
    private static readonly string Tail = new('A', 45);
    private readonly Random random = new(1);

    public static TheoryData<string> Presets => ["splice", "splice:hq"];

    [Theory]
    [MemberData(nameof(Presets))]
    public void Introns_and_the_transcripts_strand_are_found_on_all_four_strands(string preset)
    {
        var gene = new Gene(random, [200, 90, 150, 3000, 60, 190_000, 120, 25, 400]);
        foreach (bool isMirrored in (bool[])[false, true])
        {
            using var mapper = new Mapper(preset, [isMirrored ? ReverseComplement(gene.Contig) : gene.Contig]);
            List<ReadAlignment> records = mapper.Map(gene.Transcript + Tail, ReverseComplement(gene.Transcript + Tail));

            Assert.Equal([("+", isMirrored), ("-", !isMirrored)], records.Select(record => (record.TranscriptStrand, record.IsReverse)));
            Assert.All(records, record => Assert.Equal(isMirrored ? gene.MirroredIntrons : gene.Introns, Gene.IntronsOf(record)));
            Assert.All(records, record => Assert.Equal((930, 1.0, 60), (record.BlockLength, record.Identity, record.MappingQuality)));
        }
    }

    [Theory]
    [InlineData("GCAAGT", "TTTCTTTTCCAG")]
    [InlineData("ATATCC", "TTCCTTAACCAC")]
    [InlineData("AT", "AC")]
    [InlineData("TT", "CC")]
    public void Other_sites_are_taken_when_the_bases_insist(string donor, string acceptor)
    {
        int right = 0;
        for (int n = 0; n < 40; n++)
        {
            var gene = new Gene(random, [300, 800, 300], donor, acceptor);
            using var mapper = new Mapper(n % 2 == 0 ? "splice" : "splice:hq", [gene.Contig]);
            ReadAlignment record = Assert.Single(mapper.Map(gene.Transcript));
            right += Gene.IntronsOf(record).SequenceEqual(gene.Introns) && record.EditDistance == 0 ? 1 : 0;
        }

        Assert.InRange(right, 39, 40);
    }

    [Theory]
    [InlineData(new[] { 200, 2000, 9, 3000, 200 })]
    [InlineData(new[] { 200, 900, 18, 1200, 15, 100, 200 })]
    [InlineData(new[] { 14, 5000, 300, 800, 13 })]
    [InlineData(new[] { 300, 60_000, 18 })]
    public void Exons_too_short_for_a_seed_are_found(int[] lengths)
    {
        for (int n = 0; n < 5; n++)
        {
            var gene = new Gene(random, lengths);
            using var mapper = new Mapper("splice:hq", [gene.Contig]);

            Assert.All(mapper.Map(gene.Transcript + "C" + Tail, ReverseComplement(gene.Transcript)), record => Assert.Equal(gene.Introns, Gene.IntronsOf(record)));
        }
    }

    [Fact]
    public void Nearly_every_intron_of_noisy_reads_is_exact_at_any_vector_width()
    {
        var gene = new Gene(random, [.. Enumerable.Range(0, 21).Select(n => n % 2 == 0 ? random.Next(30, 200) : random.Next(80, 8000))]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        string[] reads = [.. Enumerable.Range(0, 60).Select(_ => Mutate(random, gene.Transcript + Tail, 0.12))];
        List<ReadAlignment> records = mapper.Map(VectorWidth.Bits512, reads);

        Assert.InRange(records.Sum(record => Gene.IntronsOf(record).Intersect(gene.Introns).Count()), 594, 600);
        Assert.InRange(records.Sum(record => Gene.IntronsOf(record).Except(gene.Introns).Count()), 0, 4);
        Assert.All([VectorWidth.Bits128, VectorWidth.Bits256], width => Assert.Equal(records.Select(record => record.Cigar), mapper.Map(width, reads).Select(record => record.Cigar)));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_tail_or_an_adapter_is_clipped_though_the_genome_offers_it_an_exon(string preset)
    {
        // The transcript ends at a donor, and a run of A follows an acceptor.
        var gene = new Gene(random, [200, 500, 200]);
        string contig = gene.Contig[..1900] + "GTAAGT" + RandomBases(random, 700) + "TTTCTTTTCCAG" + Tail + Tail + RandomBases(random, 20_000);
        using var mapper = new Mapper(preset, [contig]);
        for (int n = 0; n < 30; n++)
        {
            string read = RandomBases(random, 40) + gene.Transcript + Mutate(random, Tail + Tail, n % 2 * 0.05) + RandomBases(random, n);
            Assert.All(mapper.Map(read, ReverseComplement(read)), record => Assert.Equal(gene.Introns, Gene.IntronsOf(record)));
        }
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_gene_beats_its_processed_pseudogene_unless_the_bases_say_otherwise(string preset)
    {
        var gene = new Gene(random, [.. Enumerable.Range(0, 15).Select(n => n % 2 == 0 ? 70 : 5000)]);
        string changed = gene.Transcript[..100] + Substitute(random, gene.Transcript[100..101], 1) + gene.Transcript[101..];
        foreach (string copy in (string[])[gene.Transcript, changed])
        {
            using var mapper = new Mapper(preset, [RandomBases(random, 500) + copy + RandomBases(random, 500), gene.Contig]);

            Assert.Equal(["c1", "c0"], mapper.Map(gene.Transcript).Select(record => record.TargetName));
            Assert.Equal(copy == changed ? "c0" : "c1", mapper.Map(changed)[0].TargetName);
        }
    }

    [Theory]
    [InlineData("splice")]
    [InlineData("splice:hq")]
    public void A_pseudogene_gains_nothing_by_its_own_tail(string preset)
    {
        var gene = new Gene(random, [200, 900, 150, 700, 250]);
        string changed = gene.Transcript[..100] + Substitute(random, gene.Transcript[100..101], 1) + gene.Transcript[101..];
        string run = new('A', 30), pseudogene = RandomBases(random, 500) + changed + run + RandomBases(random, 500);
        foreach (Func<string, string> turn in (Func<string, string>[])[bases => bases, ReverseComplement])
        {
            using var mapper = new Mapper(preset, [turn(pseudogene), gene.Contig]);

            Assert.Equal("c1", mapper.Map(gene.Transcript + run)[0].TargetName);
            Assert.Equal("c1", mapper.Map(ReverseComplement(gene.Transcript + run))[0].TargetName);
            Assert.Equal("c0", mapper.Map(changed + run)[0].TargetName);
        }
    }

    [Fact]
    public void A_fusion_has_a_record_for_each_gene()
    {
        Gene[] genes = [new(random, [200, 900, 150, 700, 100]), new(random, [120, 2000, 300])];
        using var mapper = new Mapper("splice", [genes[0].Contig, genes[1].Contig]);

        Assert.Equal(genes.Select(gene => gene.Introns), mapper.Parts(genes[0].Transcript + genes[1].Transcript + Tail).Select(Gene.IntronsOf));
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void A_read_that_leaves_its_gene_at_a_donor_gets_no_stub_of_an_exon(string preset)
    {
        var gene = new Gene(random, [200, 600, 200, 700, 200]);
        for (int n = 0; n < 100; n++)
        {
            // The read goes on with a few bases that follow an acceptor nearby.
            string stub = RandomBases(random, 1 + (n % 5));
            using var mapper = new Mapper(preset, [gene.Contig[..2100] + "TTTTCTTTCCCTTCAG" + stub + "CCCCCCCCCC" + gene.Contig[2100..]]);
            string read = gene.Transcript[..400] + stub + "GTTGTGGTTG" + RandomBases(random, 100);

            Assert.All(mapper.Map(read, ReverseComplement(read)), record => Assert.DoesNotMatch(@"N[1-6]M$", record.Cigar));
        }
    }

    [Theory]
    [InlineData(100, 300)]
    [InlineData(200, 600)]
    [InlineData(400, 1500)]
    public void An_outer_exon_is_kept_beyond_bases_that_fit_nowhere(int exon, int foreign)
    {
        var gene = new Gene(random, [exon, 5000, 600, 700, 600]);
        using var mapper = new Mapper("splice", [gene.Contig]);
        string read = gene.Transcript.Insert(exon, RandomBases(random, foreign));

        Assert.All([read, ReverseComplement(read)], bases => Assert.InRange(mapper.Parts(bases).Sum(part => part.MatchCount), exon + 1195, exon + 1220));
    }

    [Fact]
    public void A_short_gap_is_a_deletion_and_one_beyond_the_longest_intron_is_a_cut()
    {
        var gene = new Gene(random, [300, 9000, 300]);
        using var mapper = new Mapper("splice", [gene.Contig]);

        Assert.Matches(@"^\d+M24D\d+M9000N300M$", Assert.Single(mapper.Map(gene.Transcript.Remove(100, 24))).Cigar);
        mapper.Options = mapper.Options with { Preset = mapper.Options.Preset with { ChainCosts = mapper.Options.Preset.ChainCosts with { MaxIntron = 8999 } } };
        Assert.Equal([[], []], mapper.Parts(gene.Transcript).Select(Gene.IntronsOf));
    }

    [Fact]
    public void A_known_intron_settles_what_an_error_leaves_open()
    {
        // Two acceptors lie three bases apart, and the read has one base of the three.
        var gene = new Gene(random, [200, 700, 200], acceptor: "TTTCTTTTCCAGCAG");
        using var mapper = new Mapper("splice", [gene.Contig]);
        string read = Substitute(random, gene.Transcript[..150], 0.08) + gene.Transcript[150..200] + "A" + gene.Transcript[200..];
        foreach (int end in (int[])[1897, 1900])
        {
            With(mapper, new SpliceOptions(0.05) { Known = new([new(0, 1200, end, 1)]) });
            Assert.All(mapper.Map(read, ReverseComplement(read)), record => Assert.Equal([(1200, end)], Gene.IntronsOf(record)));
        }
    }

    [Fact]
    public void A_given_strand_is_obeyed()
    {
        // The intron reads GT-AG on one strand, and one base further on the other.
        string left = RandomBases(random, 200), right = RandomBases(random, 200);
        using var mapper = new Mapper("splice", [left + "GTCT" + RandomBases(random, 500) + "AGGTAC" + right]);
        foreach ((int sense, string strand) in ((int, string)[])[(1, "+"), (-1, "-")])
        {
            With(mapper, new SpliceOptions(0.05) { ReadSense = sense });
            Assert.Equal(strand, Assert.Single(mapper.Map(left + "GTAC" + right)).TranscriptStrand);
        }
    }

    [Fact]
    public void The_tags_pass_over_an_intron()
    {
        var gene = new Gene(random, [100, 500, 100]);
        using var mapper = new Mapper("splice:hq", [ReverseComplement(gene.Contig)]);
        mapper.Options = mapper.Options with { MismatchText = true, DifferenceText = true, Eqx = true };
        ReadAlignment record = Assert.Single(mapper.Map(gene.Transcript));

        Assert.Equal(("100=500N100=", "200", ":100~ct500ac:100"), (record.Cigar, Encoding.ASCII.GetString(record.MismatchText.Span), Encoding.ASCII.GetString(record.DifferenceText.Span)));
    }

    [Fact]
    public void A_deletion_across_a_junction_is_split_by_the_intron()
    {
        var edits = new Buffer<Edit>();
        var cigar = new Buffer<uint>();
        var path = new AlignmentPath([new(Edit.None, 8), new(Cigar.Pack(Cigar.Deletion, 5), 7), new(Edit.Substitution, 3)], 90, 0, [], []);

        Assert.Equal(2, new ExonMap([new(20, 30, 0), new(110, 210, 0), new(220, 260, 0), new(900, 950, 0)], 1).Insert(path, edits).Length);
        PathText.WriteCigar(path.From(0, 0, edits.Span), cigar);
        Assert.Equal("8M2D100N3D7M40N4M", string.Concat(cigar.Span.ToArray().Select(operation => $"{Cigar.Length(operation)}{(char)Cigar.Letters[(int)Cigar.Kind(operation)]}")));
    }

    [Theory]
    [InlineData(1100)]
    [InlineData(1500)]
    [InlineData(2700)]
    public void The_origin_of_a_circle_may_lie_in_an_exon_or_an_intron(int origin)
    {
        var gene = new Gene(random, [300, 800, 200, 300, 300]);
        using var mapper = new Mapper("splice", [gene.Contig[origin..] + gene.Contig[..origin]], circular: true);
        ReadAlignment[] parts = mapper.Parts(gene.Transcript);

        Assert.Equal((2, 800, 0), (parts.Length, parts.Sum(part => part.MatchCount), parts.Sum(part => part.EditDistance)));
    }

    private static void With(Mapper mapper, SpliceOptions splicing) => mapper.Options = mapper.Options with { Preset = mapper.Options.Preset with { Splicing = splicing } };
}
