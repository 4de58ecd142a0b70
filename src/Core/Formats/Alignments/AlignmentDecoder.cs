using System.Text;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Turns the records of one file, in order, into alignments. Damage throws <see cref="InvalidDataException"/>.</summary>
internal abstract class AlignmentDecoder
{
    public abstract AlignmentHeader Header { get; }

    public abstract ReadAlignment Decode(ReadOnlySpan<byte> record);

    /// <summary>From ts, which is relative to the read, or else from the XS of HISAT2 and STAR, which is relative to the reference.</summary>
    public static byte TranscriptSense(ReadOnlySpan<byte> tags, int flag) =>
        SamTags.Find(tags, "ts"u8) is [_, _, (byte)'A', ((byte)'+' or (byte)'-') and byte sense] ? sense
        : SamTags.Find(tags, "XS"u8) is [_, _, (byte)'A', ((byte)'+' or (byte)'-') and byte strand] ? (byte)((strand == '-') == ((flag & RecordLayout.Reverse) != 0) ? '+' : '-')
        : (byte)0;

    /// <summary>Sets what SAM and PAF both keep in tags.</summary>
    protected static void ApplyTags(ReadAlignment alignment, ReadOnlySpan<byte> tags)
    {
        if (alignment.TargetId < 0)
        {
            string reason = Encoding.ASCII.GetString(SamTags.Text(SamTags.Find(tags, "ur"u8)));
            alignment.UnmappedReason = Enum.IsDefined(typeof(UnmappedReason), reason) ? Enum.Parse<UnmappedReason>(reason) : UnmappedReason.Unknown;
            return;
        }

        alignment.Score = SamTags.Integer(SamTags.Find(tags, "AS"u8)) ?? SamTags.Integer(SamTags.Find(tags, "s1"u8)) ?? 0;
        alignment.EditDistance = SamTags.Integer(SamTags.Find(tags, "NM"u8));
        alignment.MismatchText = SamTags.Text(SamTags.Find(tags, "MD"u8)).ToArray();
        alignment.DifferenceText = SamTags.Text(SamTags.Find(tags, "cs"u8)).ToArray();
        alignment.TranscriptSense = TranscriptSense(tags, alignment.Flag);
    }

    /// <summary>The de or dv tag, if it is a fraction.</summary>
    protected static float? Divergence(ReadOnlySpan<byte> tags) =>
        (SamTags.Real(SamTags.Find(tags, "de"u8)) ?? SamTags.Real(SamTags.Find(tags, "dv"u8))) is >= 0 and <= 1 and float value ? value : null;

    /// <summary>Differences per column, with each gap counted once.</summary>
    protected static float Divergence(CigarTotals totals, int matches) => 1 - ((float)matches / Math.Max(1, totals.Pairs + totals.GapCount));
}
