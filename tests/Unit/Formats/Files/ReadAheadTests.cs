using Syncmers.Formats;
using Syncmers.Pipeline;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class ReadAheadTests : InputScratch
{
    private static readonly TimeSpan Forever = TimeSpan.FromSeconds(60);
    private static readonly ReadOptions TwoThreads = new() { Threads = 2 };

    [Fact]
    public void Damage_far_into_a_gzip_file_is_named_as_it_is_on_one_thread()
    {
        List<SequenceRecord> reads = RandomReads(1, 3000, 2000);
        byte[] whole = Gzip(TestData.Bytes(Fastq(reads)));
        Assert.Equal(Describe(reads), Describe(Read(Save(whole), TwoThreads)));
        Save(whole[..^5000]);
        Assert.Equal(Assert.Throws<SyncmersException>(() => Read(Input)).Message, Assert.Throws<SyncmersException>(() => Read(Input, TwoThreads)).Message);
    }

    [Theory]
    [InlineData(2, 3000, 50_000)]
    [InlineData(16, 3000, 50_000)]
    [InlineData(16, 150_000, 50_000)]
    public void Batches_borrow_inflated_text_and_keep_it_while_later_ones_are_filled(
        int threads, int longest, int batchBases)
    {
        List<SequenceRecord> reads = RandomReads(3, 6_000_000 / longest, longest);
        Save(Gzip(TestData.Bytes(Fastq(reads, width: 700))));
        using IReadSource source = SequenceFile.Open(Input, new ReadOptions { Threads = threads });
        var batches = new Queue<ReadBatch>(Enumerable.Range(0, 40).Select(_ => new ReadBatch(batchBases)));
        List<string> found = [];
        int borrowed = 0;
        for (bool isFilled = true; isFilled || batches.Any(batch => batch.Count > 0);)
        {
            ReadBatch oldest = batches.Dequeue();
            found.AddRange(Describe(oldest.Parse()));
            borrowed += oldest.Parse().Count(read => read.Length > 0 && !read.Qualities.Span.Overlaps(oldest.Text));
            isFilled = source.Fill(oldest);
            batches.Enqueue(oldest);
        }

        Assert.Equal(Describe(reads), found);
        Assert.InRange(borrowed, reads.Count / 10, reads.Count);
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
