using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Pipeline;
using Syncmers.Tests.Overlapping;
using static Syncmers.Tests.Overlapping.OverlapSamples;
using static Syncmers.Tests.TestData;

namespace Syncmers.Tests;

public class OverlapPipelineTests
{
    private static readonly SequenceRecord[] Reads = ReadsWithRepeats();

    // A low limit, so that the choice among a read's overlaps is put to the test too.
    private static readonly Search Limited = new() { Change = options => options with { MaxOverlapCount = 15 } };
    private static readonly (List<ReadAlignment> Overlaps, OverlapSummary Summary) Whole = Limited.Run(Reads);

    [Theory]
    [InlineData(1, 1000, 128)]
    [InlineData(3, 10_000_000, 256)]
    [InlineData(8, 30_000, 512)]
    public void Threads_batches_and_vector_widths_change_nothing(int threads, int batchBases, int width)
    {
        Search search = Limited with { Threads = threads, BatchBases = batchBases, Change = options => Limited.Change(options) with { Width = (VectorWidth)width } };

        Assert.True(Whole.Summary is { OverlapCount: > 1000, LimitedReadCount: > 10, PartCount: 1 });
        Assert.Equal(Lines(Whole.Overlaps), Lines(search.Run(Reads).Overlaps));
    }

    [Theory]
    [InlineData(1_000_000, 2)]
    [InlineData(100_000, 20)]
    [InlineData(1, 250)]
    public void Little_memory_gives_the_same_overlaps_in_parts(long memory, int leastParts)
    {
        (List<ReadAlignment> overlaps, OverlapSummary summary) = (Limited with { Memory = memory }).Run(Reads);

        Assert.InRange(summary.PartCount, leastParts, Reads.Length);
        Assert.Equal(Lines(Whole.Overlaps), Lines(overlaps));
        Assert.Equal(Whole.Summary.LimitedReadCount, summary.LimitedReadCount);
    }

    [Theory]
    [InlineData(3, 1L << 32)]
    [InlineData(4, 200_000)]
    public void Shards_together_give_each_overlap_once(int count, long memory)
    {
        var shards = Enumerable.Range(1, count).Select(number => (Limited with { Shard = new Shard(number, count), Memory = memory }).Run(Reads)).ToList();

        Assert.Equal(Lines(Whole.Overlaps).Order(), Lines(shards.SelectMany(shard => shard.Overlaps)).Order());
        Assert.Equal(Reads.Length, shards.Sum(shard => shard.Summary.ReadCount));
        Assert.All(shards, shard => Assert.InRange(shard.Overlaps.Count * count, 0.8 * Whole.Overlaps.Count, 1.2 * Whole.Overlaps.Count));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(int.MaxValue, 0)]
    public void There_may_be_more_shards_than_reads(int number, int reads) =>
        Assert.Equal(reads, new Search { Shard = new Shard(number, int.MaxValue) }.Run(Reads).Summary.ReadCount);

    [Theory]
    [InlineData(40, 40, 1L << 32)]
    [InlineData(60, 20, 100_000)]
    [InlineData(100, 0, 1L << 32)]
    public void Targets_give_the_pairs_across_two_sets_once_even_if_the_sets_share_reads(int queryEnd, int targetStart, long memory)
    {
        var random = new Random(1);
        DrawnRead[] drawn = Draw(random, RandomBases(random, 40_000), 10, 0.02);
        SequenceRecord[] reads = [.. drawn.Select(read => read.Record)];
        List<ReadAlignment> overlaps = new Search { Targets = reads[targetStart..], Memory = memory }.Run(reads[..queryEnd]).Overlaps;

        Assert.All(overlaps, overlap => Assert.True(Number(overlap.ReadName) < queryEnd && Number(overlap.TargetName) >= targetStart && overlap.ReadName != overlap.TargetName));
        Assert.Equal(
            Pairs(new Search().Find(drawn).Where(overlap => IsLong(overlap) && Number(overlap.ReadName) < queryEnd && Number(overlap.TargetName) >= targetStart)),
            Pairs(overlaps.Where(IsLong)));

        static int Number(string name) => int.Parse(name[1..], System.Globalization.CultureInfo.InvariantCulture);

        bool IsLong(ReadAlignment overlap) => drawn[Number(overlap.ReadName)].Shared(drawn[Number(overlap.TargetName)]) >= 500;
    }

