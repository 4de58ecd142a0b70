using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>Columns of one kind in a row.</summary>
/// <param name="Kind">A CIGAR operation. <see cref="Cigar.Match"/> leaves it open whether the bases are equal.</param>
/// <param name="Target">Where the run starts on the contig.</param>
/// <param name="Read">The aligned read bases before it, in the reference's direction.</param>
/// <param name="TargetText">Where the MD or cs tag spells its reference bases, or -1.</param>
/// <param name="ReadText">Where the cs tag spells its read bases, or -1.</param>
internal readonly record struct AlignedRun(uint Kind, int Length, int Target, int Read, int TargetText, int ReadText)
{
    public int TargetEnd => Target + (Kind == Cigar.Insertion ? 0 : Length);

    public int ReadEnd => Read + (Kind is Cigar.Deletion or Cigar.Skip ? 0 : Length);
}

/// <summary>An alignment cut into runs, as finely as its record tells: by its cs tag, or else by its CIGAR and its MD tag.</summary>
internal sealed class AlignedRuns
{
    private static readonly SearchValues<byte> DifferenceSigns = SearchValues.Create(":=*+-~"u8);

    private readonly ReadAlignment alignment;
    private int target;
    private int read;

    public AlignedRuns(ReadAlignment alignment)
    {
        this.alignment = alignment;
        target = alignment.TargetStart;
        if (!alignment.DifferenceText.IsEmpty)
        {
            AddDifferences((Text = alignment.DifferenceText).Span);
        }
        else if (!alignment.Operations.IsEmpty)
        {
            AddOperations((Text = alignment.MismatchText).Span);
        }
        else
        {
            throw Refusal(alignment, "NoBaseAlignment", "it has no base-level alignment. Map it without -NoAlign.");
        }

        if (target != alignment.TargetEnd || read != alignment.ReadEnd - alignment.ReadStart)
        {
            throw Misfit();
        }
    }

    public List<AlignedRun> Runs { get; } = [];

    /// <summary>The tag that the runs point into.</summary>
    public ReadOnlyMemory<byte> Text { get; }

    public static SyncmersException Refusal(ReadAlignment alignment, string errorId, string cause) =>
        new(errorId, $"Cannot use the alignment of '{alignment.ReadName}'{(alignment.Imported is null ? "" : $" from '{alignment.Read.SourcePath}'")}: {cause}");

    [MethodImpl(Jit.Hot)]
    private void AddDifferences(ReadOnlySpan<byte> text)
    {
        for (int at = 1; at <= text.Length;)
        {
            ReadOnlySpan<byte> word = text[at..].IndexOfAny(DifferenceSigns) is >= 0 and int length ? text.Slice(at, length) : text[at..];
            switch ((char)text[at - 1])
            {
                case ':':
                    Add(Cigar.Equal, Number(word));
                    break;
                case '=':
                    Add(Cigar.Equal, word.Length, at, at);
                    break;
                case '*' when word.Length == 2:
                    Add(Cigar.Mismatch, 1, at, at + 1);
                    break;
                case '+':
                    Add(Cigar.Insertion, word.Length, -1, at);
                    break;
                case '-':
                    Add(Cigar.Deletion, word.Length, at);
                    break;
                case '~' when word.Length > 4:
                    Add(Cigar.Skip, Number(word[2..^2]), at);
                    break;
                default:
                    throw Misfit();
            }

            at += word.Length + 1;
        }

        int Number(ReadOnlySpan<byte> digits) => Fields.TryNumber(digits, 0, int.MaxValue, out long number) ? (int)number : throw Misfit();
    }

    // MD counts the matches and spells the other reference bases, deleted ones after a caret. It leaves out insertions and introns.
    [MethodImpl(Jit.Hot)]
    private void AddOperations(ReadOnlySpan<byte> mismatches)
    {
        int at = 0, matches = 0;
        bool isDeletion = false;
        foreach (uint operation in alignment.Operations.Span)
        {
            uint kind = Cigar.Kind(operation);
            int left = kind == Cigar.Padding ? 0 : Cigar.Length(operation);
            if (mismatches.IsEmpty || kind is Cigar.Insertion or Cigar.Skip)
            {
                Add(kind, left);
                continue;
            }

            for (int length; left > 0; left -= length)
            {
                SkipToBase(mismatches);
                if (matches > 0 && kind != Cigar.Deletion)
                {
                    Add(Cigar.Equal, length = Math.Min(left, matches));
                    matches -= length;
                    continue;
                }

                length = kind == Cigar.Deletion ? left : 1;
                if (matches > 0 || isDeletion != (kind == Cigar.Deletion) || length > mismatches.Length - at || !AreLetters(mismatches.Slice(at, length)))
                {
                    throw Misfit();
                }

                Add(isDeletion ? Cigar.Deletion : Cigar.Mismatch, length, at);
                at += length;
            }
        }

        SkipToBase(mismatches);
        if (matches > 0 || at < mismatches.Length)
        {
            throw Misfit();
        }

        void SkipToBase(ReadOnlySpan<byte> text)
        {
            for (int used; matches == 0 && at < text.Length && !char.IsAsciiLetter((char)text[at]); at += used)
            {
                used = 1;
                isDeletion = text[at] == '^';
                if (!isDeletion && !(Utf8Parser.TryParse(text[at..], out matches, out used) && matches >= 0))
                {
                    throw Misfit();
                }
            }
        }

        static bool AreLetters(ReadOnlySpan<byte> text) => !text.ContainsAnyInRange((byte)'0', (byte)'9') && !text.Contains((byte)'^');
    }

    [MethodImpl(Jit.Inline)]
    private void Add(uint kind, int length, int targetText = -1, int readText = -1)
    {
        if (length > 0)
        {
            var run = new AlignedRun(kind, length, target, read, targetText, readText);
            (target, read) = (uint)run.TargetEnd <= alignment.TargetEnd && run.ReadEnd >= 0 ? (run.TargetEnd, run.ReadEnd) : throw Misfit();
            Runs.Add(run);
        }
    }

    private SyncmersException Misfit() => Refusal(
        alignment, "MalformedInput", alignment.DifferenceText.IsEmpty ? "its MD tag does not fit its CIGAR." : "its cs tag is malformed, or does not fit its coordinates.");
}
