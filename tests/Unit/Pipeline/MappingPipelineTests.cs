using Syncmers.Formats;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Tests;

public sealed class MappingPipelineTests : IDisposable
{
    private static readonly AlignmentHeader Header = new([new Contig("c", 10)], []);
    private static readonly TimeSpan Forever = TimeSpan.FromSeconds(60);

    private readonly string path = Path.Join(Path.GetTempPath(), Path.GetRandomFileName() + ".sam");
    private readonly List<string> emitted = [];

    public void Dispose() => File.Delete(path);

    [Theory]
    [InlineData(1, false)]
    [InlineData(7, false)]
    [InlineData(1, true)]
    [InlineData(7, true)]
    public void Files_and_records_come_out_in_input_order(int threads, bool toFile)
    {
        using AlignmentWriter? writer = toFile ? AlignmentWriter.Create(path, Header, new WriterOptions()) : null;
        using var pipeline = new MappingPipeline(() => Unmapped, Options(threads) with { Writer = writer }, default);
        Source[] sources = [new(0, 200), new(200, 200), new(200, 300), new(700, 900)];

        pipeline.Add(sources[..3].Select(source => (Func<IReadSource>)(() => source)));
        Enumerable.Range(300, 400).Select(Read).ToList().ForEach(pipeline.Add);
        pipeline.Add([() => sources[3]]);
        pipeline.Add(Read(900));
        long tallied = pipeline.Finish().ToSummary(default).ReadCount;
        writer?.Commit(default);

        Assert.Equal(Names(901), toFile ? File.ReadLines(path).Where(line => line[0] != '@').Select(line => line.Split('\t')[0]) : emitted);
        Assert.Equal(toFile ? 901 : 0, tallied);
        Assert.All(sources, source => Assert.True(source.Closed.IsSet));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_first_error_in_input_order_wins(bool toFile)
    {
        using var laterFailed = new ManualResetEventSlim();
        using AlignmentWriter? writer = toFile ? AlignmentWriter.Create(path, Header, new WriterOptions()) : null;
        using var pipeline = new MappingPipeline(() => Map, Options(3) with { Writer = writer }, default);
        var source = new Source(0, 100) { BeforeRead = number => { if (number == 12) { laterFailed.Set(); throw new IOException("later"); } } };

        Assert.Equal("earlier", Assert.Throws<IOException>(() => pipeline.Add([() => source])).Message);
        Assert.Equal(Names(toFile ? 0 : 10), emitted);

        void Map(IReadOnlyList<SequenceRecord> reads, List<ReadAlignment> results, bool detach, CancellationToken cancellation)
        {
            if (reads[0].Name == "r10" && laterFailed.Wait(Forever, cancellation))
            {
                throw new IOException("earlier");
            }

            Unmapped(reads, results, detach, cancellation);
        }
    }

    [Fact]
    public void A_slow_consumer_holds_the_reading_back()
    {
        int read = 0, lead = 0;
        PipelineOptions options = Options(2) with { Emit = alignment => { Thread.Sleep(1); emitted.Add(alignment.ReadName); lead = Math.Max(lead, read - emitted.Count); } };
        using var pipeline = new MappingPipeline(() => Unmapped, options, default);
        pipeline.Add([() => new Source(0, 100) { BeforeRead = number => read = number }]);
        pipeline.Finish();
        Assert.Equal(100, emitted.Count);
        Assert.InRange(lead, 0, 8);
    }

    [Fact]
    public void A_lone_record_is_mapped_without_waiting_for_a_full_batch()
    {
        using var mapped = new ManualResetEventSlim();
        using var pipeline = new MappingPipeline(() => (_, _, _, _) => mapped.Set(), Options(2) with { BatchBases = 1_000_000 }, default);
        pipeline.Add(Read(0));
        Assert.True(mapped.Wait(Forever));
    }

    [Fact]
    public void Input_that_trickles_in_gets_its_results_at_once()
    {
        using var pipeline = new MappingPipeline(() => Unmapped, Options(2), default);
        pipeline.Add([() => new Source(0, 18)]);
        Assert.Equal(Names(18), emitted);
        Thread.Sleep(300);
        pipeline.Add(Read(18));
        Assert.Equal(Names(19), emitted);
    }

    [Fact]
    public void Cancelling_ends_the_run_while_a_read_blocks()
    {
        using var cancellation = new CancellationTokenSource();
        using var released = new ManualResetEventSlim();
        var source = new Source(0, 100) { BeforeRead = number => { if (number == 3) { cancellation.Cancel(); released.Wait(Forever); } } };
        using (var pipeline = new MappingPipeline(() => Unmapped, Options(2), cancellation.Token))
        {
            Assert.Throws<OperationCanceledException>(() => pipeline.Add([() => source]));
        }

        Assert.False(source.Closed.IsSet);
        released.Set();
        Assert.True(source.Closed.Wait(Forever));
    }

    private static SequenceRecord Read(int number) => TestData.Record($"r{number}", "ACGT");

    private static IEnumerable<string> Names(int count) => Enumerable.Range(0, count).Select(number => $"r{number}");

    private static void Unmapped(IReadOnlyList<SequenceRecord> reads, List<ReadAlignment> results, bool detach, CancellationToken cancellation)
    {
        // Some batches dawdle, so that later ones overtake them.
        Thread.Sleep(reads[0].Name.EndsWith("17", StringComparison.Ordinal) ? 5 : 0);
        results.AddRange(reads.Select(read => new ReadAlignment(read, Header)));
    }

    private PipelineOptions Options(int threads) => new() { Threads = threads, BatchBases = 500, Emit = alignment => emitted.Add(alignment.ReadName) };

    /// <summary>One read a batch.</summary>
    private sealed class Source(int from, int to) : IReadSource
    {
        private int next = from;

        public Action<int>? BeforeRead { get; init; }

        public ManualResetEventSlim Closed { get; } = new();

        public double? Progress => null;

        public IReadOnlyList<string> HeaderLines => [];

        public bool Fill(ReadBatch batch)
        {
            BeforeRead?.Invoke(next);
            batch.Set([Read(next)]);
            return next++ < to;
        }

        public void Dispose() => Closed.Set();
    }
}
