namespace Syncmers.Records;

/// <summary>Judges a whole read from one of its records, which lists the others in its parts or its SA tag.</summary>
internal static class ReadParts
{
    private const int CigarField = 3;

    /// <inheritdoc cref="ReadAlignment.AlignedFraction"/>
    public static double AlignedFraction(ReadAlignment alignment)
    {
        if (alignment.Kind == AlignmentKind.Unmapped)
        {
            return 0;
        }

        if (alignment.Kind == AlignmentKind.Secondary || alignment.Imported is { IsPaf: true })
        {
            return double.NaN;
        }

        List<(int Start, int End)> stretches = [(alignment.ReadStart, alignment.ReadEnd)];
        stretches.AddRange(alignment.Parts.Select(part => (part.ReadStart, part.ReadEnd)));
        if (alignment.Imported is not null && alignment.GetTag("SA") is string others)
        {
            foreach (string other in others.Split(';', StringSplitOptions.RemoveEmptyEntries))
            {
                if (StretchOf(other, alignment.ReadLength) is not { } stretch)
                {
                    return double.NaN;
                }

                stretches.Add(stretch);
            }
        }

        int covered = 0, reached = 0;
        foreach ((int start, int end) in stretches.Order())
        {
            covered += Math.Max(0, end - Math.Max(start, reached));
            reached = Math.Max(reached, end);
        }

        return (double)covered / Math.Max(1, alignment.ReadLength);
    }

    /// <summary>
    /// Where an entry of SA, such as <c>chr1,100,-,20S80M,60,0</c>, lies on the read. Null if malformed.
    /// </summary>
    private static (int Start, int End)? StretchOf(string entry, int readLength)
    {
        string[] fields = entry.Split(',');
        if (fields.Length <= CigarField)
        {
            return null;
        }

        long before = 0, after = 0, length = 0;
        bool hasStarted = false;
        foreach (char letter in fields[CigarField])
        {
            if (char.IsAsciiDigit(letter))
            {
                length = Math.Min((10 * length) + letter - '0', int.MaxValue);
                continue;
            }

            bool isClip = letter is 'S' or 'H';
            hasStarted |= !isClip;
            before += isClip && !hasStarted ? length : 0;
            after += isClip && hasStarted ? length : 0;
            length = 0;
        }

        (long start, long cut) = fields[CigarField - 1] == "-" ? (after, before) : (before, after);
        return hasStarted && start + cut <= readLength ? ((int)start, readLength - (int)cut) : null;
    }
}
