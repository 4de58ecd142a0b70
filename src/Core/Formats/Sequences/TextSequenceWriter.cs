using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes FASTA or FASTQ, plain or as BGZF, which every gzip reader takes.</summary>
/// <param name="lineWidth">Bases on a line of FASTA, or 0 for all.</param>
internal sealed class TextSequenceWriter(OutputFile file, SequenceFormat format, bool compress, int lineWidth)
    : SequenceWriter
{
    private const int FlushSize = 16 * BgzfEncoder.BlockSize;

    private readonly Buffer<byte> text = new();
    private readonly Buffer<byte> compressed = new();
    private readonly BgzfEncoder? encoder = compress ? new BgzfEncoder() : null;
    private string? checkedSource;

    public override void Write(SequenceRecord record, CancellationToken cancellation)
    {
        if (record.SourcePath is { } source && source != checkedSource)
        {
            OutputFile.RefuseInputs(file.Path, [source]);
            checkedSource = source;
        }

        bool isFastq = format == SequenceFormat.Fastq;
        if (isFastq && record.Qualities.Length != record.Length)
        {
            throw new SyncmersException(
                "NoQualities",
                $"Cannot write '{file.Path}': sequence '{record.Name}' has no qualities, which FASTQ needs. Write "
                    + "FASTA instead.",
                file.Path);
        }

        text.Put(isFastq ? '@' : '>');
        text.Put(record.Name);
        if (record.Comment is { } comment)
        {
            // Other tools look for a comment's tags after a tab.
            text.Put(comment is [_, _, ':', _, ':', ..] ? '\t' : ' ');
            text.Put(comment);
        }
        else
        {
            SamTags.AppendText(record.Tags.Span, text);
        }

        text.Put('\n');
        PutLines(record.Bases.Span, isFastq || lineWidth == 0 ? int.MaxValue : lineWidth, cancellation);
        if (isFastq)
        {
            text.Add("+\n"u8);
            PutLines(record.Qualities.Span, int.MaxValue, cancellation);
        }
    }

    public override void Commit(CancellationToken cancellation)
    {
        Flush();
        file.Stream.Write(compress ? BgzfEncoder.EndOfFile : default);
        file.Commit();
    }

    public override void Dispose() => file.Dispose();

    private void PutLines(ReadOnlySpan<byte> letters, int width, CancellationToken cancellation)
    {
        int column = 0;
        do
        {
            int count = Math.Min(Math.Min(letters.Length, width - column), FlushSize);
            text.Add(letters[..count]);
            letters = letters[count..];
            column = (column + count) % width;
            if (column == 0 || letters.IsEmpty)
            {
                text.Put('\n');
            }

            if (text.Count >= FlushSize)
            {
                cancellation.ThrowIfCancellationRequested();
                Flush();
            }
        }
        while (!letters.IsEmpty);
    }

    private void Flush()
    {
        compressed.Clear();
        encoder?.Compress(text.Span, compressed);
        file.Stream.Write(compress ? compressed.Span : text.Span);
        text.Clear();
    }
}
