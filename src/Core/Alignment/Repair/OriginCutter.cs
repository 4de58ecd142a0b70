using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// An alignment to a circular contig may run across the origin, which no record can. This cuts it there.
/// </summary>
internal sealed class OriginCutter
{
    private readonly Buffer<Edit> head = new();
    private readonly Buffer<Edit> tail = new();

    /// <summary>
    /// If <paramref name="path"/> crosses the origin, returns true, gives the part before it and leaves the rest in
    /// <paramref name="path"/>. Differences at the cut belong to neither. Otherwise gives the whole.
    /// The caller's edits stay as they are; the part lasts until the next call, the rest until another path is cut.
    /// </summary>
    public bool Cut(scoped ref AlignmentPath path, long origin, out AlignmentPath part)
    {
        part = path;
        int t = path.TargetStart;
        int q = path.QueryStart;
        head.Clear();
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (n > 0)
            {
                t += edit.TargetGap;
                q += edit.QueryGap;
            }

            int before = (int)Math.Clamp(origin - t, 0, edit.Matches);
            head.Add(edit with { Matches = before });
            if (before < edit.Matches)
            {
                while (head.Count > 1 && head[head.Count - 1].Matches == 0)
                {
                    head.Count--;
                }

                Span<Edit> rest = Own(path.Edits[n..]);
                rest[0].Matches -= before;
                part = path.From(0, 0, head.Span);
                path = path.From(t + before - path.TargetStart, q + before - path.QueryStart, rest);
                return true;
            }

            t += edit.Matches;
            q += edit.Matches;
        }

        // An end-to-end path may cross with mismatches alone.
        while (t > origin && head.Count > 1 && head[head.Count - 1].Matches == 0)
        {
            part = path.From(0, 0, head.Span[..--head.Count]);
        }

        return false;
    }

    /// <summary>The edits in memory that may be changed: a copy, unless they are the rest of an earlier cut.</summary>
    private Span<Edit> Own(ReadOnlySpan<Edit> edits)
    {
        if (!edits.Overlaps(tail.Span))
        {
            tail.Clear();
            tail.Add(edits);
        }

        return tail.Span[^edits.Length..];
    }
}
