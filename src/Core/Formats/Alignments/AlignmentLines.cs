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
        header = new OutputHeader(options.ReadGroup);
        block = new AlignmentBlock(header, format, compress: false, options.IncludeUnmapped);
        this.withHeader = withHeader;
    }

    /// <summary>The alignment's line, if it has one, after the header if that is still due.</summary>
    public string[] Convert(ReadAlignment alignment)
    {
        block.Clear();
        if (withHeader)
        {
            header.AddContigs(alignment.Header);
            foreach (IReadOnlyList<string> lines in (IReadOnlyList<string>[])[alignment.Header.Lines, alignment.Read.HeaderLines])
            {
                if (seen.Add(lines))
                {
                    header.AddLines(lines);
                }
            }

            PutHeader();
        }

        block.Add(alignment);
        return Lines();
    }

    /// <summary>The header, if no alignment has brought it out.</summary>
    public string[] Finish()
    {
        block.Clear();
        if (withHeader)
        {
            PutHeader();
        }

        return Lines();
    }

    private void PutHeader()
    {
        if (sentDefinitions is null)
        {
            header.WriteSam(sorted: false, block.Records);
            sentDefinitions = header.DefinitionCount;
        }
        else if (header.DefinitionCount > sentDefinitions)
        {
            throw OutputHeader.AlreadySent();
        }
    }

    private string[] Lines() => block.Bytes.IsEmpty ? [] : Encoding.UTF8.GetString(block.Bytes[..^1]).Split('\n');
}
