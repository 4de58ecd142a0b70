using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Parses a line of BED12, which is a whole transcript.</summary>
internal static class BedTranscript
{
    private const int ColumnCount = 12;

    [MethodImpl(Jit.Hot)]
    public static void Parse(ReadOnlySpan<byte> line, TranscriptSet transcripts)
    {
        var columns = new Columns(line);
        RequireColumns(columns);
        int contig = transcripts.ContigOf(columns.Text("contig"));
        int start = columns.Number("start", 0), end = columns.Number("end", start);
        ReadOnlySpan<byte> name = columns.Next();
        columns.Next();
        sbyte strand = columns.Strand();
        for (int skipped = 0; skipped < 3; skipped++)
        {
            columns.Next();
        }

        int count = columns.Number("block count", 1);
        Fields sizes = List(columns.Text("block sizes"), count), offsets = List(columns.Text("block starts"), count);
        int transcript = contig < 0 ? -1 : transcripts.Add(name, contig, strand);
        long reached = start;
        for (int block = 0; block < count; block++)
        {
            long from = (long)start + offsets.Number("block's start"), to = from + sizes.Number("block's size", 1);
            if (from < reached || to > end || (block == 0 && from != start) || (block == count - 1 && to != end))
            {
                throw new InvalidDataException($"block {block + 1} runs from {from} to {to}, but the blocks must follow each other from {start} to {end}.");
            }

            reached = to;
            if (transcript >= 0)
            {
                transcripts.AddPart(transcript, (int)from, (int)to, isExon: true);
            }
        }
    }

    private static void RequireColumns(Columns columns)
    {
        int count = 0;
        for (int column = 1; column <= ColumnCount; column++)
        {
            count = columns.Next().IsEmpty ? count : column;
        }

        if (count < ColumnCount)
        {
            throw new InvalidDataException($"the line has {count} columns, and only BED with all {ColumnCount} tells exons from introns.");
        }
    }

    private static Fields List(ReadOnlySpan<byte> text, int count) => text.TrimEnd((byte)',').Count((byte)',') == count - 1
        ? new Fields(text, (byte)',')
        : throw new InvalidDataException($"the list '{Fields.Show(text)}' does not hold a number for each of the {count} blocks.");
}
