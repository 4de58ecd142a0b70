using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Reads back minimap2's figures, so that they last from SAM to PAF and from PAF to SAM.</summary>
internal static class EvidenceTags
{
    /// <summary>Null if a tag is missing that such a record is written with, since no figure may be made up.</summary>
    public static MappingEvidence? Read(ReadOnlySpan<byte> tags, ReadAlignment alignment)
    {
        bool isMapped = alignment.TargetId >= 0, isAligned = !alignment.Operations.IsEmpty;
        return Figure(tags, "rl"u8, isWritten: true) is int repeats
            && Figure(tags, "s1"u8, isMapped) is int score
            && Figure(tags, "s2"u8, isMapped && alignment.Kind != AlignmentKind.Secondary) is int rival
            && Figure(tags, "cm"u8, isMapped) is int seeds
            && Figure(tags, "ms"u8, isAligned) is int peak
            && Figure(tags, "nn"u8, isAligned) is int unknown
                ? new MappingEvidence(score, rival, seeds, peak, unknown, repeats)
                : null;
    }

    private static int? Figure(ReadOnlySpan<byte> tags, ReadOnlySpan<byte> name, bool isWritten) => isWritten ? SamTags.Integer(SamTags.Find(tags, name)) : 0;
}
