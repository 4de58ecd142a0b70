using System.Buffers;
using System.Buffers.Text;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>One column of a pairwise alignment, on the reference's strand.</summary>
internal record struct AlignedColumn(byte Target, byte Read)
{
    public const byte Gap = (byte)'-';

    /// <summary>Stands on both sides for a base that is known to match and no more.</summary>
    public const byte Same = (byte)'.';

    public readonly bool IsGap => Target == Gap || Read == Gap;

    public readonly bool IsMatch => Target == Read && Target != 'N';
}

/// <summary>Works out an alignment's columns from whatever it carries: a CIGAR, the read, a cs tag, an MD tag.</summary>
internal static class AlignedColumns
{
    private const byte Unknown = (byte)'?';

    private static readonly SearchValues<byte> DifferenceSigns = SearchValues.Create(":=*+-~"u8);

    /// <summary>The columns as far as the record alone tells them.</summary>
    public static AlignedColumn[] Of(ReadAlignment alignment)
    {
        if (alignment.Operations.IsEmpty && alignment.DifferenceText.IsEmpty)
        {
            throw Refusal(alignment, "NoBaseAlignment", "it has no base-level alignment. Map it without -NoAlign.");
        }

        AlignedColumn[] columns = alignment.DifferenceText.IsEmpty ? FromOperations(alignment.Operations.Span) : FromDifferences(alignment);
        if (columns.Count(column => column.Target != AlignedColumn.Gap) != alignment.TargetEnd - alignment.TargetStart
            || columns.Count(column => column.Read != AlignedColumn.Gap) != alignment.ReadEnd - alignment.ReadStart)
        {
            throw Refusal(alignment, "MalformedInput", "its CIGAR or cs tag does not fit its coordinates.");
        }

        if (alignment.DifferenceText.IsEmpty && !alignment.MismatchText.IsEmpty)
        {
            ApplyMismatches(alignment, columns);
        }

        byte[] read = AlignedBases(alignment);
        for (int i = 0, next = 0; i < columns.Length && next < read.Length; i++)
        {
            if (columns[i].Read != AlignedColumn.Gap)
            {
                columns[i] = new AlignedColumn(columns[i].Target == AlignedColumn.Same ? read[next] : columns[i].Target, read[next]);
                next++;
            }
        }

        return columns;
    }

    public static bool LacksTarget(AlignedColumn[] columns) => columns.Any(column => column.Target is Unknown or AlignedColumn.Same);

    /// <summary>Fills in the reference's bases, which must agree with those that the record gave.</summary>
    public static void ApplyTarget(ReadAlignment alignment, AlignedColumn[] columns, ReadOnlySpan<byte> target)
    {
        int next = 0;
        foreach (ref AlignedColumn column in columns.AsSpan())
        {
            if (column.Target == AlignedColumn.Gap)
            {
                continue;
            }

            byte letter = target[next++];
            if (column.Target != letter && "ACGT"u8.Contains(column.Target) && "ACGT"u8.Contains(letter))
            {
                throw Refusal(alignment, "WrongReference", $"it was aligned to another '{alignment.TargetName}', which differs at base {alignment.TargetStart + next - 1}.");
            }

            column = new AlignedColumn(letter, column.Read == AlignedColumn.Same ? letter : column.Read);
        }
    }

    /// <summary>Refuses columns of which it is not known whether they match.</summary>
    public static void RequireKnown(ReadAlignment alignment, AlignedColumn[] columns)
    {
        if (columns.Any(column => column.Read == Unknown && !column.IsGap))
        {
            throw Refusal(alignment, "NoReadBases", "its record holds neither the read's bases nor a cs tag.");
        }

        if (columns.Any(column => column.Target == Unknown && !column.IsGap))
        {
            throw Refusal(alignment, "NoReference", "its record has no MD or cs tag. Give the reference with -Reference.");
        }
    }

    public static SyncmersException Refusal(ReadAlignment alignment, string errorId, string cause) => new(errorId, $"Cannot show '{alignment.ReadName}': {cause}");

