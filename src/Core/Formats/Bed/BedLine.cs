using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes an alignment as a line of BED12, with a block for each exon. BED has no line for an unmapped read.</summary>
internal static class BedLine
{
    public static void Append(ReadAlignment alignment, Buffer<byte> output)
    {
        if (alignment.TargetName is { } contig)
        {
            Append(contig, alignment.ReadName, Footprint.Of(alignment), alignment.TranscriptSense, output);
        }
    }

    /// <summary>Puts the line behind the fixed fields of a BAM record, by which it can be sorted. A whole record would need a CIGAR.</summary>
    public static unsafe void AppendToSort(ReadAlignment alignment, OutputHeader header, Buffer<byte> output)
    {
        if (alignment.TargetName is { } contig)
        {
            int start = output.Count;
            output.PutBinary(new RecordLayout { TargetId = header.AddContigs(alignment.Header)[alignment.TargetId], NameSize = 1, BaseCount = alignment.ReadEnd - alignment.ReadStart });
            int position = Append(contig, alignment.ReadName, Footprint.Of(alignment), alignment.TranscriptSense, output);
            var record = (RecordLayout*)(output.Pointer + start);
            (record->BlockSize, record->Position) = (output.Count - start - sizeof(int), position);
        }
    }

    /// <summary>The line that <see cref="AppendToSort"/> put in a record.</summary>
    public static unsafe ReadOnlySpan<byte> Of(RecordLayout* sorted) => sorted->Bytes[sizeof(RecordLayout)..];

    /// <summary>Returns where the line starts on the contig.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Append(string contig, string name, in Footprint record, byte sense, Buffer<byte> output)
    {
        List<(int Start, int End)> exons = Exons(record);
        int start = exons[0].Start, end = exons[^1].End;
        output.PutColumn(contig);
        output.PutColumn(start);
        output.PutColumn(end);
        output.PutColumn(name);
        output.PutColumn(record.MappingQuality);

        // Browsers and annotation readers take the strand for the gene's, and cDNA is read from either end.
        bool isReverse = (record.Flag & RecordLayout.Reverse) != 0;
        output.Add(isReverse != (sense == '-') ? "-\t"u8 : "+\t"u8);
        output.PutColumn(start);
        output.PutColumn(end);
        output.Add((record.Flag & RecordLayout.Secondary) != 0 ? "160,160,160\t"u8 : (record.Flag & RecordLayout.Supplementary) != 0 ? "224,85,43\t"u8 : "0,0,0\t"u8);
        output.PutColumn(exons.Count);
        foreach ((int from, int to) in exons)
        {
            output.PutDecimal(to - from);
            output.Put(',');
        }

        output.Put('\t');
        foreach ((int from, _) in exons)
        {
            output.PutDecimal(from - start);
            output.Put(',');
        }

        output.Put('\n');
        return start;
    }

    /// <summary>At least one. A CIGAR may have an intron at its edge or two in a row, but a block may not be empty.</summary>
    [MethodImpl(Jit.Hot)]
    private static List<(int Start, int End)> Exons(in Footprint record)
    {
        List<(int, int)> exons = [];
        int start = record.Start, position = start;
        foreach (uint operation in record.Operations)
        {
            if (Cigar.Kind(operation) == Cigar.Skip && Cigar.Length(operation) > 0)
            {
                if (position > start)
                {
                    exons.Add((start, position));
                }

                start = position + Cigar.Length(operation);
            }

            position += Cigar.TargetSpan(operation);
        }

        if (record.End > start || exons.Count == 0)
        {
            exons.Add((start, record.End));
        }

        return exons;
    }
}
