using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>A run of records that one thread encodes and compresses, for the writer to take as a whole.</summary>
/// <param name="format">The encoding of the records. Those that are still to be sorted are BAM or BED.</param>
/// <param name="compress">Whether <see cref="Seal"/> compresses them.</param>
internal sealed unsafe class AlignmentBlock(OutputHeader header, AlignmentFormat format, bool compress, WriterOptions options)
{
    private readonly RecordEncoder encoder = new(header);
    private readonly BgzfEncoder? bgzf = compress ? new() : null;
    private readonly Buffer<byte> scratch = new();
    private readonly Buffer<byte> compressed = new();
    private readonly List<nint> deferred = [];
    private int deferredBytes;
    private IReadOnlyList<string>? lastReadLines;

    /// <summary>Takes the records when the block is sealed, if they are to be sorted.</summary>
    public RecordSorter? Sorter { get; init; }

    /// <summary>The bytes of its records so far, with those that are still to be encoded.</summary>
    public int Size => Records.Count + deferredBytes;

    public int DeferredCount => deferred.Count;

    /// <summary>The encoded records.</summary>
    public Buffer<byte> Records { get; } = new();

    /// <summary>What goes to the file, once the block is sealed.</summary>
    public ReadOnlySpan<byte> Bytes => compress ? compressed.Span : Records.Span;

    /// <summary>The headers that the records came with.</summary>
    public List<AlignmentHeader> Sources { get; } = [];

    /// <summary>The header lines that their reads came with.</summary>
    public List<IReadOnlyList<string>> ReadLines { get; } = [];

    /// <summary>A line for each read group that the records name, in case no header declares it.</summary>
    public IEnumerable<string> GroupLines => encoder.UsedGroups.Values;

    /// <summary>The files that the records or their reads came from.</summary>
    public HashSet<string> Inputs { get; } = [];

    public void Clear()
    {
        Inputs.Clear();
        Records.Clear();
        compressed.Clear();
        Sources.Clear();
        ReadLines.Clear();
        encoder.UsedGroups.Clear();
        deferred.Clear();
        deferredBytes = 0;
        lastReadLines = null;
    }

    /// <summary>Encodes the alignment at once, so it may wrap memory that is about to be reused.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(ReadAlignment alignment)
    {
        NoteOrigin(alignment);
        if (options.ExcludeUnmapped && alignment.Kind == AlignmentKind.Unmapped)
        {
            return;
        }

        switch (format)
        {
            case AlignmentFormat.Paf:
                int start = Records.Count;
                PafLine.Append(alignment, options.IncludeUnmapped, scratch, Records);
                if (!alignment.Read.Tags.IsEmpty && Records.Count > start && RunLines.StyleOf(alignment).HasFlag(RecordStyle.ReadTagsInPaf))
                {
                    ExtendLine(start, alignment.Read.Tags.Span);
                }

                break;
            case AlignmentFormat.Bed when options.Sort:
                BedLine.AppendToSort(alignment, header, Records);
                break;
            case AlignmentFormat.Bed:
                BedLine.Append(alignment, Records);
                break;
            case AlignmentFormat.Bam:
                encoder.Append(alignment, Records);
                break;
            default:
                scratch.Clear();
                encoder.Append(alignment, scratch);
                Add((RecordLayout*)scratch.Pointer);
                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Add(RecordLayout* record)
    {
        if (format == AlignmentFormat.Bam)
        {
            Records.Add(record->Bytes);
        }
        else if (format == AlignmentFormat.Bed)
        {
            Records.Add(BedLine.Of(record));
        }
        else
        {
            SamLine.Append(record, header.Contigs, Records, options.MoveLongCigar);
        }
    }

    /// <summary>Leaves it to <see cref="Seal"/> to add a record, which must stay where it is until then.</summary>
    public void Defer(RecordLayout* record)
    {
        deferred.Add((nint)record);
        deferredBytes += record->Size;
    }

    public void Seal()
    {
        deferred.ForEach(record => Add((RecordLayout*)record));
        Sorter?.Add(Records);
        compressed.Clear();
        if (format == AlignmentFormat.Bam)
        {
            bgzf?.CompressRecords(Records, compressed);
        }
        else
        {
            bgzf?.Compress(Records.Span, compressed);
        }
    }

    /// <summary>Adds to the last line those tags whose names it does not have yet.</summary>
    private void ExtendLine(int start, ReadOnlySpan<byte> tags)
    {
        Records.Count--;
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref tags);
            if (Records.Span[start..].IndexOf([(byte)'\t', tag[0], tag[1], (byte)':']) < 0)
            {
                SamTags.AppendText(tag, Records);
            }
        }

        Records.Put('\n');
    }

    private void NoteOrigin(ReadAlignment alignment)
    {
        if (Sources.Count == 0 || Sources[^1] != alignment.Header)
        {
            Sources.Add(alignment.Header);
        }

        if (alignment.Read.SourcePath is { } input)
        {
            Inputs.Add(input);
        }

        IReadOnlyList<string> lines = alignment.Read.HeaderLines;
        if (lines != lastReadLines && lines.Count > 0)
        {
            ReadLines.Add(lastReadLines = lines);
        }
    }
}
