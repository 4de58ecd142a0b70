using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Encodes a record's tags for BAM: the alignment's, then the read's own, then the read group.</summary>
internal sealed class TagEncoder(string? readGroup)
{
    public static bool HasModifications(ReadOnlySpan<byte> tags) =>
        Has(tags, "MM"u8) || Has(tags, "ML"u8) || Has(tags, "Mm"u8) || Has(tags, "Ml"u8);

    /// <summary>To four decimals, so that the value is the same after a trip through text.</summary>
    public static float Rounded(float divergence) => (float)Math.Round(divergence, 4);

    [MethodImpl(Jit.Hot)]
    public void Append(ReadAlignment alignment, Buffer<byte> output)
    {
        int start = output.Count;
        if (alignment.TargetId >= 0)
        {
            PutAlignmentTags(alignment, output);
        }
        else if (alignment.UnmappedReason is { } reason and not UnmappedReason.Unknown)
        {
            PutText("urZ"u8, reason.ToString(), output);
        }

        AppendCarried(alignment.Read.Tags.Span, output.Count - start, output);
    }

    /// <summary>Appends tags that came with the input, but for those named among the last <paramref name="written"/> bytes of the output.</summary>
    public void AppendCarried(ReadOnlySpan<byte> tags, int written, Buffer<byte> output)
    {
        int start = output.Count - written;
        while (!tags.IsEmpty)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref tags);
            if (!Has(output.Span.Slice(start, written), tag[..2]) && (readGroup is null || !tag.StartsWith("RG"u8)))
            {
                output.Add(tag);
            }
        }

        if (readGroup is not null)
        {
            PutText("RGZ"u8, readGroup, output);
        }
    }

    private static bool Has(ReadOnlySpan<byte> tags, ReadOnlySpan<byte> name) => !SamTags.Find(tags, name).IsEmpty;

    [MethodImpl(Jit.Hot)]
    private static void PutAlignmentTags(ReadAlignment alignment, Buffer<byte> output)
    {
        if (alignment.EditDistance is int distance)
        {
            PutInteger("NM"u8, distance, output);
        }

        if (alignment.HasScore)
        {
            PutInteger("AS"u8, alignment.Score, output);
        }

        output.Add(alignment.Kind == AlignmentKind.Secondary ? "tpAS"u8 : "tpAP"u8);
        output.Add("def"u8);
        output.PutBinary(Rounded(alignment.Divergence));
        if (alignment.Kind != AlignmentKind.Secondary && alignment.Parts.Count > 1)
        {
            output.Add("SAZ"u8);
            foreach (ReadAlignment part in alignment.Parts)
            {
                if (part != alignment)
                {
                    PutPart(part, output);
                }
            }

            output.Put('\0');
        }

        PutText("MDZ"u8, alignment.MismatchText.Span, output);
        PutText("csZ"u8, alignment.DifferenceText.Span, output);
    }

    /// <summary>One entry of SA. As in minimap2, its CIGAR gives only the clips and the two spans, which is all that callers read.</summary>
    private static void PutPart(ReadAlignment part, Buffer<byte> output)
    {
        int readSpan = part.ReadEnd - part.ReadStart;
        int targetSpan = part.TargetEnd - part.TargetStart;
        output.Put(part.TargetName!);
        output.Put(',');
        output.PutDecimal(part.TargetStart + 1L);
        output.Add(part.IsReverse ? ",-,"u8 : ",+,"u8);
        PutOperation(part.Clips.Before, 'S');
        PutOperation(Math.Min(readSpan, targetSpan), 'M');
        PutOperation(readSpan - targetSpan, 'I');
        PutOperation(targetSpan - readSpan, 'D');
        PutOperation(part.Clips.After, 'S');
        output.Put(',');
        output.PutDecimal(part.MappingQuality);
        output.Put(',');
        output.PutDecimal(part.EditDistance ?? 0);
        output.Put(';');

        void PutOperation(int length, char letter)
        {
            if (length > 0)
            {
                output.PutDecimal(length);
                output.Put(letter);
            }
        }
    }

    /// <summary>In the smallest type that holds the value, as a SAM parser chooses, so that a record's bytes do not depend on its route.</summary>
    [MethodImpl(Jit.Hot)]
    private static void PutInteger(ReadOnlySpan<byte> name, int value, Buffer<byte> output)
    {
        (char type, int width) = value switch
        {
            < short.MinValue => ('i', 4),
            < sbyte.MinValue => ('s', 2),
            < 0 => ('c', 1),
            <= byte.MaxValue => ('C', 1),
            <= ushort.MaxValue => ('S', 2),
            _ => ('I', 4),
        };
        output.Add(name);
        output.Put(type);
        output.PutBinary(value);
        output.Count -= sizeof(int) - width;
    }

    private static void PutText(ReadOnlySpan<byte> nameAndType, string text, Buffer<byte> output)
    {
        output.Add(nameAndType);
        output.Put(text);
        output.Put('\0');
    }

    private static void PutText(ReadOnlySpan<byte> nameAndType, ReadOnlySpan<byte> text, Buffer<byte> output)
    {
        if (!text.IsEmpty)
        {
            output.Add(nameAndType);
            output.Add(text);
            output.Put('\0');
        }
    }
}
