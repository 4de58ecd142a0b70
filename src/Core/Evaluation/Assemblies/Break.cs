namespace Syncmers.Evaluation;

internal enum BreakKind
{
    /// <summary>The contig goes on elsewhere on the same sequence and strand of the reference.</summary>
    Jump,

    OtherStrand,

    OtherSequence,

    /// <summary>The contig runs off one end of the reference's sequence and on at the other, as on a circle.</summary>
    Origin,
}

/// <summary>A place where one alignment of a contig ends and its next one starts.</summary>
internal sealed record Break(Block Before, Block After)
{
    /// <summary>An alignment that stops this close to the end of a sequence counts as reaching it.</summary>
    private const int NearEnd = 1000;

    public BreakKind Kind =>
        Before.Target.Name != After.Target.Name ? BreakKind.OtherSequence
        : Before.IsReverse != After.IsReverse ? BreakKind.OtherStrand
        : CrossesOrigin ? BreakKind.Origin
        : BreakKind.Jump;

    private bool CrossesOrigin =>
        Before.IsReverse ? Wraps(After.Target, Before.Target) : Wraps(Before.Target, After.Target);

    private static bool Wraps(Stretch last, Stretch first) =>
        last.Length - last.End <= NearEnd && first.Start <= NearEnd && first.Start < last.Start;
}
