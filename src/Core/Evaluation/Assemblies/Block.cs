using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>A stretch of the reference, and the stretch of a read or contig that is aligned to it.</summary>
internal sealed record Block(Stretch Target, Stretch Query, bool IsReverse)
{
    /// <summary>The reference's base at which the block starts, going along the query and counted from 1.</summary>
    public int Entry => IsReverse ? Target.End : Target.Start + 1;

    /// <summary>The same for its end.</summary>
    public int Exit => IsReverse ? Target.Start + 1 : Target.End;

    public static Block Whole(ReadAlignment alignment) =>
        Between(alignment, (alignment.TargetStart, 0), (alignment.TargetEnd, alignment.ReadEnd - alignment.ReadStart));

    /// <summary>
    /// The blocks that an alignment's introns, and its gaps of a given length or more, leave between them.
    /// </summary>
    public static IEnumerable<Block> Split(ReadAlignment alignment, int gapLength)
    {
        List<Block> blocks = [];
        (int Target, int Read) from = (alignment.TargetStart, 0), at = from;
        foreach (uint operation in alignment.Operations.Span)
        {
            (int, int) next = (at.Target + Cigar.TargetSpan(operation), at.Read + Cigar.ReadSpan(operation));
            uint kind = Cigar.Kind(operation);
            if (kind == Cigar.Skip
                || (kind is Cigar.Insertion or Cigar.Deletion && Cigar.Length(operation) >= gapLength))
            {
                blocks.Add(Between(alignment, from, at));
                from = next;
            }

            at = next;
        }

        blocks.Add(Between(alignment, from, (alignment.TargetEnd, alignment.ReadEnd - alignment.ReadStart)));
        return blocks.Where(block => block.Target.Size > 0);
    }

    /// <summary>Read positions count from the alignment's start, in the reference's direction.</summary>
    private static Block Between(ReadAlignment alignment, (int Target, int Read) from, (int Target, int Read) to)
    {
        (int start, int end) = alignment.IsReverse
            ? (alignment.ReadEnd - to.Read, alignment.ReadEnd - from.Read)
            : (alignment.ReadStart + from.Read, alignment.ReadStart + to.Read);
        return new Block(
            new Stretch(alignment.TargetName!, alignment.TargetLength, from.Target, to.Target),
            new Stretch(alignment.ReadName, alignment.ReadLength, start, end),
            alignment.IsReverse);
    }
}
