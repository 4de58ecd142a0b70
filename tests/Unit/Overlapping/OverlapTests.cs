using static Syncmers.Tests.Overlapping.OverlapSamples;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests.Overlapping;

/// <summary>Which overlaps are found, and where they end.</summary>
public class OverlapTests
{
    private readonly Random random = new(18);

    [Theory]
    [InlineData("ava-ont", 0.10, 150)]
    [InlineData("ava-pb", 0.10, 200)]
    [InlineData("ava-hifi", 0.01, 40)]
    public void Each_true_pair_is_found_once_with_its_strand_ends_and_identity(string preset, double errors, int usualMiss)
    {
        DrawnRead[] reads = Draw(random, RandomBases(random, 60_000), 15, errors);
        Dictionary<string, DrawnRead> byName = reads.ToDictionary(read => read.Record.Name);
        List<ReadAlignment> overlaps = new Search(preset).Find(reads);

        Assert.InRange(Recall(reads, overlaps), 0.97, 1);
        Assert.Distinct(Pairs(overlaps));
        List<int> misses = [];
        foreach (ReadAlignment overlap in overlaps)
        {
            (DrawnRead read, DrawnRead target) = (byName[overlap.ReadName], byName[overlap.TargetName]);
            Assert.True(reads.IndexOf(read) < reads.IndexOf(target) && read.Shared(target) > 0);
            Assert.Equal((read.IsReverse != target.IsReverse, read.Record.Length, target.Record.Length), (overlap.IsReverse, overlap.ReadLength, overlap.TargetLength));
            Assert.True(overlap.ReadStart >= 0 && overlap.ReadEnd <= overlap.ReadLength && overlap.TargetStart >= 0 && overlap.TargetEnd <= overlap.TargetLength);
            int start = target.IsReverse ? target.End - Math.Min(read.End, target.End) : Math.Max(read.Start, target.Start) - target.Start;
            misses.AddRange(Math.Abs(overlap.TargetStart - start), Math.Abs(overlap.TargetEnd - start - read.Shared(target)));
        }

        Assert.InRange(misses.Order().ElementAt(misses.Count / 2), 0, usualMiss);
        Assert.InRange(1 - overlaps.Average(overlap => overlap.Identity), 1.3 * errors, 2.3 * errors);
    }

    [Theory]
    [InlineData("ava-ont", false)]
    [InlineData("ava-pb", true)]
    [InlineData("ava-hifi", true)]
    public void Reads_without_errors_overlap_on_their_diagonal(string preset, bool isReverse)
    {
        string genome = RandomBases(random, 5000);
        ReadAlignment overlap = Assert.Single(new Search(preset).Run(Named([genome[..3000], isReverse ? ReverseComplement(genome[1000..]) : genome[1000..]])).Overlaps);

        Assert.InRange(overlap.ReadStart, 1000, 1040);
        Assert.InRange(overlap.ReadEnd, 2960, 3000);
        (int start, int end) = isReverse ? (4000 - overlap.TargetEnd, 4000 - overlap.TargetStart) : (overlap.TargetStart, overlap.TargetEnd);
        Assert.InRange(overlap.ReadStart - start, 999, 1001);
        Assert.InRange(overlap.ReadEnd - end, 999, 1001);
        Assert.InRange(overlap.Identity, 0.995, 1);
    }

    [Fact]
    public void An_overlap_runs_across_an_insertion_and_past_stray_hits()
    {
        string genome = RandomBases(random, 8000);
        string other = genome[6000..6100] + genome[..4000] + RandomBases(random, 900) + genome[4000..] + genome[1000..1100];
        ReadAlignment overlap = Assert.Single(new Search().Run(Named([genome, other])).Overlaps);

        Assert.True(overlap is { ReadStart: < 30, ReadEnd: > 7970, TargetStart: >= 100 and < 130, TargetEnd: > 8970 and <= 9000 }, Lines([overlap])[0]);
    }

    [Fact]
    public void A_stretch_that_matches_on_both_strands_keeps_the_better()
    {
        string genome = RandomBases(random, 5000);
        SequenceRecord[] reads = Named([genome, genome[..3000] + ReverseComplement(genome)]);

        Assert.Equal("-", Assert.Single(new Search().Run(reads).Overlaps).Strand);
    }

    [Theory]
    [InlineData(2500, false)]
    [InlineData(4000, true)]
    [InlineData(300, false)]
    public void Two_reads_of_a_circle_have_both_of_their_overlaps(int start, bool isReverse)
    {
        string circle = RandomBases(random, 6000), turned = circle[start..] + circle[..start];
        SequenceRecord[] reads = Named([circle, Mutate(random, isReverse ? ReverseComplement(turned) : turned, 0.03)]);
        int[] ends = [.. new Search().Run(reads).Overlaps.SelectMany(o => new[] { o.ReadStart, o.ReadEnd }).Order()];

        Assert.Equal([0, start, start, 6000], ends, (expected, found) => Math.Abs(expected - found) < 80);
    }

