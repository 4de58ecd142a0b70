namespace Syncmers.Evaluation;

/// <summary>What made a read, as far as its name tells.</summary>
internal enum ReadMaker
{
    Unknown,
    Nanopore,
    PacBioClr,
    PacBioHifi,
    Illumina,

    /// <summary>A public archive has renamed the read.</summary>
    Archive,

    Simulator,
}

/// <summary>Knows the forms in which instruments and archives name their reads.</summary>
internal static class ReadNames
{
    public static ReadMaker MakerOf(ReadOnlySpan<char> name)
    {
        if (name.Length >= 36 && name[8] == '-' && Guid.TryParseExact(name[..36], "D", out _))
        {
            return ReadMaker.Nanopore;
        }

        // movie/well/ccs, or movie/well/start_end for one pass along the molecule.
        if (name is ['m', >= '0' and <= '9', ..] && name.Count('/') >= 2)
        {
            return name.Contains("ccs", StringComparison.OrdinalIgnoreCase) ? ReadMaker.PacBioHifi : ReadMaker.PacBioClr;
        }

        if (name.Count(':') is 4 or 6 && EndsInPlace(name))
        {
            return ReadMaker.Illumina;
        }

        return name is ['S' or 'E' or 'D', 'R', 'R', >= '0' and <= '9', ..] && name[4..].TrimStart("0123456789") is ['.', >= '0' and <= '9', ..] ? ReadMaker.Archive
            : name is [.., '!', '+' or '-'] ? ReadMaker.Simulator
            : ReadMaker.Unknown;
    }

    /// <summary>Whether the last four fields are numbers: a lane, a tile and a place on it. A barcode and a mate may follow.</summary>
    private static bool EndsInPlace(ReadOnlySpan<char> name)
    {
        name = name.IndexOfAny('#', '/') is >= 0 and int end ? name[..end] : name;
        return name[name.TrimEnd("0123456789:").Length..].Count(':') >= 4;
    }
}
