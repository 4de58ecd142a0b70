using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Chooses the tags that describe a read itself, and so stay true when it is mapped again.</summary>
internal static class ReadTags
{
    // The specification's tags about a placement or a mate's, and the common ones of BWA.
    private static ReadOnlySpan<byte> StandardAlignmentTags => "AM AS CC CG CP H0 H1 H2 HI IH MC MD MQ NH NM PQ SA SM TS UQ XA XS "u8;

    // Our own and those of minimap2 and pbmm2, with their types: sequencers use some of the names too, as Dorado does ts:i.
    private static ReadOnlySpan<byte> LocalAlignmentTags => "cgZcmicsZdefdsZdvfmcfmgfmifmsinnirlirmis1is2itpAtsAurZzdi"u8;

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
            byte type = SamTags.Integer(tag) is null ? tag[2] : (byte)'i';
            if (!Lists(StandardAlignmentTags, tag, (byte)' ') && !Lists(LocalAlignmentTags, tag, type))
            {
                tag.CopyTo(tags.Span[kept..]);
                kept += tag.Length;
            }
        }

        return tags[..kept];
    }

    private static bool Lists(ReadOnlySpan<byte> triples, ReadOnlySpan<byte> tag, byte third)
    {
        for (int i = 0; i < triples.Length; i += 3)
        {
            if (triples[i] == tag[0] && triples[i + 1] == tag[1] && triples[i + 2] == third)
            {
                return true;
            }
        }

        return false;
    }
}
