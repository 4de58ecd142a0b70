using System.Runtime.ExceptionServices;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Reads a file straight into batches and finds where its records end. All else is left to the parallel step.</summary>
internal sealed class RecordSource : IReadSource
{
    private readonly RecognisedFile file;
    private readonly ReadFormat format;
    private readonly ReadOptions options;
    private readonly FilePart? part;
    private readonly ForwardStream content;

    // The share to keep of what is read: the whole, if the stream is already just the shard's part.
    private readonly Shard share;

    // The start of a record that the last batch could not finish.
    private byte[] carried = [];
    private int carriedLength;
    private long records;
    private bool atEnd;
    private Exception? readFailure;
    private StepTime countedInflating;

    /// <param name="file">A file whose header, if it has one, has been read.</param>
    public RecordSource(RecognisedFile file, ReadFormat format, ReadOptions options)
    {
        this.file = file;
        this.format = format;
        this.options = options;
        part = options.Shard.IsWhole ? null : FilePart.TryOpen(file, format, options);
        content = part ?? (ForwardStream)file.Content;
        share = part is null ? options.Shard : default;
    }

    public double? Progress => part is null ? file.Input.Progress : part.Progress;

    public IReadOnlyList<string> HeaderLines => format.HeaderLines;

    public bool Fill(ReadBatch batch)
    {
        batch.Reset(this);
        int target = (int)Math.Clamp((long)batch.TargetBases * format.BytesPerBase, 1, 1 << 26);
        if (!TryBorrow(batch, target))
        {
            Copy(batch, target);
        }

        StepTime inflating = file.Input.Inflating;
        options.Clock?.AddInflating(file.Path, countedInflating, inflating);
        countedInflating = inflating;
        return batch.Count > 0;
    }

    /// <summary>Parses one record of a batch, on any thread.</summary>
    public SequenceRecord? Parse(Memory<byte> record, long number, ReadBatch batch)
    {
        try
        {
            SequenceRecord? read = format.Parse(record, batch);
            read?.SourcePath = file.Path;
            return read;
        }
        catch (InvalidDataException damage)
        {
            throw Malformed(number, record.Span, damage.Message);
        }
    }

    public void Dispose()
    {
        part?.Dispose();
        file.Dispose();
    }

    /// <summary>Leaves the text where it was inflated, since copying it would be most of this serial step.</summary>
    private bool TryBorrow(ReadBatch batch, int target)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        if (content.Lend(carried.AsSpan(0, carriedLength), target) is not { } loan)
        {
            return false;
        }

        batch.Borrow(loan);
        Carry(Split(batch, loan.Bytes.Span));
        if (batch.Count == 0)
        {
            batch.Reset(this);
        }

        return batch.Count > 0;
    }

    private void Copy(ReadBatch batch, int target)
    {
        batch.Reserve(carriedLength + target, 0);
        ReadOnlySpan<byte> rest = carried.AsSpan(0, carriedLength);
        while (batch.Count == 0 && !(atEnd && rest.IsEmpty))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            rest.CopyTo(batch.Text);
            int length = rest.Length;

            // Doubling keeps the cost of measuring a long record again and again linear.
            int wanted = (int)Math.Min((long)length + Math.Max(target, length), format.MaxRecordBytes + 2L);
            batch.Reserve(wanted, length);
            length += ReadFully(batch.Text.AsSpan(length, wanted - length));
            rest = Split(batch, batch.Text.AsSpan(0, length));
        }

        Carry(rest);
    }

    private void Carry(ReadOnlySpan<byte> rest)
    {
        carriedLength = rest.Length;
        if (carried.Length < carriedLength)
        {
            carried = GC.AllocateUninitializedArray<byte>(carriedLength + Math.Min(carriedLength, 1 << 20));
        }

        rest.CopyTo(carried);
    }

    // Damaged compression is reported only after the records before it are counted, so that the error can name one.
    private int ReadFully(Span<byte> buffer)
    {
        int length = 0;
        try
        {
            while (length < buffer.Length && !atEnd && readFailure is null)
            {
                int read = content.Read(buffer[length..]);
                atEnd = read == 0;
                length += read;
            }
        }
        catch (SyncmersException damage)
        {
            readFailure = damage;
        }

        return length;
    }

    /// <summary>Adds the whole records to the batch, and returns the rest.</summary>
    private ReadOnlySpan<byte> Split(ReadBatch batch, ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> rest = text;
        try
        {
            while (!(rest = format.IsText ? Fields.TrimStart(rest) : rest).IsEmpty)
            {
                int size = format.Measure(rest, atEnd);
                if ((size == ReadFormat.Incomplete ? rest.Length : size) > format.MaxRecordBytes)
                {
                    throw InputLimits.Exceeded("the record", format.MaxRecordBytes);
                }

                if (size == ReadFormat.Incomplete)
                {
                    break;
                }

                if (records++ % share.Count == share.Index)
                {
                    batch.Add(text.Length - rest.Length, size, records);
                }

                rest = rest[size..];
            }
        }
        catch (InvalidDataException damage)
        {
            string cause = readFailure is null ? damage.Message : InputFile.CauseOf(readFailure) ?? damage.Message;
            throw Malformed(records + 1, rest, atEnd && part is not null ? cause + FilePart.Advice : cause);
        }

        if (readFailure is not null)
        {
            ExceptionDispatchInfo.Throw(InputFile.CauseOf(readFailure) is { } cause ? Malformed(records + 1, rest, cause) : readFailure);
        }

        return rest;
    }

    private SyncmersException Malformed(long number, ReadOnlySpan<byte> record, string cause)
    {
        string place = ReadFormat.Place(number, format.NameOf(record));
        return SyncmersException.Malformed(file.Path, part is null ? place : $"{place} of shard {options.Shard}", cause);
    }
}
