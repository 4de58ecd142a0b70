using System.Text;

namespace Syncmers.Formats;

/// <summary>Turns alignments into the lines that a SAM or PAF file of them would hold.</summary>
internal sealed class AlignmentLines
{
    private readonly OutputHeader header;
    private readonly AlignmentBlock block;
    private readonly bool withHeader;
    private readonly HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
    private int? sentDefinitions;

    public AlignmentLines(AlignmentFormat format, WriterOptions options, bool withHeader)
    {
        header = new OutputHeader(options.ReadGroup, options.SampleName);
        block = new AlignmentBlock(header, format, compress: false, options);
        this.withHeader = withHeader;
    }

    /// <summary>What the user should know of the finished lines, if anything.</summary>
    public string? Warning => header.Groups.Warning;

    /// <summary>The alignment's line, if it has one, after the header if that is still due.</summary>
    public string[] Convert(ReadAlignment alignment)
    {
        block.Clear();
        block.Add(alignment);
        string[] record = Lines();
        if (!withHeader)
        {
            return record;
        }

        foreach (IReadOnlyList<string> lines in (IReadOnlyList<string>[])[alignment.Header.Lines, alignment.Read.HeaderLines])
        {
            if (seen.Add(lines))
            {
                header.AddLines(lines);
            }
        }

        foreach (string line in block.GroupLines)
        {
            header.Groups.Imply(line);
        }

        return [.. DueHeader(), .. record];
    }

    /// <summary>The header, if no alignment has brought it out.</summary>
    public string[] Finish() => withHeader ? DueHeader() : [];

    private string[] DueHeader()
    {
        if (sentDefinitions is not null)
        {
            return header.DefinitionCount > sentDefinitions ? throw OutputHeader.AlreadySent() : [];
        }

        block.Clear();
        header.Groups.MarkSent();
        header.WriteSam(sorted: false, block.Records);
        sentDefinitions = header.DefinitionCount;
        return Lines();
    }

    private string[] Lines() => block.Bytes.IsEmpty ? [] : Encoding.UTF8.GetString(block.Bytes[..^1]).Split('\n');
}
