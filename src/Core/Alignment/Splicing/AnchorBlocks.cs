using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Anchors with no room for an intron between them. They mostly lie in one exon.</summary>
/// <param name="Entry">The first point that is surely in the exon.</param>
/// <param name="Exit">The last such point. In a short block it may lie before the entry.</param>
/// <param name="LastAnchor">Counted from the anchor that the blocks start at.</param>
internal readonly record struct AnchorBlock(Point Entry, Point Exit, int LastAnchor);

/// <summary>The blocks of one half of a chain, from an anchor outwards.</summary>
internal sealed class AnchorBlocks(Locus locus)
{
    private readonly Buffer<Anchor> anchors = new();
    private readonly Buffer<AnchorBlock> blocks = new();

    /// <summary>The strand along which outwards is rightwards.</summary>
    public Locus Locus => locus;

    public ReadOnlySpan<AnchorBlock> Blocks => blocks.Span;

    public Anchor Outermost => anchors.Span[^1];

    /// <summary>The number of the first anchor after the block that starts with this one.</summary>
    [MethodImpl(Jit.Inline)]
    public static int EndOfBlock(ReadOnlySpan<Anchor> chain, int first)
    {
        int end = first + 1;
        while (end < chain.Length && chain[end].Diagonal - chain[end - 1].Diagonal < Intron.MinLength)
        {
            end++;
        }

        return end;
    }

    /// <summary>
    /// The number of the anchor in the middle of the block with the most anchors. It is the surest of all.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Centre(ReadOnlySpan<Anchor> chain)
    {
        int most = 0;
        int centre = 0;
        for (int first = 0, end; first < chain.Length; first = end)
        {
            end = EndOfBlock(chain, first);
            if (end - first > most)
            {
                most = end - first;
                centre = (first + end) / 2;
            }
        }

        return centre;
    }

    /// <param name="half">As the chain has them, even for a mirrored locus.</param>
    [MethodImpl(Jit.Hot)]
    public void Load(ReadOnlySpan<Anchor> half)
    {
        Span<Anchor> outwards = anchors.Sized(half.Length);
        for (int n = 0; n < half.Length; n++)
        {
            outwards[n] = locus.IsMirrored ? Mirrored(half[^(n + 1)]) : half[n];
        }

        blocks.Clear();
        for (int first = 0, end; first < outwards.Length; first = end)
        {
            end = EndOfBlock(outwards, first);
            blocks.Add(new AnchorBlock(EntryOf(outwards, first, end), ExitOf(outwards, first, end), end - 1));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Anchor Mirrored(Anchor anchor) =>
        new(-anchor.Target - anchor.Span, -anchor.Query - anchor.Span, anchor.Span);

    [MethodImpl(Jit.Inline)]
    private static Point MiddleOf(Anchor anchor) =>
        new(anchor.Target + (anchor.Span / 2), anchor.Query + (anchor.Span / 2));

    [MethodImpl(Jit.Inline)]
    private static Point EntryOf(ReadOnlySpan<Anchor> chain, int first, int end)
    {
        if (first == 0)
        {
            return MiddleOf(chain[0]);
        }

        int border = Math.Max(chain[first].Query, chain[first - 1].Query + chain[first - 1].Span);
        int n = first;
        while (n + 1 < end && MiddleOf(chain[n]).Query < border + SpliceSettings.SeedOverrun)
        {
            n++;
        }

        return MiddleOf(chain[n]);
    }

    [MethodImpl(Jit.Inline)]
    private static Point ExitOf(ReadOnlySpan<Anchor> chain, int first, int end)
    {
        int n = end - 1;
        int border = Math.Min(chain[n].Query + chain[n].Span, end < chain.Length ? chain[end].Query : int.MaxValue);
        while (n > first && MiddleOf(chain[n]).Query > border - SpliceSettings.SeedOverrun)
        {
            n--;
        }

        return MiddleOf(chain[n]);
    }
}
