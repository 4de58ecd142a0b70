using System.IO.Compression;
using System.Text;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests;

/// <summary>For tests of the readers: a temporary input file, and ways to fill and read it.</summary>
public abstract class InputScratch : IDisposable
{
    protected string Input { get; } = Path.Join(Path.GetTempPath(), $"syncmers-{Guid.NewGuid():N}");

    public void Dispose()
    {
        File.Delete(Input);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Gzip(byte[] data)
    {
        var output = new MemoryStream();
        using (var gzip = new GZipStream(output, CompressionLevel.Optimal))
        {
            gzip.Write(data);
        }

        return output.ToArray();
    }

    protected static byte[] Bgzf(byte[] data, int blockSize = 0xFF00)
    {
        var output = new Buffer<byte>();
        var encoder = new BgzfEncoder();
        foreach (byte[] block in data.Chunk(blockSize))
        {
            encoder.Compress(block, output);
        }

        return [.. output.Span, .. BgzfEncoder.EndOfFile];
    }

    /// <summary>Qualities that often start with '@' or '+', and lengths from 0 up.</summary>
    protected static List<SequenceRecord> RandomReads(int seed, int count, int longest)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            int length = random.Next(10) == 0 ? 0 : random.Next(longest);
            return new SequenceRecord($"r{i}", TestData.RandomBases(random, length), new string(random.GetItems<char>("@@++>!~ACI", length)), i % 2 == 0 ? null : "a >note");
        })];
    }

    protected static string Fastq(IEnumerable<SequenceRecord> reads, int width = int.MaxValue) =>
        string.Concat(reads.Select(read => $"@{Title(read)}\n{Wrap(read.Sequence, width)}\n+\n{Wrap(read.Quality ?? "", width)}\n"));

    protected static string Fasta(IEnumerable<SequenceRecord> reads, int width = 60) =>
        string.Concat(reads.Select(read => $">{Title(read)}\n{Wrap(read.Sequence, width)}\n"));

    protected static string Sam(IEnumerable<SequenceRecord> reads) => "@HD\tVN:1.6\n@RG\tID:g\n" + string.Concat(
        reads.Select(read => $"{read.Name}\t4\t*\t0\t0\t*\t*\t0\t0\t{(read.Length == 0 ? "*" : read.Sequence)}\t{read.Quality ?? "*"}\tRG:Z:g\n"));

    /// <summary>The content of a BAM file before compression, as samtools encodes it.</summary>
    protected static byte[] Bam(string sam)
    {
        using var samtools = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("samtools", "view --no-PG -u -") { RedirectStandardInput = true, RedirectStandardOutput = true });
        Task feeding = Task.Run(() =>
        {
            samtools.StandardInput.Write(sam);
            samtools.StandardInput.Close();
        });
        var bam = new MemoryStream();
        new GZipStream(samtools.StandardOutput.BaseStream, CompressionMode.Decompress).CopyTo(bam);
        feeding.Wait();
        samtools.WaitForExit();
        Assert.Equal(0, samtools.ExitCode);
        return bam.ToArray();
    }

    protected static List<string> Describe(IEnumerable<SequenceRecord> reads) => [.. reads.Select(read => $"{read.Name} {read.Sequence} {read.Quality}")];

    protected static string TagsOf(SequenceRecord read)
    {
        var text = new Buffer<byte>();
        SamTags.AppendText(read.Tags.Span, text);
        return Encoding.UTF8.GetString(text.Span).TrimStart('\t');
    }

    protected string Save(string text) => Save(Encoding.UTF8.GetBytes(text));

    protected string Save(byte[] bytes)
    {
        File.Delete(Input);
        File.WriteAllBytes(Input, bytes);
        return Input;
    }

    private protected static List<SequenceRecord> Read(string path, ReadOptions? options = null, int batchBases = 1000)
    {
        using IReadSource source = SequenceFile.Open(path, options ?? new ReadOptions());
        var batch = new ReadBatch(batchBases);
        List<SequenceRecord> reads = [];
        while (source.Fill(batch))
        {
            reads.AddRange(batch.Parse().Select(read => read.Detach()));
        }

        return reads;
    }

    protected void AssertRefused(Action read, params string[] phrases)
    {
        SyncmersException error = Assert.Throws<SyncmersException>(read);
        Assert.Equal("MalformedInput", error.ErrorId);
        Assert.All([Input, .. phrases], phrase => Assert.Contains(phrase, error.Message, StringComparison.Ordinal));
    }

    private static string Title(SequenceRecord read) => $"{read.Name} {read.Comment}".TrimEnd();

    private static string Wrap(string text, int width) => text.Length <= width ? text : string.Join('\n', text.Chunk(width).Select(line => new string(line)));
}
