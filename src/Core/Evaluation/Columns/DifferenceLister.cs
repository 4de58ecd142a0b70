using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>Lists the differences of one alignment, along the reference.</summary>
internal sealed class DifferenceLister(AlignedColumns columns)
{
    private static readonly string[] Letters = [.. Enumerable.Range(0, 256).Select(letter => ((char)letter).ToString())];

    private readonly ReadAlignment alignment = columns.Alignment;

    /// <summary>False if the CIGAR alone shows that no difference is so long.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool MayDiffer(ReadAlignment alignment, int minimumLength)
    {
        foreach (uint operation in alignment.Operations.Span)
        {
            if (Cigar.Length(operation) >= minimumLength && Cigar.Kind(operation) is Cigar.Insertion or Cigar.Deletion or Cigar.Skip)
            {
                return true;
            }
        }

        return minimumLength <= 1 || alignment.Operations.IsEmpty;
    }

    /// <param name="stretches">Where on the contig to look, in order and apart.</param>
    [MethodImpl(Jit.Hot)]
    public void List((int Start, int End)[] stretches, int minimumLength, Action<AlignmentDifference> give)
    {
        if (minimumLength <= 1)
        {
            columns.RequireBases(kind => kind == Cigar.Match);
        }

        int first = 0;
        foreach (AlignedRun run in columns.Runs)
        {
            while (first < stretches.Length && stretches[first].End < run.Target)
            {
                first++;
            }

            for (int i = first; i < stretches.Length && stretches[i].Start <= run.TargetEnd; i++)
            {
                (int start, int end) = stretches[i];
                if (run.Kind is not (Cigar.Insertion or Cigar.Deletion or Cigar.Skip))
                {
                    ListSubstitutions(run, Math.Max(0, start - run.Target), minimumLength <= 1 ? Math.Min(run.Length, end - run.Target) : 0, give);
                }
                else if (run.Length >= minimumLength && columns.Overlaps(run, start, end))
                {
                    give(Gap(run));
                    break;
                }
            }
        }
    }

    private static string? Text(byte letter) => letter is AlignedColumn.Unknown or AlignedColumn.Intron ? null : Letters[letter];

    [MethodImpl(Jit.Hot)]
    private void ListSubstitutions(in AlignedRun run, int from, int to, Action<AlignmentDifference> give)
    {
        for (int i = from; i < to; i++)
        {
            AlignedColumn column = columns.At(run, i);
            if (!column.IsMatch || run.Kind == Cigar.Mismatch)
            {
                give(Describe(DifferenceKind.Substitution, 1, column.Position, run.Read + i, run.Read + i + 1, Text(column.Target), Text(column.Read)));
            }
        }
    }

    private AlignmentDifference Gap(AlignedRun run)
    {
        const int Motif = AlignedColumns.MotifLength;
        (DifferenceKind kind, string? target, string? read) = run.Kind switch
        {
            Cigar.Insertion => (DifferenceKind.Insertion, "", Spell(0, run.Length)),
            Cigar.Deletion => (DifferenceKind.Deletion, Spell(0, run.Length), ""),
            _ => (DifferenceKind.Intron, Spell(0, Motif) is { } first ? $"{first}..{Spell(run.Length - Motif, Motif)}" : null, ""),
        };
        return Describe(kind, run.Length, run.Target, run.Read, run.ReadEnd, target, read);

        string? Spell(int from, int count) => count == 1 || Text(Letter(from)) is null ? Text(Letter(from)) : string.Create(count, from, (letters, start) =>
        {
            for (int i = 0; i < letters.Length; i++)
            {
                letters[i] = (char)Letter(start + i);
            }
        });

        byte Letter(int offset) => run.Kind == Cigar.Insertion ? columns.At(run, offset).Read : columns.At(run, offset).Target;
    }

    private AlignmentDifference Describe(DifferenceKind kind, int length, int position, int readFrom, int readTo, string? target, string? read) =>
        new(alignment.ReadName, alignment.TargetName!, alignment.Strand)
        {
            Kind = kind,
            Length = length,
            TargetStart = position,
            ReadStart = alignment.IsReverse ? alignment.ReadEnd - readTo : alignment.ReadStart + readFrom,
            TargetBases = target,
            ReadBases = read,
        };
}
