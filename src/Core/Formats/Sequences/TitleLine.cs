using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The first line of a FASTA or FASTQ record: a mark, a name, and after a blank a comment.</summary>
internal readonly ref struct TitleLine
{
    /// <param name="record">The record from its mark on.</param>
    public TitleLine(ReadOnlySpan<byte> record)
    {
        int end = record.IndexOf((byte)'\n');
        Length = end < 0 ? record.Length : end + 1;
        Text = Fields.TrimStart(Fields.TrimEnd(record[Math.Min(1, Length)..Length]));
        int blank = Text.IndexOfAny((byte)' ', (byte)'\t');
        Name = blank < 0 ? Text : Text[..blank];
    }

    /// <summary>The bytes of the line, with its mark and its end.</summary>
    public int Length { get; }

    public ReadOnlySpan<byte> Text { get; }

    public ReadOnlySpan<byte> Name { get; }

    public string CheckedName()
    {
        if (Length > InputLimits.TitleBytes)
        {
            throw InputLimits.Exceeded("the title line", InputLimits.TitleBytes);
        }

        // After a lone CR, whole records would otherwise pass for a comment.
        return Text.IndexOfAny((byte)'\r', (byte)0) < 0
            ? Fields.Name(Name)
            : throw new InvalidDataException("the title line holds a NUL or a lone carriage return; the file is damaged or mixes kinds of line end.");
    }

    [MethodImpl(Jit.Hot)]
    public SequenceRecord ToRecord(ReadOnlyMemory<byte> bases, ReadOnlyMemory<byte> qualities, bool copyComments, ReadBatch batch)
    {
        ReadOnlySpan<byte> comment = Fields.TrimStart(Text[Name.Length..]);
        return new SequenceRecord(CheckedName(), comment.IsEmpty ? null : Fields.FreeText(comment), bases, qualities)
        {
            Tags = copyComments ? ReadTags.FromComment(comment, batch) : default,
        };
    }
}
