using Syncmers.Formats;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class ReadAheadTests : InputScratch
{
    private const int Chunk = ReadAheadStream.ChunkSize;
    private static readonly TimeSpan Forever = TimeSpan.FromSeconds(60);
    private static readonly ReadOptions TwoThreads = new() { Threads = 2 };

    [Theory]
    [InlineData(0)]
    [InlineData(Chunk)]
    [InlineData(3 * Chunk)]
    [InlineData((9 * Chunk) + 1)]
    public void Every_byte_arrives_in_order_and_then_any_failure(int length)
    {
        byte[] bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        foreach ((bool early, bool fails) in ((bool, bool)[])[(false, false), (true, false), (false, true), (true, true)])
        {
            using var stream = new ReadAheadStream(new Source(bytes, fails));
            if (early)
            {
                stream.Start(0);
            }

            var copy = new MemoryStream();
            Assert.Equal(fails ? "damage" : null, Record.Exception(() => stream.CopyTo(copy, 70_001))?.Message);
            Assert.True(copy.ToArray().AsSpan().SequenceEqual(bytes));
        }
    }

    [Fact]
    public void It_runs_ahead_unasked_and_no_further_than_it_may()
    {
        var source = new Source(new byte[40 * Chunk], fails: false);
        using (var stream = new ReadAheadStream(source))
        {
            stream.Start(6 * Chunk);
            Assert.True(SpinWait.SpinUntil(() => source.Position >= 6 * Chunk, Forever));
            for (int taken = 1; taken <= 20; taken++)
            {
                Thread.Sleep(2);
                stream.ReadExactly(new byte[Chunk]);
                Assert.InRange(source.Position, 0, (taken + 6L) * Chunk);
            }
        }

        Assert.False(source.CanRead);
    }

    [Fact]
    public void Damage_far_into_a_gzip_file_is_named_as_it_is_on_one_thread()
    {
        List<SequenceRecord> reads = RandomReads(1, 3000, 2000);
        byte[] whole = Gzip(TestData.Bytes(Fastq(reads)));
        Assert.Equal(Describe(reads), Describe(Read(Save(whole), TwoThreads)));
        Save(whole[..^5000]);
        Assert.Equal(Assert.Throws<SyncmersException>(() => Read(Input)).Message, Assert.Throws<SyncmersException>(() => Read(Input, TwoThreads)).Message);
    }

    [Fact]
    public void A_file_that_is_opened_ahead_no_longer_needs_its_bytes_on_disk()
    {
        List<SequenceRecord> reads = RandomReads(2, 500, 2000);
        byte[] text = TestData.Bytes(Fastq(reads));
        string path = Input + ".gz";
        try
        {
            foreach (byte[] other in (byte[][])[Bgzf(text), text, Gzip("no reads"u8.ToArray()), [.. Gzip(text), .. new byte[8 << 20]]])
            {
                File.WriteAllBytes(path, other);
                Assert.Null(SequenceFile.TryOpenAhead(path, TwoThreads));
            }

            File.WriteAllBytes(path, Gzip(text));
            using IReadSource source = SequenceFile.TryOpenAhead(path, TwoThreads);
            File.WriteAllBytes(path, []);
            Assert.Equal(Describe(reads), Describe(SequenceFile.Borrow(source, default)));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void The_pipeline_opens_a_few_files_ahead_and_keeps_their_order()
    {
        const int Files = 30;
        int opened = 0, finished = 0, lead = 0;
        List<string> names = [];
        var header = new AlignmentHeader([], []);
        var options = new PipelineOptions { Threads = 12, Emit = alignment => names.Add(alignment.ReadName) };
        using var pipeline = new MappingPipeline(() => (reads, results, _, _) => results.AddRange(reads.Select(read => new ReadAlignment(read, header))), options, default);
        pipeline.Add(Enumerable.Repeat<Func<IReadSource>>(() => throw new InvalidOperationException(), Files), number =>
        {
            lead = Math.Max(lead, Interlocked.Increment(ref opened) - Volatile.Read(ref finished));
            return new OneRead($"r{number}", () =>
            {
                // No file ends before the next three are open.
                Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref opened) >= Math.Min(Files, number + 4), Forever));
                Interlocked.Increment(ref finished);
            });
        });
        pipeline.Finish();
        Assert.Equal(Enumerable.Range(0, Files).Select(number => $"r{number}"), names);
        Assert.Equal(4, lead);
    }

    [Theory]
    [InlineData(10, 1, false)]
    [InlineData(10, 2, true)]
    [InlineData(0.3, 0.1, false)]
    public void Gzip_is_blamed_only_for_most_of_a_run_that_is_long_enough(double run, double wait, bool isBlamed)
    {
        var clock = new ReadClock();
        TimeSpan step = TimeSpan.FromSeconds(wait);
        clock.AddTurn("large", step, default, step);
        clock.AddTurn("large", step, step, 2 * step);
        clock.AddTurn("small", step, default, step);
        Assert.Equal((isBlamed, "large", 3 * step), (clock.IsHeldUpByGzip(TimeSpan.FromSeconds(run)), clock.Slowest.Path, clock.Waiting));
    }

    private sealed class Source(byte[] bytes, bool fails) : MemoryStream(bytes)
    {
        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, 50_000)]) is int read and > 0 ? read : fails ? throw new InvalidDataException("damage") : 0;
    }

    private sealed class OneRead(string name, Action atEnd) : IReadSource
    {
        private bool isGiven;

        public double? Progress => null;

        public IReadOnlyList<string> HeaderLines => [];

        public bool Fill(ReadBatch batch)
        {
            if (isGiven)
            {
                atEnd();
                return false;
            }

            batch.Set([TestData.Record(name, "A")]);
            return isGiven = true;
        }

        public void Dispose()
        {
        }
    }
}
