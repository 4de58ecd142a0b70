using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Decodes BAM records, or lines of SAM by way of them.</summary>
internal sealed class SamDecoder(SamHeader header, bool isText) : AlignmentDecoder
{
    private readonly SamParser parser = new();
    private readonly Buffer<byte> scratch = new();

    public override AlignmentHeader Header { get; } = new(header.Contigs, header.Lines);

    public override ReadAlignment Decode(ReadOnlySpan<byte> record)
    {
        record = isText ? parser.Parse(record, header) : record;
        var bam = new BamRecord(record, header.Contigs.Count);
        var alignment = new ReadAlignment(bam.ToRead(new byte[bam.ReadSize], scratch, header.ReadLines, needsBases: false), Header)
        {
            Imported = new ImportedRecord(record[sizeof(int)..].ToArray(), isPaf: false),
            TargetId = bam.IsMapped ? bam.Layout.TargetId : -1,
        };
        ApplyTags(alignment, bam.Tags);
        if (bam.IsMapped)
        {
            Place(alignment, bam);
            Compare(alignment, bam);
        }

        alignment.Evidence = EvidenceTags.Read(bam.Tags, alignment);
        return alignment;
    }

    private static void Place(ReadAlignment alignment, BamRecord record)
    {
        CigarTotals totals = record.Totals;
        alignment.Kind = record.Has(RecordLayout.Secondary) ? AlignmentKind.Secondary
            : record.Has(RecordLayout.Supplementary) ? AlignmentKind.Supplementary
            : AlignmentKind.Primary;
        alignment.IsReverse = record.Has(RecordLayout.Reverse);
        alignment.MappingQuality = record.Layout.MappingQuality;
        alignment.TargetStart = record.Layout.Position;
        alignment.TargetEnd = record.Layout.Position + totals.TargetSpan;
        alignment.ReadLength = Math.Max(totals.ReadLength, record.Layout.BaseCount);
        alignment.ReadStart = alignment.IsReverse ? totals.ReadLength - totals.ClippedBefore - totals.ReadSpan : totals.ClippedBefore;
        alignment.ReadEnd = alignment.ReadStart + totals.ReadSpan;
        alignment.Operations = record.Operations[totals.Aligned].ToArray();
    }

    private static void Compare(ReadAlignment alignment, BamRecord record)
    {
        CigarTotals totals = record.Totals;
        long? mismatches = ((long?)alignment.EditDistance - totals.GapBases) ?? totals.Mismatches ?? CountMismatches(alignment.MismatchText.Span);
        int differing = (int)Math.Clamp(mismatches ?? 0, 0, totals.Pairs);
        alignment.MatchCount = totals.Pairs - differing;
        alignment.BlockLength = totals.Pairs + totals.GapBases;
        alignment.Divergence = Divergence(record.Tags) ?? Divergence(totals, alignment.MatchCount);

        // M stands for matches and mismatches alike, so a CIGAR alone says nothing of identity.
        bool isKnown = mismatches is not null && alignment.BlockLength > 0;
        alignment.Identity = isKnown ? (double)alignment.MatchCount / alignment.BlockLength : double.NaN;
        alignment.EditDistance ??= isKnown ? differing + totals.GapBases : null;
    }

    /// <summary>The letters of an MD tag, but for the deleted ones after a caret; null without the tag.</summary>
    private static int? CountMismatches(ReadOnlySpan<byte> text)
    {
        int count = 0;
        bool inDeletion = false;
        foreach (byte letter in text)
        {
            bool isLetter = char.IsAsciiLetter((char)letter);
            inDeletion = letter == '^' || (inDeletion && isLetter);
            count += isLetter && !inDeletion ? 1 : 0;
        }

        return text.IsEmpty ? null : count;
    }
}
