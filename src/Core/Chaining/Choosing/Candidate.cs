using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>A chain that is worth aligning, with what the shortlist found out about it.</summary>
/// <param name="Limits">The stretch of its strand of the read that its alignment must stay within.</param>
/// <param name="RivalScore">The score of the best other chain for the same bases.</param>
/// <param name="RivalEvidence">The evidence of the best chain for the same bases that is not aligned.</param>
internal readonly record struct Candidate(Chain Chain, Interval Limits, int RivalScore, int RivalEvidence)
{
    /// <summary>The evidence by which it leads every place that is not aligned.</summary>
    public int Lead => Chain.Evidence - RivalEvidence;

    /// <summary>
    /// Gives the start of the chain, as far as it stays within a length on both sequences, and returns the rest, if
    /// any. Their alignments meet but do not run into each other.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Candidate? CutAfter(int maxLength, out Candidate head)
    {
        head = this;
        Window window = Chain.Window;
        if (Math.Max(window.QueryLength, window.TargetLength) <= maxLength || Chain.Count == 1)
        {
            return null;
        }

        int end = 1;
        while (end < Chain.Count - 1 && LengthUpTo(Chain.Anchors[end]) <= maxLength)
        {
            end++;
        }

        Chain start = Chain.Slice(new(0, end));
        Chain rest = Chain.Slice(new(end, Chain.Count));
        int border = rest.Window.QueryStart;
        head = this with { Chain = start, Limits = Limits with { End = Math.Max(start.Window.QueryEnd, border) } };
        return this with { Chain = rest, Limits = Limits with { Start = border } };

        int LengthUpTo(Anchor anchor) =>
            Math.Max(anchor.Query - window.QueryStart, anchor.Target - window.TargetStart) + anchor.Span;
    }
}
