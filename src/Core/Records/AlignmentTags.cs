using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;

namespace Syncmers.Records;

/// <summary>The tags that describe an alignment, in BAM's encoding and in minimap2's order.</summary>
internal static class AlignmentTags
{
    /// <summary>To four decimals, so that the value is the same after a trip through text.</summary>
    public static float Rounded(float divergence) => (float)Math.Round(divergence, 4);

    /// <summary>Appends the tags that are made from the alignment's fields. Those that its read came with are not among them.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Append(ReadAlignment alignment, Buffer<byte> output)
    {
        if (alignment.TargetId >= 0)
        {
            PutScores(alignment, output);
            if (alignment.Kind != AlignmentKind.Secondary && alignment.Parts.Count > 1 && !alignment.Operations.IsEmpty)
            {
                PutText("SAZ"u8, Encoding.UTF8.GetBytes(OtherParts(alignment)), output);
            }

            PutText("MDZ"u8, alignment.MismatchText.Span, output);
            PutText("csZ"u8, alignment.DifferenceText.Span, output);
        }
        else if (alignment.UnmappedReason is { } reason and not UnmappedReason.Unknown)
        {
            PutText("urZ"u8, Encoding.ASCII.GetBytes(reason.ToString()), output);
        }

        PutInteger("rl"u8, alignment.Evidence?.RepeatLength, output);
    }

    /// <summary>The value of one of the record's tags, or null.</summary>
    public static object? Find(ReadAlignment alignment, ReadOnlySpan<byte> name)
    {
        var scratch = new Buffer<byte>();
        ReadOnlySpan<byte> tag = alignment.Imported is { } imported ? imported.FindTag(name, scratch) : default;

        // A line of PAF that can become SAM gains the tags that it lacks on the way.
        if (tag.IsEmpty && (alignment.Imported is null || (alignment.Imported.IsPaf && !alignment.Operations.IsEmpty)))
        {
            Append(alignment, scratch);
            scratch.Add(alignment.Read.Tags.Span);
            tag = SamTags.Find(scratch.Span, name);
        }

        // CG is only BAM's way to store a long CIGAR.
        object? value = tag.IsEmpty || tag.StartsWith("CGB"u8) ? null : SamTags.Value(tag);
        GC.KeepAlive(scratch);
        return value;
    }

    [MethodImpl(Jit.Hot)]
    private static void PutScores(ReadAlignment alignment, Buffer<byte> output)
    {
        bool isAligned = !alignment.Operations.IsEmpty, isSecondary = alignment.Kind == AlignmentKind.Secondary;
        MappingEvidence? evidence = alignment.Evidence;
        int? score = alignment.HasScore ? alignment.Score : null;
        PutInteger("NM"u8, alignment.EditDistance, output);
        if (isAligned)
        {
            PutInteger("ms"u8, evidence?.PeakScore, output);
            PutInteger("AS"u8, score, output);
            PutInteger("nn"u8, evidence?.UnknownBases, output);
        }

        if (alignment.TranscriptSense != 0)
        {
            output.Add(alignment.TranscriptSense == '+' ? "tsA+"u8 : "tsA-"u8);
        }

        output.Add(isSecondary ? "tpAS"u8 : "tpAP"u8);
        PutInteger("cm"u8, evidence?.SeedCount, output);
        PutInteger("s1"u8, evidence?.ChainScore ?? (isAligned ? null : score), output);
        PutInteger("s2"u8, isSecondary ? null : evidence?.RivalChainScore, output);
        if (!double.IsNaN(alignment.Identity))
        {
            output.Add(isAligned ? "def"u8 : "dvf"u8);
            SamTags.AppendLowBytes(BitConverter.SingleToInt32Bits(Rounded(alignment.Divergence)), sizeof(float), output);
        }
    }

    /// <summary>The text of SA. As in minimap2, its CIGARs give only the clips and the two spans, which is all that callers read.</summary>
    private static string OtherParts(ReadAlignment alignment)
    {
        var text = new StringBuilder();
        foreach (ReadAlignment part in alignment.Parts)
        {
            if (part != alignment)
            {
                int readSpan = part.ReadEnd - part.ReadStart, targetSpan = part.TargetEnd - part.TargetStart;
                text.Append(CultureInfo.InvariantCulture, $"{part.TargetName},{part.TargetStart + 1L},{part.Strand},");
                PutOperation(part.Clips.Before, 'S');
                PutOperation(Math.Min(readSpan, targetSpan), 'M');
                PutOperation(readSpan - targetSpan, 'I');
                PutOperation(targetSpan - readSpan, 'D');
                PutOperation(part.Clips.After, 'S');
                text.Append(CultureInfo.InvariantCulture, $",{part.MappingQuality},{part.EditDistance ?? 0};");
            }
        }

        return text.ToString();

        void PutOperation(int length, char letter)
        {
            if (length > 0)
            {
                text.Append(CultureInfo.InvariantCulture, $"{length}{letter}");
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void PutInteger(ReadOnlySpan<byte> name, int? value, Buffer<byte> output)
    {
        if (value is int number)
        {
            output.Add(name);
            SamTags.AppendInteger(number, output);
        }
    }

    private static void PutText(ReadOnlySpan<byte> nameAndType, ReadOnlySpan<byte> text, Buffer<byte> output)
    {
        if (!text.IsEmpty)
        {
            output.Add(nameAndType);
            output.Add(text);
            output.Add(0);
        }
    }
}
