using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes a BAM record as a line of SAM.</summary>
internal static unsafe class SamLine
{
    /// <param name="keepsCigarTag">Whether a CIGAR that BAM has moved to the CG tag stays there.</param>
    [MethodImpl(Jit.Hot)]
    public static void Append(RecordLayout* record, IReadOnlyList<Contig> contigs, Buffer<byte> output, bool keepsCigarTag)
    {
        ReadOnlySpan<byte> tags = record->Tags;
        (int cigarStart, int cigarEnd) = keepsCigarTag ? (0, 0) : FindLongCigar(record);
        ReadOnlySpan<uint> operations = cigarEnd > 0 ? MemoryMarshal.Cast<byte, uint>(tags[(cigarStart + 8)..cigarEnd]) : record->Operations;

        output.Add(record->Name);
        output.Put('\t');
        output.PutColumn(record->Flags);
        output.PutColumn(record->TargetId < 0 ? "*" : contigs[record->TargetId].Name);
        output.PutColumn(record->Position + 1L);
        output.PutColumn(record->MappingQuality);
        CigarText.Append(operations, output);
        output.Add(operations.IsEmpty ? "*\t"u8 : "\t"u8);
        output.PutColumn(record->MateTargetId < 0 ? "*" : record->MateTargetId == record->TargetId ? "=" : contigs[record->MateTargetId].Name);
        output.PutColumn(record->MatePosition + 1L);
        output.PutColumn(record->TemplateLength);
        SequenceCoding.UnpackBases(record->PackedBases, record->BaseCount, output);
        output.Add(record->BaseCount == 0 ? "*\t"u8 : "\t"u8);
        if (record->BaseCount == 0 || record->Qualities[0] == 0xFF)
        {
            output.Put('*');
        }
        else
        {
            SequenceCoding.UnpackQualities(record->Qualities, output);
        }

        SamTags.AppendText(tags[..cigarStart], output);
        SamTags.AppendText(tags[cigarEnd..], output);
        output.Put('\n');
    }

    /// <summary>Where among the tags a CG tag stands in for the record's CIGAR, or (0, 0).</summary>
    private static (int Start, int End) FindLongCigar(RecordLayout* record)
    {
        if (record->Operations is [uint clip, uint skip] && clip == Cigar.Pack(Cigar.SoftClip, record->BaseCount) && Cigar.Kind(skip) == Cigar.Skip)
        {
            ReadOnlySpan<byte> tag = SamTags.Find(record->Tags, "CG"u8);
            if (tag.StartsWith("CGBI"u8) && record->Tags.Overlaps(tag, out int start))
            {
                return (start, start + tag.Length);
            }
        }

        return (0, 0);
    }
}
