using Syncmers.Chaining;
using Syncmers.Records;

namespace Syncmers.Mapping;

/// <summary>
/// All that the mapper did with a read: its decisions in order, what a dot plot shows, and the records.
/// </summary>
internal sealed record ReadTrace(
    SequenceRecord Read,
    List<TraceEntry> Entries,
    HashSet<Stroke> Hits,
    List<Stroke> Links,
    List<ReadAlignment> Records);

/// <summary>Maps reads one at a time with the ordinary mapper, and keeps a trace of each.</summary>
internal sealed class ReadTracer
{
    private readonly MapTrace trace;
    private readonly ReadMapper mapper;

    public ReadTracer(SyncmerIndex index, MapperOptions options)
    {
        trace = new MapTrace(index.Reference);
        mapper = new ReadMapper(index, new AlignmentHeader(index.Contigs, []), options, crew: null, trace);
    }

    public ReadTrace Trace(SequenceRecord read, CancellationToken cancellation)
    {
        List<ReadAlignment> records = [];
        trace.Start(read);
        mapper.Map([read], records, detach: true, cancellation);
        return new ReadTrace(records[0].Read, trace.Entries, trace.Hits, trace.Links, records);
    }
}
