using System.IO.Compression;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Mapping;
using Syncmers.Pipeline;
using Syncmers.Records;
using Syncmers.Selection;

namespace Syncmers.Benchmarks.Stages;

/// <summary>
/// Times each stage of mapping on one thread. Stages that repeat another's look-ups get a pass of their own
/// over the reads, or they would find the index in cache.
/// </summary>
internal sealed class StageTimer(SyncmerIndex index, MapperOptions options, string folder, int maxBatches)
{
    private const int WarmUpBatches = 40;

    private readonly StageTimes times = new();
    private readonly ReadBatch batch = new(new PipelineOptions().BatchBases);
    private readonly string plain = Path.Combine(folder, "reads");

    public static StageTimes Run(string referencePath, string readPath, Preset preset)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("syncmers-stages-");
        try
        {
            WriteCopies(readPath, Path.Combine(folder.FullName, "reads"));
            using var builder = new ReferenceBuilder();
            builder.AddFile(referencePath, sink => SequenceFile.ReadContigs(referencePath, sink, default));
            PackedReference reference = builder.Finish();
            using SyncmerIndex index = SyncmerIndex.Build(reference, new IndexOptions(preset.SchemeFor(reference.TotalLength), preset.Name));
            var options = new MapperOptions { Preset = preset };
            return new StageTimer(index, options, folder.FullName, WarmUpBatches).Measure().Bases == 0
                ? throw new SyncmersException("NoReads", $"'{readPath}' holds no bases.", readPath)
                : new StageTimer(index, options, folder.FullName, int.MaxValue).Measure();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The same reads as plain text, gzip and BGZF.</summary>
    private static void WriteCopies(string readPath, string plainPath)
    {
        using Stream input = InputFile.Open(readPath, 1);
        using FileStream text = File.Create(plainPath), blocks = File.Create(plainPath + ".bgz");
        using var gzip = new GZipStream(File.Create(plainPath + ".gz"), CompressionLevel.Optimal);
        var encoder = new BgzfEncoder();
        var compressed = new Buffer<byte>();
        byte[] chunk = new byte[16 * BgzfEncoder.BlockSize];
        for (int count; (count = input.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false)) > 0;)
        {
            text.Write(chunk, 0, count);
            gzip.Write(chunk, 0, count);
            compressed.Clear();
            encoder.Compress(chunk.AsSpan(0, count), compressed);
            blocks.Write(compressed.Span);
        }

        blocks.Write(BgzfEncoder.EndOfFile);
    }

    private StageTimes Measure()
    {
        TimeFill(plain, times.FillPlain);
        TimeFill(plain + ".gz", times.FillGzip);
        TimeFill(plain + ".bgz", times.FillBgzf);
        TimeSeeds();
        TimeChains();
        TimeMapping();
        times.Parse.Bytes = times.FillPlain.Bytes;
        times.Select.Bytes = times.LookUp.Bytes = times.Find.Bytes = times.Bases;
        return times;
    }

    private IEnumerable<ReadBatch> Batches(string path)
    {
        using IReadSource source = SequenceFile.Open(path, new ReadOptions());
        for (int n = 0; n < maxBatches && source.Fill(batch); n++)
        {
            yield return batch;
        }
    }

    private void TimeFill(string path, Stage stage)
    {
        stage.Bytes = new FileInfo(plain).Length;
        stage.Clock.Start();
        _ = Batches(path).Count();
        stage.Clock.Stop();
    }

    private unsafe void TimeSeeds()
    {
        SeedSelector selector = index.CreateSelector(options.Width);
        var seeds = new Buffer<SeedSite>();
        var hits = new Buffer<SeedHits>();
        foreach (ReadBatch filled in Batches(plain))
        {
            times.Parse.Clock.Start();
            IReadOnlyList<SequenceRecord> reads = filled.Parse();
            times.Parse.Clock.Stop();
            foreach (SequenceRecord read in reads)
            {
                times.Bases += read.Length;
                times.Select.Clock.Start();
                selector.Select(read.Bases.Span, seeds);
                times.Select.Clock.Stop();
                hits.Reset(seeds.Count);
                times.LookUp.Clock.Start();
                index.Seeds.Find(seeds.Span, hits.Span);
                times.LookUp.Clock.Stop();
            }
        }
    }

    private void TimeChains()
    {
        var finder = new ChainFinder(index, options);
        foreach (SequenceRecord read in Batches(plain).SelectMany(filled => filled.Parse()))
        {
            times.Find.Clock.Start();
            finder.Find(read, new(0, read.Length), default);
            times.Find.Clock.Stop();
        }
    }

    private void TimeMapping()
    {
        var header = new AlignmentHeader(index.Contigs, []);
        var mapper = new ReadMapper(index, header, options);
        List<ReadAlignment> results = [];
        using AlignmentWriter sam = AlignmentWriter.Create(Path.Combine(folder, "out.sam"), header, new WriterOptions { Threads = 1 });
        using AlignmentWriter bam = AlignmentWriter.Create(Path.Combine(folder, "out.bam"), header, new WriterOptions { Threads = 1 });
        AlignmentBlock samBlock = sam.NewBlock(), bamBlock = bam.NewBlock();
        foreach (ReadBatch filled in Batches(plain))
        {
            IReadOnlyList<SequenceRecord> reads = filled.Parse();
            results.Clear();
            times.Map.Clock.Start();
            mapper.Map(reads, results, detach: false, default);
            times.Map.Clock.Stop();
            TimeOutput(results, samBlock, sam, times.EncodeSam, times.WriteSam);
            TimeOutput(results, bamBlock, bam, times.EncodeBam, times.WriteBam);
        }
    }

    private static void TimeOutput(List<ReadAlignment> results, AlignmentBlock block, AlignmentWriter writer, Stage encode, Stage write)
    {
        encode.Clock.Start();
        block.Clear();
        results.ForEach(block.Add);
        block.Seal();
        encode.Clock.Stop();
        write.Bytes = encode.Bytes += block.Bytes.Length;
        write.Clock.Start();
        writer.Write(block);
        write.Clock.Stop();
    }
}
