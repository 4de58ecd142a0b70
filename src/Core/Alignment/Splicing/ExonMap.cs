using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>
/// A contig with some introns cut out, so that an RNA read can be aligned to it as a DNA read would be. Positions
/// before the first intron stay as they are.
/// </summary>
/// <param name="Sense">1 if the transcript runs along the contig, -1 if against it, and 0 if nothing tells.</param>
internal sealed record ExonMap(Intron[] Introns, int Sense)
{
    public static ExonMap None { get; } = new([], 0);

    /// <summary>
    /// Where a position of the contig lies once the introns are gone. One inside an intron goes to the next exon.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public long ToSpliced(long position)
    {
        long spliced = position;
        foreach (Intron intron in Introns)
        {
            spliced -= Math.Clamp(position - intron.Start, 0, intron.Length);
        }

        return spliced;
    }

    /// <summary>The reverse, with the number of the first intron after the position.</summary>
    [MethodImpl(Jit.Hot)]
    public int ToContig(int spliced, out int next)
    {
        for (next = 0; next < Introns.Length && Introns[next].Start <= spliced; next++)
        {
            spliced += Introns[next].Length;
        }

        return spliced;
    }

    /// <summary>
    /// Adds what lies in exons of some anchors, at spliced positions. Each keeps to the exon of its middle.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Splice(ReadOnlySpan<Anchor> anchors, Buffer<Anchor> spliced)
    {
        int next = 0;
        int removed = 0;
        foreach (Anchor anchor in anchors)
        {
            int end = anchor.Target + anchor.Span;
            int middle = anchor.Target + (anchor.Span / 2);
            while (next < Introns.Length && Introns[next].End < end && Introns[next].Start <= middle)
            {
                removed += Introns[next++].Length;
            }

            int start = next > 0 ? Math.Max(anchor.Target, Introns[next - 1].End) : anchor.Target;
            end = next < Introns.Length ? Math.Min(end, Introns[next].Start) : end;
            if (start < end || (start == end && spliced.Count == 0))
            {
                spliced.Add(new Anchor(start - removed, anchor.Query + start - anchor.Target, end - start));
            }
        }
    }

    /// <summary>Copies the bases of the exons from a spliced position on.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopyTo(PackedReference reference, int contig, int spliced, Span<byte> destination)
    {
        int position = ToContig(spliced, out int next);
        while (StartsWithin(next, position, destination.Length))
        {
            int length = Introns[next].Start - position;
            reference.CopyAround(contig, position, destination[..length], Scoring.UnknownTarget);
            destination = destination[length..];
            position = Introns[next++].End;
        }

        reference.CopyAround(contig, position, destination, Scoring.UnknownTarget);
    }

    /// <summary>
    /// Writes a path with an edit for each intron that it crosses, and returns those. Such an edit takes no base of the
    /// path's own.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<Intron> Insert(in AlignmentPath path, Buffer<Edit> edits)
    {
        edits.Clear();
        int t = ToContig(path.TargetStart, out int first);
        int next = first;
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            int skipped = n == 0 ? 0 : edit.TargetGap;
            while (StartsWithin(next, t, skipped))
            {
                int before = Introns[next].Start - t;
                if (before > 0)
                {
                    edits.Add(new Edit(Cigar.Pack(Cigar.Deletion, before), 0));
                    (edit.Difference, skipped) = (edit.Difference - Cigar.Pack(0, before), skipped - before);
                }

                edits.Add(new Edit(Cigar.Pack(Cigar.Skip, Introns[next].Length), 0));
                t = Introns[next++].End;
            }

            t += skipped;
            while (StartsWithin(next, t, edit.Matches))
            {
                int before = Introns[next].Start - t;
                edits.Add(edit with { Matches = before });
                edit = new Edit(Cigar.Pack(Cigar.Skip, Introns[next].Length), edit.Matches - before);
                t = Introns[next++].End;
            }

            edits.Add(edit);
            t += edit.Matches;
        }

        return Introns.AsSpan(first..next);
    }

    /// <summary>Whether there is an intron of this number, and it starts within so many bases of a position.</summary>
    [MethodImpl(Jit.Inline)]
    private bool StartsWithin(int intron, int position, int bases) =>
        intron < Introns.Length && Introns[intron].Start - position < bases;
}
