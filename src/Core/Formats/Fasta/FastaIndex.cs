using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>A line of a .fai file, as samtools faidx writes it.</summary>
/// <param name="Offset">Where the contig's first base stands in the FASTA text.</param>
/// <param name="LineBytes">The bases of a line and its line end.</param>
internal sealed record FastaEntry(Contig Contig, long Offset, int LineBases, int LineBytes)
{
    /// <summary>Where a base of the contig stands in the text.</summary>
    public long OffsetOf(int position) => Offset + ((long)(position / LineBases) * LineBytes) + (position % LineBases);

    /// <summary>Just after the last base.</summary>
    public long End => Contig.Length == 0 ? Offset : OffsetOf(Contig.Length - 1) + 1;
}

/// <summary>Reads .fai files.</summary>
internal static class FastaIndex
{
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static List<FastaEntry> Read(string path)
    {
        List<FastaEntry> entries = [];
        HashSet<string> names = [];
        var lines = new Fields(File.ReadAllBytes(path).AsSpan().TrimStart("\uFEFF"u8), (byte)'\n');
        for (int number = 1; lines.HasMore; number++)
        {
            ReadOnlySpan<byte> line = Fields.TrimEnd(lines.Next());
            if (line.IsEmpty)
            {
                continue;
            }

            try
            {
                FastaEntry entry = Parse(new Fields(line));
                entries.Add(
                    names.Add(entry.Contig.Name) ? entry : throw new InvalidDataException("the name is taken."));
            }
            catch (InvalidDataException damage)
            {
                throw new InvalidDataException($"in line {number}, {damage.Message}");
            }
        }

        return entries.Count > 0 ? entries : throw new InvalidDataException("it is empty.");
    }

    private static FastaEntry Parse(Fields fields)
    {
        var contig = new Contig(Fields.Name(fields.Text("name")), fields.Number("length"));
        if (!Fields.TryNumber(fields.Text("offset"), 1, 1L << 47, out long offset))
        {
            throw new InvalidDataException("the offset is not a place in a file.");
        }

        int lineBases = fields.Number("number of bases in a line", min: Math.Min(1, contig.Length));
        int longestLine = (int)Math.Min((2L * lineBases) + 16, int.MaxValue);
        return new FastaEntry(contig, offset, lineBases, fields.Number("length of a line", lineBases, longestLine));
    }
}