    [Fact]
    public void Both_sides_of_an_inversion_are_listed_but_not_a_short_repeat_beside_an_overlap()
    {
        string genome = RandomBases(random, 5000), repeat = RandomBases(random, 300);
        SequenceRecord[] inverted = Named([genome, genome[..1500] + ReverseComplement(genome[1500..])]);
        SequenceRecord[] repeated = Named([Flanked(repeat) + genome, genome + Flanked(repeat)]);

        Assert.Equal(["+", "-"], new Search().Run(inverted).Overlaps.Select(overlap => overlap.Strand));
        Assert.InRange(Assert.Single(new Search().Run(repeated).Overlaps).TargetEnd, 4950, 5050);
    }

    [Fact]
    public void A_faint_chain_counts_if_the_reads_can_share_little_more()
    {
        string shared = RandomBases(random, 90);
        SequenceRecord[] endToEnd = Named([RandomBases(random, 300) + shared, shared + RandomBases(random, 300)]);

        Assert.Single(new Search().Run(endToEnd).Overlaps);
        Assert.Empty(new Search().Run(Named([Flanked(shared), Flanked(shared)])).Overlaps);
    }

    [Fact]
    public void Deep_noisy_reads_are_not_taken_for_repeats()
    {
        DrawnRead[] reads = Draw(random, RandomBases(random, 12_000), 300, 0.15);

        Assert.InRange(Recall(reads, new Search().Find(reads)), 0.75, 1);
    }

    [Fact]
    public void A_plasmid_that_is_far_deeper_than_the_genome_keeps_its_overlaps()
    {
        // Reads from the second of three turns cover the circle evenly.
        string circle = RandomBases(random, 7000);
        DrawnRead[] plasmid = [.. Draw(random, circle + circle + circle, 100, 0.05, "p").Where(read => read.Start / circle.Length == 1)];

        Assert.InRange(Recall(plasmid, new Search().Find([.. Draw(random, RandomBases(random, 300_000), 8, 0.05), .. plasmid])), 0.99, 1);
    }

    [Fact]
    public void Depth_that_rises_along_a_read_is_not_taken_for_a_repeat()
    {
        DrawnRead[] organelle = Draw(random, RandomBases(random, 10_000), 100, 0.03, "o");
        DrawnRead[] genome = Draw(random, RandomBases(random, 100_000), 10, 0.03);
        HashSet<string> found = [.. Pairs(new Search().Find([.. organelle, .. genome]))];

        Assert.DoesNotContain(
            organelle.SelectMany(read => organelle, (read, other) => (read, other)),
            pair => pair.read.Shared(pair.other) >= 1000
                && Comparer<string>.Default.Compare(pair.read.Record.Name, pair.other.Record.Name) < 0
                && !found.Contains($"{pair.read.Record.Name} {pair.other.Record.Name}"));
    }

    [Fact]
    public void Reads_that_lie_mostly_in_a_satellite_or_a_frequent_repeat_are_counted()
    {
        string satellite = string.Concat(Enumerable.Repeat(RandomBases(random, 171), 20));
        string repeat = RandomBases(random, 1500);
        IEnumerable<string> reads =
        [
            .. Draw(random, RandomBases(random, 200_000), 5, 0.02).Select(read => read.Record.Sequence),
            .. Enumerable.Range(0, 5).Select(_ => Mutate(random, satellite, 0.01)),
            .. Enumerable.Range(0, 40).Select(_ => Flanked(Flanked(repeat)) + RandomBases(random, 4000)),
            RandomBases(random, 2000) + repeat,
        ];

        Assert.Equal(6, new Search().Run(Named(reads)).Summary.RepetitiveReadCount);
    }

    [Fact]
    public void A_repeat_makes_no_pairs_but_does_not_cut_an_overlap_short()
    {
        string repeat = RandomBases(random, 1500), flank = RandomBases(random, 2000);
        IEnumerable<string> elsewhere = Enumerable.Range(0, 40).Select(_ => RandomBases(random, 3000) + repeat + RandomBases(random, 3000));
        SequenceRecord[] reads = Named([flank + repeat, .. elsewhere, RandomBases(random, 500) + flank + repeat]);
        ReadAlignment overlap = Assert.Single(new Search().Run(reads).Overlaps);

        Assert.Equal(("r0", "r41"), (overlap.ReadName, overlap.TargetName));
        Assert.InRange(overlap.ReadEnd, 3350, 3500);
        Assert.InRange(overlap.Evidence.Value.RepeatLength, 1400, 1520);
    }

