using Syncmers.Benchmarks.Genome;
using Syncmers.Hardware;
using Syncmers.Mapping;
using Syncmers.Records;

namespace Syncmers.Benchmarks.Cases;

/// <summary>Reads, a small index without repeats, and a mapper for them.</summary>
internal sealed class MappedSample
{
    private readonly SequenceRecord[] reads;
    private readonly ReadMapper mapper;

    public MappedSample(double errorRate, VectorWidth width)
    {
        var source = new BaseSource(4);
        byte[] reference = source.Draw(1_000_000);
        Index = Samples.Index(reference);
        Header = new AlignmentHeader(Index.Contigs, []);
        reads = Samples.Reads(source, reference, Samples.ReadCount, errorRate);
        mapper = new ReadMapper(Index, Header, new MapperOptions { Preset = Samples.Preset, Width = width });
    }

    public SyncmerIndex Index { get; }

    public AlignmentHeader Header { get; }

    public List<ReadAlignment> Alignments { get; } = [];

    public void Map()
    {
        Alignments.Clear();
        mapper.Map(reads, Alignments, detach: false, default);
    }
}
