using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Encodes a record's tags for BAM: the alignment's, then the read's own, then any read group that the user gives it.</summary>
internal sealed class TagEncoder(ReadGroups groups)
{
    /// <summary>The read groups that the records name, each with the line that it gets if no header declares it.</summary>
    public OrderedDictionary<string, string> UsedGroups { get; } = [];

    [MethodImpl(Jit.Hot)]
    public void Append(ReadAlignment alignment, Buffer<byte> output)
    {
        int start = output.Count;
        AlignmentTags.Append(alignment, output);
        AppendCarried(alignment.Read.Tags.Span, output.Count - start, output);
    }

    /// <summary>Appends tags that came with the input, but for those named among the last <paramref name="written"/> bytes of the output.</summary>
    public void AppendCarried(ReadOnlySpan<byte> tags, int written, Buffer<byte> output)
    {
        ReadOnlySpan<byte> own = SamTags.Text(SamTags.Find(tags, "RG"u8));
        string? given = groups.Replacement ?? (own.IsEmpty ? groups.Sample : null);
        int start = output.Count - written;
        for (ReadOnlySpan<byte> rest = tags; !rest.IsEmpty;)
        {
            ReadOnlySpan<byte> tag = SamTags.Take(ref rest);
            if (SamTags.Find(output.Span.Slice(start, written), tag[..2]).IsEmpty && (given is null || !tag.StartsWith("RG"u8)))
            {
                output.Add(tag);
            }
        }

        if (given is not null)
        {
            output.Add("RGZ"u8);
            output.Put(given);
            output.Put('\0');
        }

        if ((given ?? (own.IsEmpty ? null : Fields.FreeText(own))) is { } id && !UsedGroups.ContainsKey(id))
        {
            UsedGroups.Add(id, groups.LineFor(id, tags));
        }
    }
}
