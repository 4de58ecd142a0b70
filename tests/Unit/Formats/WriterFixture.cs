using System.Diagnostics;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

/// <summary>A scratch folder, hand-made alignments, and samtools as the judge of what is written.</summary>
public abstract class WriterFixture : IDisposable
{
    private protected static readonly AlignmentHeader TwoContigs =
        new([new Contig("one", 3_000_000), new Contig("ring", 50_000, isCircular: true)], [ProgramLine.Create("open k=15 s=10", "map-ont")]);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("syncmers-");

    protected string[] Files => [.. folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string[] Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> complaints = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal("", complaints.Result);
        Assert.Equal(0, process.ExitCode);
        return output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    protected static string[] View(params string[] arguments) => Run("samtools", ["view", "--no-PG", .. arguments]);

    private protected static SequenceRecord Read(string name, string bases, string qualities = "", string[] tags = null, string[] lines = null)
    {
        var binary = new Buffer<byte>();
        Assert.All(tags ?? [], tag => Assert.True(SamTags.TryAppendBinary(TestData.Bytes(tag), binary)));
        return new(name, null, TestData.Bytes(bases), TestData.Bytes(qualities)) { Tags = binary.Span.ToArray(), HeaderLines = lines ?? [] };
    }

    private protected static ReadAlignment Place(
        SequenceRecord read, int readStart, int targetStart, uint[] operations, bool reverse = false, AlignmentKind kind = AlignmentKind.Primary, int target = 0, AlignmentHeader header = null) =>
        new(read, header ?? TwoContigs)
        {
            Kind = kind,
            TargetId = target,
            IsReverse = reverse,
            ReadStart = readStart,
            ReadEnd = readStart + operations.Sum(Cigar.ReadSpan),
            TargetStart = targetStart,
            TargetEnd = targetStart + operations.Sum(Cigar.TargetSpan),
            Operations = operations,
            MappingQuality = 60,
            EditDistance = 1,
            Score = 300,
            Divergence = 0.12345f,
            MatchCount = 3,
            BlockLength = 4,
        };

    private protected static uint[] Matches(int length) => [Cigar.Pack(Cigar.Match, length)];

    /// <summary>Reads of every kind and many lengths, with tied positions and with deletions that cross the index's bins.</summary>
    private protected static List<ReadAlignment> RandomAlignments(int seed, int count, AlignmentHeader header)
    {
        var random = new Random(seed);
        List<ReadAlignment> alignments = [];
        for (int i = 0; i < count; i++)
        {
            uint[] operations = [.. Enumerable.Range(0, 1 + (2 * random.Next(200))).Select(step =>
                Cigar.Pack(step % 2 == 0 ? Cigar.Match : (uint)random.Next(1, 3), 1 + random.Next(random.Next(100) == 0 ? 400 : 12)))];
            operations = random.Next(20) == 0 ? [.. operations, Cigar.Pack(Cigar.Deletion, 20_000), .. Matches(5)] : operations;
            int clip = random.Next(3) * 17;
            int length = operations.Sum(Cigar.ReadSpan) + clip + random.Next(3);
            SequenceRecord read = Read($"r{random.Next(count)}", TestData.RandomBases(random, length), i % 5 == 0 ? "" : new string(random.GetItems<char>("!#5I~", length)));
            int target = random.Next(header.Contigs.Count);
            int start = random.Next(4) == 0 ? 100 : random.Next(header.Contigs[target].Length - operations.Sum(Cigar.TargetSpan));
            var kind = (AlignmentKind)random.Next(4);
            alignments.Add(kind == AlignmentKind.Unmapped ? new(read, header) : Place(read, clip, start, operations, random.Next(2) == 0, kind, target, header));
        }

        return alignments;
    }

    protected string PathOf(string name) => Path.Join(folder.FullName, name);

    private protected string Write(string name, IEnumerable<ReadAlignment> alignments, WriterOptions options = null, int perBlock = 40)
    {
        using var writer = AlignmentWriter.Create(PathOf(name), new AlignmentHeader([], []), options ?? new());
        AlignmentBlock block = writer.NewBlock();
        foreach (ReadAlignment[] some in alignments.Chunk(perBlock))
        {
            block.Clear();
            Array.ForEach(some, block.Add);
            block.Seal();
            writer.Write(block);
        }

        writer.Commit(CancellationToken.None);
        return writer.Path;
    }

    private protected string[] SamRecords(params ReadAlignment[] alignments) => [.. File.ReadLines(Write("records.sam", alignments)).Where(line => line[0] != '@')];
}