    [Fact]
    public void Adapters_make_no_pairs_and_meet_no_limit()
    {
        string adapter = RandomBases(random, 150);
        OverlapSummary summary = new Search().Run(Named(Enumerable.Range(0, 1200).Select(_ => adapter + RandomBases(random, 2000) + ReverseComplement(adapter)))).Summary;

        Assert.Equal((1200, 0, 0), (summary.ReadCount, summary.OverlapCount, summary.LimitedReadCount));
    }

    [Theory]
    [InlineData("A")]
    [InlineData("TTAGGG")]
    public void Simple_repeats_make_no_pairs(string unit) =>
        Assert.Empty(new Search().Run(Named(Enumerable.Repeat(string.Concat(Enumerable.Repeat(unit, 3000)), 50))).Overlaps);

    [Fact]
    public void The_limit_keeps_the_best_overlaps_and_counts_the_reads_that_meet_it()
    {
        string genome = RandomBases(random, 4000);
        int[] lengths = [4000, 1000, 3000, 1500, 3500, 2000];
        (List<ReadAlignment> overlaps, OverlapSummary summary) =
            new Search { Change = options => options with { MaxOverlapCount = 2 } }.Run(Named(lengths.Select(length => genome[..length])));

        Assert.Equal(["r2", "r4"], overlaps.Where(overlap => overlap.ReadName == "r0").Select(overlap => overlap.TargetName));
        Assert.Equal((9, 3), (summary.OverlapCount, summary.LimitedReadCount));
    }

    [Fact]
    public void Copies_of_a_read_are_held_to_the_default_limit()
    {
        (List<ReadAlignment> overlaps, OverlapSummary summary) = new Search("ava-hifi").Run(Named(Enumerable.Repeat(RandomBases(random, 700), 1020)));

        Assert.Equal(1000, overlaps.CountBy(overlap => overlap.ReadName).Max(read => read.Value));
        Assert.Equal(((1020 * 1019 / 2) - (19 * 20 / 2), 19), (summary.OverlapCount, summary.LimitedReadCount));
    }

    [Fact]
    public void Deep_reads_that_are_also_the_targets_list_the_same_pairs_as_on_their_own()
    {
        SequenceRecord[] reads = Named(Enumerable.Repeat(RandomBases(random, 700), 1020));
        (List<ReadAlignment> overlaps, OverlapSummary summary) = new Search("ava-hifi") { Targets = reads }.Run(reads);

        Assert.Equal(((1020 * 1019 / 2) - (19 * 20 / 2), 19), (summary.OverlapCount, summary.LimitedReadCount));
        Assert.Equal(("r1018", "r1019"), (overlaps[^1].ReadName, overlaps[^1].TargetName));
    }

    [Fact]
    public void The_divergence_of_an_amplicon_does_not_grow_with_its_depth()
    {
        string amplicon = RandomBases(random, 1000);
        SequenceRecord[] reads = Named(Enumerable.Range(0, 800).Select(_ => Mutate(random, amplicon, 0.01)));
        double shallow = DivergenceOf(reads[..60]);

        Assert.InRange(DivergenceOf(reads), 0.7 * shallow, 1.2 * shallow);

        static double DivergenceOf(SequenceRecord[] reads) => 1 - new Search().Run(reads).Overlaps.Average(overlap => overlap.Identity);
    }

    [Fact]
    public void Reads_of_every_size_mix_in_one_batch()
    {
        // So many reads beside so long a one do not fit in one block.
        string genome = RandomBases(random, 1_100_000);
        SequenceRecord[] reads = Named([genome, .. Enumerable.Range(0, 3000).Select(length => new string('N', length % 3) + RandomBases(random, length % 20)), genome[^2000..]]);
        (List<ReadAlignment> overlaps, OverlapSummary summary) = new Search { BatchBases = 10_000_000 }.Run(reads);

        Assert.True(Assert.Single(overlaps) is { ReadName: "r0", TargetName: "r3001", ReadStart: >= 1_098_000 and < 1_098_050 });
        Assert.Equal((3002, reads.Sum(read => read.Length)), (summary.ReadCount, summary.BaseCount));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void No_bases_give_no_overlaps(int count) => Assert.Empty(new Search().Run(Named(Enumerable.Repeat("", count))).Overlaps);

    private string Flanked(string bases) => RandomBases(random, 1000) + bases + RandomBases(random, 1000);
}
