namespace Syncmers.Alignment;

/// <summary>
/// An alignment in borrowed memory: its edits, where it starts, and the bases, addressed by position on the
/// contig and on the read's strand. The first edit's difference is not part of it.
/// </summary>
internal readonly unsafe struct AlignmentPath(Edit* edits, int count, int targetStart, int queryStart, byte* target, byte* query)
{
    public Edit* Edits { get; } = edits;

    public int Count { get; } = count;

    public int TargetStart { get; } = targetStart;

    public int QueryStart { get; } = queryStart;

    public byte* Target { get; } = target;

    public byte* Query { get; } = query;

    /// <summary>The edits from <paramref name="first"/> up to <paramref name="end"/>, starting with the first one's matches.</summary>
    public AlignmentPath Slice(int first, int end)
    {
        int t = TargetStart;
        int q = QueryStart;
        for (int n = 0; n < first; n++)
        {
            t += Edits[n].Matches + Edits[n + 1].TargetGap;
            q += Edits[n].Matches + Edits[n + 1].QueryGap;
        }

        return new AlignmentPath(Edits + first, end - first, t, q, Target, Query);
    }
}
