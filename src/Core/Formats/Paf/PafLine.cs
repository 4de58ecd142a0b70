using System.Buffers;
using System.Buffers.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes an alignment as a line of PAF.</summary>
internal static unsafe class PafLine
{
    public static void Append(ReadAlignment alignment, bool includeUnmapped, Buffer<byte> scratch, Buffer<byte> output)
    {
        if (alignment.Imported is { IsPaf: true } imported)
        {
            output.Add(imported.Bytes.Span);
            output.Put('\n');
            return;
        }

        bool mapped = alignment.TargetId >= 0;
        if (!mapped && !includeUnmapped)
        {
            return;
        }

        output.PutColumn(alignment.ReadName);
        output.PutColumn(alignment.ReadLength);
        output.PutColumn(alignment.ReadStart);
        output.PutColumn(alignment.ReadEnd);
        output.PutColumn(alignment.Strand);
        output.PutColumn(alignment.TargetName ?? "*");
        output.PutColumn(alignment.TargetLength);
        output.PutColumn(alignment.TargetStart);
        output.PutColumn(alignment.TargetEnd);
        output.PutColumn(alignment.MatchCount);
        output.PutColumn(alignment.BlockLength);
        output.PutDecimal(alignment.MappingQuality);
        scratch.Clear();
        AlignmentTags.Append(alignment, scratch);
        PutFigures(scratch.Span, output);
        if (!alignment.Operations.IsEmpty)
        {
            output.Add("\tcg:Z:"u8);
            CigarText.Append(alignment.Operations.Span, output);
        }

        PutText("\tMD:Z:"u8, alignment.MismatchText.Span, output);
        PutText("\tcs:Z:"u8, alignment.DifferenceText.Span, output);
        output.Put('\n');
    }

    /// <summary>The tags that minimap2 puts before the CIGAR. PAF needs no SA, since each part has its line.</summary>
    private static void PutFigures(ReadOnlySpan<byte> tags, Buffer<byte> output)
    {
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref tags);
            if (SamTags.Real(tag) is float fraction)
            {
                output.Add([(byte)'\t', tag[0], tag[1], (byte)':', (byte)'f', (byte)':']);
                PutFraction(fraction, output);
            }
            else if (SamTags.Integer(tag) is int number)
            {
                output.Add([(byte)'\t', tag[0], tag[1], (byte)':', (byte)'i', (byte)':']);
                output.PutDecimal(number);
            }
            else if (tag[2] != 'Z' || tag.StartsWith("ur"u8))
            {
                SamTags.AppendText(tag, output);
            }
        }
    }

    /// <summary>To four decimals. The product is exact, so a divergence comes out as from the general formatter, in a tenth of the time.</summary>
    private static void PutFraction(float fraction, Buffer<byte> output)
    {
        if (!float.IsNegative(fraction) && Math.Round(fraction * 10_000.0) is < 10_000 and double parts)
        {
            output.Put('0');
            output.PutDecimal(10_000 + (int)parts);
            output[output.Count - 5] = (byte)'.';
            return;
        }

        Utf8Formatter.TryFormat(fraction, new Span<byte>(output.Reserve(48), 48), out int count, new StandardFormat('F', 4));
        output.Count += count;
    }

    private static void PutText(ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> text, Buffer<byte> output)
    {
        if (!text.IsEmpty)
        {
            output.Add(prefix);
            output.Add(text);
        }
    }
}
