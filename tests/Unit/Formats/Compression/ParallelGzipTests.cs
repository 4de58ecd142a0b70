using System.Globalization;
using Syncmers.Formats;

namespace Syncmers.Tests.Formats;

/// <summary>
/// The oracle is System.IO.Compression, through <see cref="GzipReader"/>. Pieces are tiny here, so that files are
/// small.
/// </summary>
public class ParallelGzipTests
{
    private static readonly TimeSpan Forever = TimeSpan.FromSeconds(60);

    // Raise it to fuzz.
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("SYNCMERS_FUZZ_ROUNDS") ?? "100", CultureInfo.InvariantCulture);

    [Fact]
    public void Every_form_of_gzip_gives_the_same_text_and_damage_is_refused_alike()
    {
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            byte[] file = GzipSamples.File(random, random.Next(3) == 0 ? 300_000 : 20_000);
            Assert.True(AgreesWithOracle(file, random, seed));
            for (int trial = 0; trial < 6; trial++)
            {
                refused += AgreesWithOracle(GzipSamples.Damage(random, file), random, seed) ? 0 : 1;
            }
        }

        Assert.InRange(refused, 4 * Rounds, 6 * Rounds);
    }

    [Fact]
    public void A_cut_at_any_byte_gives_the_text_before_it()
    {
        var random = new Random(1);
        byte[] text = GzipSamples.Fastq(random, 3000);
        byte[] file = Member(text, blockText: 1000);
        for (int length = 2; length < file.Length; length++)
        {
            (byte[] ours, string? error) = ReadAll(Open(file[..length], Guessing(500)));
            Assert.Equal(GzipReader.CutOff, error);
            Assert.Equal(text[..ours.Length], ours);
            Assert.InRange(
                ours.Length, ReadAll(new GzipReader(new MemoryStream(file, 0, length))).Text.Length, text.Length);
        }
    }

    [Fact]
    public void Nearly_all_of_a_file_of_reads_comes_from_guesses()
    {
        byte[] text = GzipSamples.Fastq(new Random(2), 4_000_000);
        ParallelGzipReader reader = Open(Member(text, blockText: 7000), Guessing(20_000));
        Assert.True(ReadAll(reader).Text.AsSpan().SequenceEqual(text));
        Assert.InRange(reader.Queue.ConfirmedGuesses, 90, 110);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(8, true)]
    public void Guessing_starts_when_the_reader_waits_and_has_threads_to_spare(int threads, bool guesses)
    {
        byte[] file = Member(GzipSamples.Fastq(new Random(3), 400_000), blockText: 3000);
        int ReadSlowly(long offset, Span<byte> buffer)
        {
            Thread.Sleep(2);
            return Reading(file)(offset, buffer);
        }

        var queue = new PieceQueue(ReadSlowly, file.Length, InflatingPlan.For(threads) with { PieceText = 10_000 });
        using var reader = new ParallelGzipReader(queue);
        reader.CopyTo(Stream.Null);
        Assert.Equal(guesses, queue.ConfirmedGuesses > 0);
    }

    [Fact]
    public void A_match_may_not_reach_into_the_member_before()
    {
        byte[] earlier = GzipSamples.Fastq(new Random(4), 20_000);
        byte[] opening = GzipSamples.Fastq(new Random(5), 4000);
        byte[] repeat = [.. GzipSamples.Fastq(new Random(6), 3000), .. earlier[^3000..]];
        byte[] file =
        [
            .. Member(earlier, blockText: 2000), .. GzipSamples.PlainHeader,
            .. GzipSamples.Deflate([opening], new())[0],
            .. GzipSamples.Deflate([earlier, opening, repeat], new()).Skip(2).SelectMany(part => part),
            .. GzipSamples.Trailer([.. opening, .. repeat]),
        ];
        Assert.All([new InflatingPlan(0), Guessing(1500), Guessing(2000), Guessing(3000)], plan =>
            Assert.Equal(GzipReader.Damaged, ReadAll(Open(file, plan)).Error));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void It_runs_ahead_unasked_and_no_further_than_it_may(int helpers)
    {
        byte[] member = Member(GzipSamples.Fastq(new Random(7), 1_000_000), blockText: 20_000);
        byte[] file = [.. Enumerable.Repeat(member, 40).SelectMany(bytes => bytes)];
        long reached = 0;
        int Read(long offset, Span<byte> buffer)
        {
            lock (file)
            {
                reached = Math.Max(reached, offset);
            }

            return Reading(file)(offset, buffer);
        }

        var plan = new InflatingPlan(helpers) { FewestHelpers = helpers, PieceText = 250_000 };
        using var reader = new ParallelGzipReader(new PieceQueue(Read, file.Length, plan));
        reader.ReadExactly(new byte[300_000]);
        Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref reached) >= member.Length, Forever));
        for (int taken = 1; taken < 10; taken++)
        {
            reader.ReadExactly(new byte[1_000_000]);
            Thread.Sleep(10);
            Assert.InRange(Volatile.Read(ref reached), 0, (taken + 3 + helpers) * member.Length);
        }
    }

    [Fact]
    public void A_failure_of_the_disk_comes_out_as_it_is()
    {
        byte[] file = Member(GzipSamples.Fastq(new Random(8), 900_000), blockText: 5000);
        ReadAt failing = (offset, buffer) =>
            offset > 100_000 ? throw new IOException("disk") : Reading(file)(offset, buffer);
        using var reader = new ParallelGzipReader(new PieceQueue(failing, file.Length, Guessing(20_000)));
        Assert.Equal("disk", Assert.Throws<IOException>(() => reader.CopyTo(Stream.Null)).Message);
    }

    /// <summary>Whether the file is whole.</summary>
    private static bool AgreesWithOracle(byte[] file, Random random, int seed)
    {
        (byte[] expected, string? cause) = ReadAll(new GzipReader(new MemoryStream(file)));
        (byte[] alone, string? error) = ReadAll(Open(file, new InflatingPlan(0)));
        (byte[] guessed, string? guessedError) = ReadAll(Open(file, Guessing(random.Next(300, 30_000))));
        Assert.True(
            cause is null == error is null && error == guessedError,
            $"Seed {seed}: '{cause}', '{error}' and '{guessedError}'.");
        Assert.True(alone.AsSpan().SequenceEqual(guessed), $"Seed {seed}: guessing changes the text.");

        // The oracle may drop the last text before damage.
        Assert.True(
            cause is null ? alone.AsSpan().SequenceEqual(expected) : alone.AsSpan().StartsWith(expected),
            $"Seed {seed}: the text differs.");
        return cause is null;
    }

    private static byte[] Member(byte[] text, int blockText) =>
        [.. GzipSamples.PlainHeader, .. GzipSamples.Deflate(text.Chunk(blockText), new()).SelectMany(part => part),
            .. GzipSamples.Trailer(text)];

    private static InflatingPlan Guessing(int pieceText) => new(4) { FewestHelpers = 4, PieceText = pieceText };

    private static ParallelGzipReader Open(byte[] file, InflatingPlan plan) =>
        new(new PieceQueue(Reading(file), file.Length, plan));

    private static ReadAt Reading(byte[] file) =>
        (offset, buffer) => new MemoryStream(file) { Position = offset }.Read(buffer);

    private static (byte[] Text, string? Error) ReadAll(Stream reader)
    {
        using (reader)
        {
            var text = new MemoryStream();
            try
            {
                reader.CopyTo(text, 7001);
                return (text.ToArray(), null);
            }
            catch (InvalidDataException damage)
            {
                return (text.ToArray(), damage.Message);
            }
        }
    }
}
