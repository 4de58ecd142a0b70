using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Streams a reference into a sink, and refuses one that is empty or uses a name twice.</summary>
internal sealed class ContigReader(string path, IContigSink sink)
{
    private const int Piece = 1 << 16;

    private readonly Dictionary<string, int> numbers = [];
    private string place = "record 1";
    private bool hasBases;

    public void ReadFasta(LookaheadStream content, CancellationToken cancellation)
    {
        byte[] bases = GC.AllocateUninitializedArray<byte>(Piece);
        try
        {
            while (!content.Peek(1).IsEmpty)
            {
                place = ReadFormat.Place(numbers.Count + 1, default);
                var title = new TitleLine(content.PeekLine(InputLimits.TitleBytes + 1));
                Begin(title.CheckedName());
                content.Skip(title.Length);
                ReadBases(content, bases, cancellation);
                sink.End();
            }
        }
        catch (Exception problem) when (InputFile.CauseOf(problem) is { } cause)
        {
            throw SyncmersException.Malformed(path, place, cause);
        }
    }

    public void ReadRecords(IEnumerable<SequenceRecord> records)
    {
        foreach (SequenceRecord record in records)
        {
            Begin(record.Name);
            for (int start = 0; start < record.Length; start += Piece)
            {
                Append(record.Bases.Span.Slice(start, Math.Min(Piece, record.Length - start)));
            }

            sink.End();
        }
    }

    public void Finish()
    {
        if (!hasBases)
        {
            throw SyncmersException.Malformed(path, "at its end", "the reference is empty: it holds no bases.");
        }
    }

    private void Begin(string name)
    {
        int number = numbers.Count + 1;
        place = ReadFormat.Place(number, Encoding.UTF8.GetBytes(name));
        if (!numbers.TryAdd(name, number))
        {
            throw SyncmersException.Malformed(path, place, $"the contig name is a duplicate: record {numbers[name]} has it too.");
        }

        sink.Begin(name, place);
    }

    private void Append(ReadOnlySpan<byte> bases)
    {
        if (!bases.IsEmpty)
        {
            hasBases = true;
            sink.Append(bases);
        }
    }

    private void ReadBases(LookaheadStream content, byte[] bases, CancellationToken cancellation)
    {
        long length = 0;
        bool atLineStart = true;
        while (content.PeekSome() is { IsEmpty: false } text)
        {
            cancellation.ThrowIfCancellationRequested();
            text = text[..Math.Min(text.Length, Piece)];
            int taken = Bases.Normalise(text, bases, out int written, Machine.BestWidth);
            Append(bases.AsSpan(0, written));
            length += written;
            atLineStart = taken == 0 ? atLineStart : text[taken - 1] == '\n';
            if (taken < text.Length && !(atLineStart && text[taken] == '>'))
            {
                throw Bases.NotABase(text[taken], length);
            }

            content.Skip(taken);
            if (taken < text.Length)
            {
                return;
            }
        }
    }
}
