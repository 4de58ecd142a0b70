using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Holds a file to its header's word that it is sorted by coordinate.</summary>
internal sealed class CoordinateOrder(string path)
{
    private (int Contig, int Position) latest;
    private long count;

    /// <summary>Takes each record of the file in turn. Unmapped ones may stand anywhere.</summary>
    public void Require(in Footprint record)
    {
        count++;
        if ((record.Flag & RecordLayout.Unmapped) != 0)
        {
            return;
        }

        const string Cause = "the header says that the records are sorted by coordinate, and they are not.";
        latest = (record.TargetId, record.Start).CompareTo(latest) >= 0
            ? (record.TargetId, record.Start)
            : throw SyncmersException.Malformed(path, $"record {count}", Cause);
    }
}
