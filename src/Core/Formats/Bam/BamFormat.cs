using System.Runtime.InteropServices;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>BAM as a source of reads.</summary>
internal sealed class BamFormat(SamHeader header) : ReadFormat
{
    private const int RecordsToTrust = 4;

    public override IReadOnlyList<string> HeaderLines => header.ReadLines;

    public override bool IsText => false;

    /// <summary>The read of a primary or unmapped record, in the batch's memory; else null.</summary>
    public static SequenceRecord? ReadOf(BamRecord record, SamHeader header, ReadBatch batch)
    {
        if (record.Has(RecordLayout.Secondary | RecordLayout.Supplementary))
        {
            return null;
        }

        return record.Layout.BaseCount == 0 && record.Totals.ReadLength > 0
            ? throw new InvalidDataException("the primary record does not store the read's bases.")
            : record.ToRead(batch.Rent(record.ReadSize), batch.Scratch, header.ReadLines, needsBases: true);
    }

    public override int Measure(ReadOnlySpan<byte> data, bool atEnd) =>
        data.Length >= sizeof(int) && BamRecord.SizeOf(data) is int size && size <= data.Length ? size
        : atEnd ? throw new InvalidDataException("the record is cut off.")
        : Incomplete;

    public override SequenceRecord? Parse(Memory<byte> record, ReadBatch batch) => ReadOf(new BamRecord(record.Span, header.Contigs.Count), header, batch);

    public override ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record) => BamRecord.NameOf(record);

    // Nothing marks a record's start, but chance does not make several sound records that follow each other.
    public override bool StartsRecord(LookaheadStream content)
    {
        for (int i = 0, at = 0; i < RecordsToTrust && at < InputLimits.RecordBytes; i++)
        {
            ReadOnlySpan<byte> data = content.Peek(at + BamRecord.FixedSize + byte.MaxValue);
            if (data.Length < at + BamRecord.FixedSize)
            {
                return i > 0 && data.Length == at;
            }

            RecordLayout layout = MemoryMarshal.Read<RecordLayout>(data[at..]);
            ReadOnlySpan<byte> name = BamRecord.NameOf(data[at..]);
            if (BamRecord.FaultOf(layout, header.Contigs.Count) is not null || !BamRecord.IsName(name) || data[(at + BamRecord.FixedSize + name.Length)..] is not [0, ..])
            {
                return false;
            }

            at += layout.Size;
        }

        return true;
    }
}
