using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Reusable memory for some reads: a source fills it in turn with other batches, and a worker parses it alone.</summary>
internal sealed class ReadBatch(int targetBases)
{
    private readonly List<SequenceRecord> records = [];
    private readonly Buffer<RawRecord> raw = new();
    private IReadOnlyList<SequenceRecord>? parsed = [];
    private RecordSource? source;
    private byte[] spare = [];
    private int spareUsed;
    private Loan? loan;

    public int TargetBases { get; } = targetBases;

    /// <summary>The records as their file holds them, unless they are borrowed.</summary>
    public byte[] Text { get; private set; } = [];

    public int Count => parsed?.Count ?? raw.Count;

    /// <summary>Working space for the parser of one record.</summary>
    public Buffer<byte> Scratch { get; } = new();

    public SamParser SamParser => field ??= new SamParser();

    /// <summary>The parallel step: checks and normalises the reads. They wrap this batch's memory until it is filled again.</summary>
    public IReadOnlyList<SequenceRecord> Parse()
    {
        if (parsed is null)
        {
            records.Clear();
            Memory<byte> text = loan?.Bytes ?? Text;
            foreach (RawRecord record in raw.Span)
            {
                if (source!.Parse(text.Slice(record.Start, record.Length), record.Number, this) is { } read)
                {
                    records.Add(read);
                }
            }

            parsed = records;
        }

        return parsed;
    }

    /// <summary>Holds records that already exist.</summary>
    public void Set(IReadOnlyList<SequenceRecord> reads) => parsed = reads;

    /// <summary>Empties the batch for records of <paramref name="origin"/>.</summary>
    public void Reset(RecordSource origin)
    {
        raw.Clear();
        loan?.Return();
        (source, parsed, spareUsed, loan) = (origin, null, 0, null);
    }

    /// <summary>Has the records lie in borrowed memory, which is returned at the next <see cref="Reset"/>.</summary>
    public void Borrow(Loan bytes) => loan = bytes;

    public void Add(int start, int length, long number) => raw.Add(new RawRecord(start, length, number));

    /// <summary>Makes <see cref="Text"/> at least so long, keeping its first bytes.</summary>
    public void Reserve(int length, int kept)
    {
        if (Text.Length < length)
        {
            byte[] larger = GC.AllocateUninitializedArray<byte>(length + Math.Min(length / 4, 1 << 20));
            Text.AsSpan(0, kept).CopyTo(larger);
            Text = larger;
        }
    }

    /// <summary>Memory for what cannot stay in <see cref="Text"/>, valid until the next fill.</summary>
    public Memory<byte> Rent(int length)
    {
        if (length > spare.Length - spareUsed)
        {
            // Earlier records keep the old array alive.
            spare = GC.AllocateUninitializedArray<byte>(Math.Max(length, (int)Math.Clamp(2L * spare.Length, Math.Min(Text.Length, 1 << 22), 1 << 26)));
            spareUsed = 0;
        }

        spareUsed += length;
        return spare.AsMemory(spareUsed - length, length);
    }

    public Memory<byte> Keep(ReadOnlySpan<byte> bytes)
    {
        Memory<byte> copy = Rent(bytes.Length);
        bytes.CopyTo(copy.Span);
        return copy;
    }

    private readonly record struct RawRecord(int Start, int Length, long Number);
}
