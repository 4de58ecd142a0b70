using System.Buffers;
using System.Buffers.Text;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Writes an alignment as a line of PAF.</summary>
internal static unsafe class PafLine
{
    public static void Append(ReadAlignment alignment, bool includeUnmapped, Buffer<byte> output)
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
        if (mapped)
        {
            PutTags(alignment, output);
        }
        else if (alignment.UnmappedReason is { } reason and not UnmappedReason.Unknown)
        {
            output.Add("\tur:Z:"u8);
            output.Put(reason.ToString());
        }

        output.Put('\n');
    }

    private static void PutTags(ReadAlignment alignment, Buffer<byte> output)
    {
        bool aligned = !alignment.Operations.IsEmpty;
        if (alignment.EditDistance is int distance)
        {
            output.Add("\tNM:i:"u8);
            output.PutDecimal(distance);
        }

        if (alignment.HasScore)
        {
            output.Add(aligned ? "\tAS:i:"u8 : "\ts1:i:"u8);
            output.PutDecimal(alignment.Score);
        }

        output.Add(alignment.Kind == AlignmentKind.Secondary ? "\ttp:A:S"u8 : "\ttp:A:P"u8);
        if (!double.IsNaN(alignment.Identity))
        {
            output.Add(aligned ? "\tde:f:"u8 : "\tdv:f:"u8);
            Utf8Formatter.TryFormat(TagEncoder.Rounded(alignment.Divergence), new Span<byte>(output.Reserve(48), 48), out int count, new StandardFormat('F', 4));
            output.Count += count;
        }

        if (aligned)
        {
            output.Add("\tcg:Z:"u8);
            CigarText.Append(alignment.Operations.Span, output);
        }

        PutText("\tMD:Z:"u8, alignment.MismatchText.Span, output);
        PutText("\tcs:Z:"u8, alignment.DifferenceText.Span, output);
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
