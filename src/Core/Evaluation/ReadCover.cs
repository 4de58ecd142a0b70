namespace Syncmers.Evaluation;

/// <summary>Counts each read base once, where a read's primary and supplementary alignments overlap.</summary>
internal sealed class ReadCover
{
    // The disjoint stretches of the latest read that are already counted, as start, end, start, end.
    private int[] bounds = new int[16];
    private int boundCount;
    private string? readName;

    /// <summary>The read bases that this alignment adds to those of the read's other alignments.</summary>
    public int Add(ReadAlignment alignment) => alignment.Parts.Count > 1 ? ShareAmongParts(alignment) : AddToLatest(alignment);

    // A base belongs to the first part that covers it. That needs no memory, so it holds for a sorted file too.
    private static int ShareAmongParts(ReadAlignment alignment)
    {
        int start = alignment.ReadStart;
        for (int i = 0; i < alignment.Parts.Count; i++)
        {
            if (Precedes(alignment.Parts[i], alignment))
            {
                start = Math.Max(start, alignment.Parts[i].ReadEnd);
            }
        }

        return Math.Max(0, alignment.ReadEnd - start);
    }

    private static bool Precedes(ReadAlignment a, ReadAlignment b) =>
        a.ReadStart != b.ReadStart ? a.ReadStart < b.ReadStart
        : a.ReadEnd != b.ReadEnd ? a.ReadEnd > b.ReadEnd
        : a.TargetId != b.TargetId ? a.TargetId < b.TargetId
        : a.TargetStart != b.TargetStart ? a.TargetStart < b.TargetStart
        : b.IsReverse && !a.IsReverse;

    // Records that do not know their siblings are taken to follow each other.
    private int AddToLatest(ReadAlignment alignment)
    {
        if (alignment.Kind == AlignmentKind.Primary || alignment.ReadName != readName)
        {
            readName = alignment.ReadName;
            boundCount = 0;
        }

        int start = alignment.ReadStart, end = alignment.ReadEnd, counted = 0, kept = 0;
        for (int i = 0; i < boundCount; i += 2)
        {
            if (bounds[i] <= alignment.ReadEnd && bounds[i + 1] >= alignment.ReadStart)
            {
                counted += bounds[i + 1] - bounds[i];
                start = Math.Min(start, bounds[i]);
                end = Math.Max(end, bounds[i + 1]);
            }
            else
            {
                bounds[kept++] = bounds[i];
                bounds[kept++] = bounds[i + 1];
            }
        }

        if (kept == bounds.Length)
        {
            Array.Resize(ref bounds, 2 * kept);
        }

        bounds[kept] = start;
        bounds[kept + 1] = end;
        boundCount = kept + 2;
        return end - start - counted;
    }
}