    [Theory]
    [InlineData("a b a", "", "Read 3 of the piped records has the name 'a', and so has read 1 of the piped records.")]
    [InlineData("a", "a a", "Read 2 of the piped records has the name 'a', and so has read 1 of the piped records.")]
    [InlineData("b a", "c d aa", "Read 3 of the piped records has the name 'a', and so has read 2 of the piped records, which has another length.")]
    public void Reads_that_share_a_name_are_refused(string reads, string targets, string message)
    {
        SyncmersException refusal = Assert.Throws<SyncmersException>(() => new Search { Targets = Records(targets) }.Run(Records(reads)));

        Assert.Equal("DuplicateReadName", refusal.ErrorId);
        Assert.StartsWith(message, refusal.Message, StringComparison.Ordinal);

        static IEnumerable<SequenceRecord> Records(string words) => words.Length == 0 ? null : words.Split(' ').Select(word => Record(word[..1], new string('A', word.Length)));
    }

    [Theory]
    [InlineData(300, 2, 0)]
    [InlineData(300, 8, 1)]
    [InlineData(209, 2, 1)]
    public void A_memory_limit_that_the_threads_exceed_gets_one_warning(long megabytes, int threads, int count)
    {
        List<string> warnings = [];
        new Search { Memory = megabytes << 20, Threads = threads, Warn = warnings.Add }.Run(Reads[..20]);

        Assert.Equal(count, warnings.Count);
        Assert.All(
            warnings, text => Assert.Contains($"within {megabytes} MB: the program, its {threads} threads", text));
    }

    [Fact]
    public void A_folder_that_cannot_take_the_seeds_is_named()
    {
        string folder = Path.Join(Path.GetTempPath(), Path.GetRandomFileName());

        Assert.Contains(folder, Assert.Throws<SyncmersException>(() => new Search { Memory = 1, Folder = folder }.Run(Reads)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_amplicon_among_shallow_reads_keeps_few_overlaps_waiting()
    {
        var random = new Random(18);
        SequenceRecord[] reads = Named([.. Enumerable.Repeat(RandomBases(random, 400), 500), .. Enumerable.Range(0, 200).Select(_ => RandomBases(random, 5000))]);
        List<long> counts = [0];
        new Search { Progress = (count, _) => { lock (counts) { counts.Add(count); } } }.Run(reads);

        // Progress is told after each bundle.
        Assert.Equal(500 * 499 / 2, counts[^1]);
        Assert.InRange(counts.Zip(counts.Skip(1), (before, after) => after - before).Max(), 1, 20_000);
    }

    [Fact]
    public void Cancelling_ends_the_search()
    {
        using var stop = new CancellationTokenSource();
        int seen = 0;
        Search search = Limited with { Cancellation = stop.Token, Seen = _ => { seen++; stop.Cancel(); } };

        Assert.ThrowsAny<OperationCanceledException>(() => search.Run(Reads));
        Assert.InRange(seen, 1, Whole.Overlaps.Count / 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ordered_tasks_come_in_order_until_one_fails(bool failsWhenTaken)
    {
        List<int> taken = [];
        int[] slots = new int[3];

        Assert.Throws<InvalidDataException>(() => OrderedTasks.Run(1000, 8, slots.Length, Work, Take, default));
        Assert.InRange(taken.Count, 497, 500);
        Assert.Equal(Enumerable.Range(0, taken.Count), taken);

        void Work(int thread, int task, CancellationToken stop) => slots[task % slots.Length] = task == 500 && !failsWhenTaken ? throw new InvalidDataException() : task;

        void Take(int task) => taken.Add(task == 500 ? throw new InvalidDataException() : slots[task % slots.Length]);
    }

    private static SequenceRecord[] ReadsWithRepeats()
    {
        var random = new Random(18);
        string repeat = RandomBases(random, 700), tandem = string.Concat(Enumerable.Repeat(RandomBases(random, 150), 3));
        string genome = string.Concat(Enumerable.Range(0, 20).Select(_ => RandomBases(random, 3000) + Substitute(random, repeat + tandem, 0.02)));
        return [.. Draw(random, genome, 12, 0.05).Select(read => read.Record), Record("empty", "")];
    }
}
