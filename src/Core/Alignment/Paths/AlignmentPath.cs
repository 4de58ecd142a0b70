namespace Syncmers.Alignment;

/// <summary>An alignment in borrowed memory. The first edit's difference is not part of it.</summary>
/// <param name="targetStart">Where it starts on the contig.</param>
/// <param name="queryStart">Where it starts on the read's strand.</param>
internal readonly ref struct AlignmentPath(ReadOnlySpan<Edit> edits, int targetStart, int queryStart, ReadOnlySpan<byte> target, ReadOnlySpan<byte> query)
{
    public ReadOnlySpan<Edit> Edits { get; } = edits;

    public int Count => Edits.Length;

    public int TargetStart { get; } = targetStart;

    public int QueryStart { get; } = queryStart;

    /// <summary>The contig's bases from <see cref="TargetStart"/> on, at least as far as the path goes.</summary>
    public ReadOnlySpan<byte> Target { get; } = target;

    /// <summary>The same for the read.</summary>
    public ReadOnlySpan<byte> Query { get; } = query;

    /// <summary>The edits from <paramref name="first"/> up to <paramref name="end"/>, starting with the first one's matches.</summary>
    public AlignmentPath Slice(int first, int end)
    {
        int t = 0;
        int q = 0;
        for (int n = 0; n < first; n++)
        {
            t += Edits[n].Matches + Edits[n + 1].TargetGap;
            q += Edits[n].Matches + Edits[n + 1].QueryGap;
        }

        return From(t, q, Edits[first..end]);
    }

    /// <summary>Another path over the same bases, which starts so many bases further on.</summary>
    public AlignmentPath From(int targetSkip, int querySkip, ReadOnlySpan<Edit> steps) =>
        new(steps, TargetStart + targetSkip, QueryStart + querySkip, Target[targetSkip..], Query[querySkip..]);
}
