using BenchmarkDotNet.Attributes;
using Syncmers.Formats;
using Syncmers.Hardware;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Alignments to a file's bytes, BAM's compression included. Times are for a base of a read. The encoders take no vector width.</summary>
public class EncodingCases
{
    private MappedSample sample = null!;
    private AlignmentWriter writer = null!;
    private AlignmentBlock block = null!;

    [Params(AlignmentFormat.Sam, AlignmentFormat.Bam, AlignmentFormat.Paf)]
    public AlignmentFormat Format { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        sample = new MappedSample(0.04, Machine.BestWidth);
        sample.Map();

        // The writer only hands out the block. It is never committed, so it leaves no file.
        writer = AlignmentWriter.Create(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName()), sample.Header, new WriterOptions { Format = Format });
        block = writer.NewBlock();
    }

    [GlobalCleanup]
    public void Cleanup()
    {
        writer.Dispose();
        sample.Index.Dispose();
    }

    [Benchmark(OperationsPerInvoke = Samples.BaseCount)]
    public void EncodeRecords()
    {
        block.Clear();
        sample.Alignments.ForEach(block.Add);
        block.Seal();
    }
}
