using System.Globalization;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class SortingTests : WriterFixture
{
    private static readonly WriterOptions Sorted = new() { Sort = true };

    [ToolFact("samtools")]
    public void The_file_depends_on_neither_input_order_nor_memory_nor_threads()
    {
        List<ReadAlignment> alignments = RandomAlignments(2, 900, TwoContigs);
        string inMemory = Write("a.bam", alignments, Sorted);
        alignments.Reverse();
        Assert.All([1000, 300_000], memory =>
            Assert.Equal(File.ReadAllBytes(inMemory), File.ReadAllBytes(Write("b.bam", alignments, Sorted with { SortMemory = memory, Threads = 1 }, perBlock: 7))));

        // samtools sorts stably, so it leaves records that are in its order as they are.
        string[] records = View(inMemory);
        Assert.Equal(records, Run("samtools", "sort", "-O", "sam", inMemory).Where(line => line[0] != '@'));
        Assert.Equal(records.Order(StringComparer.Ordinal), View(Write("c.sam", alignments)).Order(StringComparer.Ordinal));
        Assert.Equal(View("-h", inMemory), File.ReadAllLines(Write("c.sam", alignments, Sorted)));
        Assert.Equal(["a.bam", "a.bam.bai", "b.bam", "b.bam.bai", "c.sam"], Files);
    }

    [Fact]
    public void Records_beyond_the_memory_limit_are_spilled()
    {
        var block = new AlignmentBlock(new OutputHeader(null), AlignmentFormat.Bam, compress: false, new WriterOptions());
        RandomAlignments(3, 200, TwoContigs).ForEach(block.Add);
        using var sorter = new RecordSorter(PathOf("a.bam"), block.Records.Count / 5, threads: 2);
        sorter.Add(block.Records);
        Assert.InRange(sorter.SpillCount, 10, 13);
    }

    [Theory]
    [InlineData("bam")]
    [InlineData("sam")]
    public void Many_threads_that_add_spill_and_merge_at_once_write_the_file_of_one(string extension)
    {
        List<ReadAlignment> some = RandomAlignments(5, 500, TwoContigs);
        ReadAlignment[] alignments = [.. Enumerable.Repeat(some, 8).SelectMany(all => all)];
        string alone = Write("a." + extension, alignments, Sorted with { Threads = 1 });
        using var writer = AlignmentWriter.Create(
            PathOf("b." + extension), TwoContigs, Sorted with { SortMemory = 5 << 20, Threads = 16 });
        var blocks = new List<AlignmentBlock>();
        foreach (ReadAlignment[] chunk in alignments.Chunk(50))
        {
            blocks.Add(writer.NewBlock());
            Array.ForEach(chunk, blocks[^1].Add);
        }

        Assert.InRange(blocks.Sum(block => block.Size), 6 << 20, int.MaxValue);
        new Crew(8, null, default).Run(blocks.Count, (_, number) => blocks[number].Seal());
        blocks.ForEach(writer.Write);
        writer.Commit(CancellationToken.None);
        Assert.True(File.ReadAllBytes(alone).AsSpan().SequenceEqual(File.ReadAllBytes(writer.Path)));
    }

    [ToolTheory("samtools")]
    [InlineData(2_000_000, ".bai")]
    [InlineData(1 << 29, ".bai")]
    [InlineData(int.MaxValue - 1, ".csi")]
    public void Region_queries_equal_those_through_the_index_of_samtools(int length, string extension)
    {
        var header = new AlignmentHeader([new Contig("a", length), new Contig("b", 100_000)], []);
        List<ReadAlignment> alignments = RandomAlignments(4, 700, header);
        string ours = Write("a.bam", alignments, Sorted);
        Assert.Equal(["a.bam", "a.bam" + extension], Files);
        string theirs = PathOf("b.bam");
        File.Copy(ours, theirs);
        Run("samtools", "index", extension == ".csi" ? "-c" : "-b", theirs);

        string[] regions = [.. alignments.Where(a => a.TargetId >= 0).Take(60)
            .SelectMany(a => (int[])[a.TargetStart + 1, a.TargetEnd, a.TargetEnd + 1], (a, at) => string.Create(CultureInfo.InvariantCulture, $"{a.TargetName}:{at}-{at}")), "a", "b", "*"];
        string[] found = View([ours, .. regions]);
        Assert.True(found.Length >= alignments.Count + 120);
        Assert.Equal(View([theirs, .. regions]), found);
        Assert.Equal(Run("samtools", "idxstats", theirs), Run("samtools", "idxstats", ours));
    }

    [ToolFact("samtools")]
    public void No_records_give_a_valid_file_and_index()
    {
        Assert.Equal(["*\t0\t0\t0"], Run("samtools", "idxstats", Write("a.bam", [], Sorted)));
        Run("samtools", "quickcheck", "-u", PathOf("a.bam"));
    }

    [Fact]
    public void Sorting_reports_its_progress_across_spills()
    {
        List<(long Bases, double? Share)> reports = [];
        string sam = PathOf("in.sam");
        File.WriteAllLines(sam, Enumerable.Range(0, 100).Select(i => $"r{i}\t4\t*\t0\t0\t*\t*\t0\t0\t{new string('A', 1000)}\t*"));
        using var writer = AlignmentWriter.Create(PathOf("a.bam"), TwoContigs, Sorted with { SortMemory = 1 << 16 });
        AlignmentBlock block = writer.NewBlock();
        Array.ForEach([.. AlignmentFile.Read(sam, default)], block.Add);
        block.Seal();
        writer.Write(block);
        writer.Commit((bases, share) => reports.Add((bases, share)), default);
        Assert.Equal(Enumerable.Range(1, 100).Select(i => (1000L * i, (double?)(i / 100.0))), reports);
    }

    [Fact]
    public void Indexes_of_an_earlier_file_go_only_when_the_new_file_is_whole()
    {
        string[] stale = ["a.bai", "a.bam.bai", "a.bam.csi"];
        Array.ForEach(stale, name => File.WriteAllText(PathOf(name), "old"));
        using (var writer = AlignmentWriter.Create(PathOf("a.bam"), TwoContigs, Sorted))
        {
            Assert.Throws<OperationCanceledException>(() => writer.Commit(new CancellationToken(canceled: true)));
        }

        Assert.Equal("FileExists", Assert.Throws<SyncmersException>(() => Write("a.bam", [], new() { NoClobber = true })).ErrorId);
        Assert.Equal(stale, Files);
        Write("a.bam", []);
        Assert.Equal(["a.bam"], Files);
    }
}
