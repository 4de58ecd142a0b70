using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>Counts each read base once, where a read's primary and supplementary alignments overlap.</summary>
internal sealed class ReadCover
{
    // A sorted file parts a read's records, so the reads of a file that may have several are remembered by a hash of the name.
    private Dictionary<ulong, Covered>? remembered;
    private Covered latest;
    private string? latestName;

    /// <summary>The read bases that this alignment adds to those of the read's other alignments.</summary>
    [MethodImpl(Jit.Hot)]
    public int Add(ReadAlignment alignment)
    {
        if (alignment.Parts.Count > 1)
        {
            return ShareAmongParts(alignment);
        }

        // A PAF line does not say whether the read has others; a SAM record says so with an SA tag.
        if (alignment.Imported is { } record && (record.IsPaf || record.Bytes.Span.IndexOf("SAZ"u8) >= 0))
        {
            return AddToRemembered(alignment);
        }

        latest = alignment.ReadName == latestName ? latest : default;
        latestName = alignment.ReadName;
        return latest.Add(alignment);
    }

    // A base belongs to the first part that covers it. That needs no memory, and holds in any order.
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

    private int AddToRemembered(ReadAlignment alignment)
    {
        ulong key = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(alignment.ReadName.AsSpan()), seed: alignment.Header.GetHashCode());
        return CollectionsMarshal.GetValueRefOrAddDefault(remembered ??= [], key, out _).Add(alignment);
    }

    /// <summary>The disjoint stretches of one read that are counted. One is inline, which for most reads is all.</summary>
    private struct Covered
    {
        private int start;
        private int end;
        private bool hasPrimary;
        private Stretch? others;

        public int Add(ReadAlignment alignment)
        {
            // A second primary is another read of the same name.
            bool isPrimary = alignment.Kind == AlignmentKind.Primary;
            this = isPrimary && hasPrimary ? default : this;
            hasPrimary |= isPrimary;
            Stretch? earlier = end > start ? new Stretch(start, end, others) : others;
            (start, end, others) = (alignment.ReadStart, alignment.ReadEnd, null);
            int counted = 0;
            for (; earlier is not null; earlier = earlier.Next)
            {
                if (earlier.Start <= alignment.ReadEnd && earlier.End >= alignment.ReadStart)
                {
                    counted += earlier.End - earlier.Start;
                    (start, end) = (Math.Min(start, earlier.Start), Math.Max(end, earlier.End));
                }
                else
                {
                    others = earlier with { Next = others };
                }
            }

            return end - start - counted;
        }
    }

    private sealed record Stretch(int Start, int End, Stretch? Next);
}
