using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes reads as unmapped BAM records, with their tags and the header lines of their files.</summary>
internal sealed class UnalignedBamWriter : SequenceWriter
{
    private readonly AlignmentHeader header = new([], []);
    private readonly Buffer<byte> tags = new();
    private readonly AlignmentWriter writer;
    private readonly BlockQueue queue;

    public UnalignedBamWriter(string path, WriterOptions options)
    {
        writer = AlignmentWriter.Create(path, header, options with { Format = AlignmentFormat.Bam });
        queue = new BlockQueue(writer.NewBlock, writer.Write, options.Threads);
    }

    public override void Write(SequenceRecord record, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        queue.Current.Add(new ReadAlignment(record.Comment is null ? record : WithCommentAsTags(record), header));
        queue.Advance();
    }

    public override void Commit(CancellationToken cancellation)
    {
        queue.Finish();
        writer.Commit(cancellation);
    }

    public override void Dispose()
    {
        queue.Dispose();
        writer.Dispose();
    }

    /// <summary>BAM has no comment. Its fields that are tags become tags, and any other text goes into CO.</summary>
    private SequenceRecord WithCommentAsTags(SequenceRecord record)
    {
        tags.Clear();
        tags.Add(record.Tags.Span);
        List<string> remarks = [];
        foreach (string field in record.Comment!.Split('\t', StringSplitOptions.RemoveEmptyEntries))
        {
            if (!TryAddTag(field.TrimEnd()))
            {
                remarks.Add(field);
            }
        }

        if (remarks.Count > 0)
        {
            TryAddTag("CO:Z:" + string.Concat(string.Join(' ', remarks).EnumerateRunes().Select(Printable)));
        }

        return new SequenceRecord(record.Name, null, record.Bases, record.Qualities)
        {
            Tags = ReadTags.DropAlignmentTags(tags.Span.ToArray()),
            HeaderLines = record.HeaderLines,
            SourcePath = record.SourcePath,
        };

        // SAM allows only printable ASCII, so other letters are spelled as in a URL.
        static string Printable(Rune letter) =>
            letter.Value is >= ' ' and <= '~' ? letter.ToString() : Uri.EscapeDataString(letter.ToString());
    }

    /// <summary>False if the field is no tag. Of two tags with one name, the first stays.</summary>
    private bool TryAddTag(string field)
    {
        byte[] text = Encoding.UTF8.GetBytes(field);
        int known = tags.Count;
        if (!Ascii.IsValid(text) || !SamTags.TryAppendBinary(text, tags))
        {
            return false;
        }

        tags.Count = SamTags.Find(tags.Span[..known], text).IsEmpty ? tags.Count : known;
        return true;
    }
}
