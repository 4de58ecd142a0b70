using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Parses the lines of a BED file. With 12 columns each is a whole transcript, and with 6 an intron.</summary>
/// <param name="takesIntrons">Whether the caller can use introns that come without their exons.</param>
internal sealed class BedTranscript(bool takesIntrons)
{
    private const int TranscriptColumns = 12;
    private const int IntronColumns = 6;

    /// <summary>The first line decides, so that a transcript that is cut off is not taken for an intron.</summary>
    private bool? holdsIntrons;

    [MethodImpl(Jit.Hot)]
    public void Parse(ReadOnlySpan<byte> line, TranscriptSet transcripts)
    {
        var columns = new Columns(line);
        bool isIntron = IsIntron(columns);
        int contig = transcripts.ContigOf(columns.Text("contig"));
        int start = columns.Number("start", isIntron ? 1 : 0);
        int end = columns.Number("end", isIntron && start < int.MaxValue ? start + 1 : start);
        ReadOnlySpan<byte> name = columns.Next();
        columns.Next();
        int transcript = transcripts.Add(name, contig, columns.Strand());
        if (isIntron)
        {
            // The bases on either side stand for its exons.
            transcripts.AddPart(transcript, start - 1, start, isExon: true);
            transcripts.AddPart(transcript, end, end + 1L, isExon: true);
            return;
        }

        for (int skipped = 0; skipped < 3; skipped++)
        {
            columns.Next();
        }

        int count = columns.Number("block count", 1);
        Fields sizes = List(columns.Text("block sizes"), count), offsets = List(columns.Text("block starts"), count);
        long reached = start;
        for (int block = 0; block < count; block++)
        {
            long from = (long)start + offsets.Number("block's start"), to = from + sizes.Number("block's size", 1);
            if (from < reached || to > end || (block == 0 && from != start) || (block == count - 1 && to != end))
            {
                throw new InvalidDataException($"block {block + 1} runs from {from} to {to}, but the blocks must follow each other from {start} to {end}.");
            }

            reached = to;
            transcripts.AddPart(transcript, from, to, isExon: true);
        }
    }

    private bool IsIntron(Columns columns)
    {
        int count = 0;
        for (int column = 1; column <= TranscriptColumns; column++)
        {
            count = columns.Next().IsEmpty ? count : column;
        }

        bool isIntron = count < TranscriptColumns;
        string? fault =
            isIntron && !takesIntrons ? "only BED with all 12 tells exons from introns"
            : count < IntronColumns ? "BED needs 6 for an intron and its strand, or 12 for a transcript"
            : isIntron == (holdsIntrons ??= isIntron) ? null
            : isIntron ? "the lines before it are transcripts with 12"
            : "the lines before it are introns with fewer";
        return fault is null ? isIntron : throw new InvalidDataException($"the line has {count} columns, and {fault}.");
    }

    private static Fields List(ReadOnlySpan<byte> text, int count) => text.TrimEnd((byte)',').Count((byte)',') == count - 1
        ? new Fields(text, (byte)',')
        : throw new InvalidDataException($"the list '{Fields.Show(text)}' does not hold a number for each of the {count} blocks.");
}
