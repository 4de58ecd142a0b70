using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// How one format's records are found and parsed. An instance serves all threads at once. Damage throws
/// <see cref="InvalidDataException"/> with the cause, and the caller adds the file and the record.
/// </summary>
internal abstract class ReadFormat
{
    /// <summary>What <see cref="Measure"/> returns when the data ends before the record is known to.</summary>
    public const int Incomplete = -1;

    public virtual IReadOnlyList<string> HeaderLines => [];

    public virtual int BytesPerBase => 2;

    public virtual int MaxRecordBytes => InputLimits.RecordBytes;

    /// <summary>Whether blanks and line ends may stand between records.</summary>
    public virtual bool IsText => true;

    /// <summary>The length of the record that the data starts with. At the end of the input it is never incomplete.</summary>
    public abstract int Measure(ReadOnlySpan<byte> data, bool atEnd);

    /// <summary>The read in a measured record, or null if the record only repeats one. The record may be overwritten.</summary>
    public abstract SequenceRecord? Parse(Memory<byte> record, ReadBatch batch);

    /// <summary>The name in a record that may be damaged or cut off, for errors.</summary>
    public abstract ReadOnlySpan<byte> NameOf(ReadOnlySpan<byte> record);

    /// <summary>Whether a record seems to start here, in the middle of a file (in text, at the start of a line). Nothing is consumed.</summary>
    public abstract bool StartsRecord(LookaheadStream content);

    /// <summary>Names a record in an error.</summary>
    public static string Place(long number, ReadOnlySpan<byte> name, string unit = "record") =>
        name.IsEmpty ? $"{unit} {number}" : $"{unit} {number} ({Fields.Show(name)})";
}
