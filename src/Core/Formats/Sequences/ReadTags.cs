using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Chooses the tags that describe a read itself, and so stay true when it is mapped again.</summary>
internal static class ReadTags
{
    // Each name has its type, since sequencers use some of the names too, as Dorado does SM:Z and ts:i. First come the
    // specification's tags about a placement or a mate's, then those of BWA and HISAT2, then ours, minimap2's and pbmm2's.
    private static ReadOnlySpan<byte> PlacementTags =>
        "AMiASiBQZCCZCGBCPiH0iH1iH2iHIiIHiMCZMDZMQiNHiNMiPQiSAZSMiTSAUQi"u8
        + "XAZXSiXSA"u8
        + "cgZcmicsZdefdsZdvfmcfmgfmifmsinnirlirmis1is2itpAtsAurZzdi"u8;

    // PacBio's signal-to-noise ratios, barcodes and adapter counts.
    private static ReadOnlySpan<byte> FixedArrays => "snBbcBacB"u8;

    /// <summary>
    /// Whether a tag counts along the whole read, and so would be wrong for a part of it: modifications, text with a
    /// letter for each base, and arrays such as kinetics and move tables. An unknown array counts, since keeping bases is always safe.
    /// </summary>
    public static bool CountAlong(SequenceRecord read)
    {
        for (ReadOnlySpan<byte> rest = read.Tags.Span; !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref rest);
            if (Lists("MMZMmZMNi"u8, tag) || (tag[2] == 'B' && !Lists(FixedArrays, tag)) || (tag[2] == 'Z' && SamTags.Text(tag).Length == read.Length))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The tab-separated fields of a comment that are valid tags, in binary.</summary>
    public static ReadOnlyMemory<byte> FromComment(ReadOnlySpan<byte> comment, ReadBatch batch)
    {
        Buffer<byte> tags = batch.Scratch;
        tags.Clear();
        for (var fields = new Fields(comment); fields.HasMore;)
        {
            ReadOnlySpan<byte> field = Fields.TrimEnd(fields.Next());
            if (field.Length > 2 && System.Text.Ascii.IsValid(field) && SamTags.Find(tags.Span, field).IsEmpty)
            {
                SamTags.TryAppendBinary(field, tags);
            }
        }

        return DropAlignmentTags(batch.Keep(tags.Span));
    }

    /// <summary>Removes, in place, the tags that describe an earlier alignment.</summary>
    public static Memory<byte> DropAlignmentTags(Memory<byte> tags)
    {
        int kept = 0;
        for (ReadOnlySpan<byte> rest = tags.Span; !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref rest);
            if (!Lists(PlacementTags, tag))
            {
                tag.CopyTo(tags.Span[kept..]);
                kept += tag.Length;
            }
        }

        return tags[..kept];
    }

    private static bool Lists(ReadOnlySpan<byte> triples, ReadOnlySpan<byte> tag)
    {
        byte type = SamTags.Integer(tag) is null ? tag[2] : (byte)'i';
        for (int i = 0; i < triples.Length; i += 3)
        {
            if (triples[i] == tag[0] && triples[i + 1] == tag[1] && triples[i + 2] == type)
            {
                return true;
            }
        }

        return false;
    }
}
