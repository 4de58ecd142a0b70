using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>SAM as a source of reads. Their placements are dropped, so the header need not list the contigs.</summary>
internal sealed class SamFormat(SamHeader header) : ReadFormat
{
    public override IReadOnlyList<string> HeaderLines => header.ReadLines;

    public override int Measure(ReadOnlySpan<byte> data, bool atEnd) =>
        data.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : atEnd ? data.Length : Incomplete;

    public override SequenceRecord? Parse(Memory<byte> record, ReadBatch batch) =>
        BamFormat.ReadOf(new BamRecord(batch.SamParser.Parse(record.Span, null), contigCount: 1), header, batch);

    public override ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record) => new Fields(record).Next();

    public override bool StartsRecord(LookaheadStream content) => content.Peek(1) is [not (byte)'@' and byte first] && !Fields.IsBlank(first);
}