    private static byte[] AlignedBases(ReadAlignment alignment)
    {
        // A hard-clipped record holds the aligned bases only.
        ReadOnlySpan<byte> bases = alignment.Read.Bases.Span;
        bases = bases.Length == alignment.ReadLength ? bases[alignment.ReadStart..alignment.ReadEnd]
            : bases.Length == alignment.ReadEnd - alignment.ReadStart ? bases
            : [];
        byte[] oriented = bases.ToArray();
        if (alignment.IsReverse)
        {
            Bases.ReverseComplement(bases, oriented);
        }

        return oriented;
    }

    private static AlignedColumn[] FromOperations(ReadOnlySpan<uint> operations)
    {
        List<AlignedColumn> columns = [];
        foreach (uint operation in operations)
        {
            int target = Cigar.TargetSpan(operation), read = Cigar.ReadSpan(operation);
            byte letter = Cigar.Kind(operation) == Cigar.Equal ? AlignedColumn.Same : Unknown;
            columns.AddRange(Enumerable.Repeat(new AlignedColumn(target > 0 ? letter : AlignedColumn.Gap, read > 0 ? letter : AlignedColumn.Gap), Math.Max(target, read)));
        }

        return [.. columns];
    }

    private static AlignedColumn[] FromDifferences(ReadAlignment alignment)
    {
        List<AlignedColumn> columns = [];
        for (ReadOnlySpan<byte> text = alignment.DifferenceText.Span; !text.IsEmpty;)
        {
            int end = text[1..].IndexOfAny(DifferenceSigns) is >= 0 and int found ? found + 1 : text.Length;
            byte[] letters = [.. text[1..end].ToArray().Select(Capital)];
            columns.AddRange((char)text[0] switch
            {
                ':' => Enumerable.Repeat(new AlignedColumn(AlignedColumn.Same, AlignedColumn.Same), Length(letters)),
                '=' => letters.Select(letter => new AlignedColumn(letter, letter)),
                '*' when letters.Length == 2 => [new AlignedColumn(letters[0], letters[1])],
                '+' => letters.Select(letter => new AlignedColumn(AlignedColumn.Gap, letter)),
                '-' => letters.Select(letter => new AlignedColumn(letter, AlignedColumn.Gap)),
                '~' when letters.Length > 4 => Enumerable.Repeat(new AlignedColumn(Unknown, AlignedColumn.Gap), Length(letters[2..^2])),
                _ => throw Malformed(),
            });
            text = text[end..];
        }

        return [.. columns];

        int Length(byte[] digits) =>
            Utf8Parser.TryParse(digits, out int length, out int used) && used == digits.Length && length <= alignment.TargetEnd - alignment.TargetStart ? length : throw Malformed();

        SyncmersException Malformed() => Refusal(alignment, "MalformedInput", "its cs tag is malformed.");
    }

    private static void ApplyMismatches(ReadAlignment alignment, AlignedColumn[] columns)
    {
        // MD has a letter or a counted match for each reference base of the alignment, but for skipped ones.
        var described = new Queue<int>();
        int column = 0;
        foreach (uint operation in alignment.Operations.Span)
        {
            for (int end = column + Math.Max(Cigar.TargetSpan(operation), Cigar.ReadSpan(operation)); column < end; column++)
            {
                if (Cigar.Kind(operation) is not (Cigar.Insertion or Cigar.Skip))
                {
                    described.Enqueue(column);
                }
            }
        }

        bool isDeletion = false;
        for (ReadOnlySpan<byte> text = alignment.MismatchText.Span; !text.IsEmpty;)
        {
            int used = 1;
            if (char.IsAsciiDigit((char)text[0]))
            {
                isDeletion = false;
                for (int matches = Utf8Parser.TryParse(text, out int count, out used) ? count : throw Misfit(); matches > 0; matches--)
                {
                    Take() = new AlignedColumn(AlignedColumn.Same, AlignedColumn.Same);
                }
            }
            else if (text[0] == '^')
            {
                isDeletion = true;
            }
            else
            {
                Take().Target = Capital(text[0]);
            }

            text = text[used..];
        }

        if (described.Count > 0)
        {
            throw Misfit();
        }

        ref AlignedColumn Take()
        {
            if (!described.TryDequeue(out int next) || columns[next].IsGap != isDeletion)
            {
                throw Misfit();
            }

            return ref columns[next];
        }

        SyncmersException Misfit() => Refusal(alignment, "MalformedInput", "its MD tag does not fit its CIGAR.");
    }

    private static byte Capital(byte letter) => (byte)char.ToUpperInvariant((char)letter);
}
