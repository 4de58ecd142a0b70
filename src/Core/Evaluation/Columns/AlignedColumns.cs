using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>One column of a pairwise alignment, on the reference's strand.</summary>
/// <param name="Position">Where it starts on the contig.</param>
/// <param name="Span">The contig's bases that it stands for: none in an insertion, and all of an intron's inside.</param>
internal readonly record struct AlignedColumn(byte Target, byte Read, int Position, int Span)
{
    public const byte Gap = (byte)'-';

    /// <summary>Stands for the read in an intron, and for both sides inside one.</summary>
    public const byte Intron = (byte)'~';

    /// <summary>Stands on both sides for a base that is known to match and no more.</summary>
    public const byte Same = (byte)'.';

    public const byte Unknown = (byte)'?';

    public bool IsIntron => Read == Intron;

    public bool IsGap => Target == Gap || Read == Gap;

    /// <summary>As in SAM's NM, N matches nothing.</summary>
    public bool IsMatch => Target == Read && Target is not ((byte)'N' or Unknown or Intron);
}

/// <summary>Works out an alignment's columns from whatever is at hand: its CIGAR, its read, a cs or MD tag, the reference.</summary>
internal sealed class AlignedColumns
{
    /// <summary>The bases at each end of an intron that tell its kind.</summary>
    public const int MotifLength = 2;

    private const int LoadedBases = 512;

    private readonly AlignedRuns runs;
    private readonly IContigBases? reference;
    private readonly int contig;
    private readonly int storedBefore;
    private readonly ReadOnlyMemory<byte> bases;
    private readonly byte[] loaded = new byte[LoadedBases];
    private int loadedStart;
    private int loadedCount;
    private bool? leansOnReference;

    /// <param name="contig">The position of the alignment's contig in the reference, if that is given.</param>
    public AlignedColumns(ReadAlignment alignment, IContigBases? reference = null, int contig = 0)
    {
        Alignment = alignment;
        runs = new AlignedRuns(alignment);
        this.reference = reference;
        this.contig = contig;

        // A hard-clipped record lacks the bases before those that it stores.
        int span = alignment.ReadEnd - alignment.ReadStart, stored = alignment.Read.Length;
        int before = stored == span ? 0 : alignment.Clips.Before - (stored == alignment.ReadLength ? 0 : alignment.Imported?.HardClip ?? 0);
        storedBefore = before;
        bases = before + span <= stored ? alignment.Read.Bases.Slice(alignment.IsReverse ? stored - before - span : before, span) : default;
    }

    public ReadAlignment Alignment { get; }

    public List<AlignedRun> Runs => runs.Runs;

    /// <summary>Refuses an alignment whose runs of the given kinds lack their bases on either side.</summary>
    public void RequireBases(Func<uint, bool> isNeeded)
    {
        if (bases.IsEmpty && Runs.Exists(run => isNeeded(run.Kind) && run.ReadText < 0))
        {
            throw NoReadBases();
        }

        if (reference is null && Runs.Exists(run => isNeeded(run.Kind) && run.TargetText < 0))
        {
            throw NoReference("has no MD or cs tag");
        }
    }

    /// <param name="lack">What the record lacks, as the end of a sentence.</param>
    public SyncmersException NoReference(string lack) =>
        AlignedRuns.Refusal(Alignment, "NoReference", $"its record {lack}. Give the reference with -Reference.");

    /// <summary>Copies a stretch of the alignment's contig, if the reference is at hand.</summary>
    public void TryCopyTarget(int start, Span<byte> destination) => reference?.CopyBases(contig, start, destination);

    /// <summary>
    /// The Phred quality of the read base that follows so many aligned ones, in the reference's direction. It is 0
    /// beyond the read's end, and above every threshold if the read has no qualities.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public int QualityAfter(int alignedBases)
    {
        ReadOnlySpan<byte> qualities = Alignment.Read.Qualities.Span;
        int at = storedBefore + alignedBases;
        return qualities.IsEmpty ? int.MaxValue
            : at >= qualities.Length ? 0
            : qualities[Alignment.IsReverse ? qualities.Length - 1 - at : at] - Qualities.Lowest;
    }

    /// <summary>Whether a run reaches into a stretch of the contig. An insertion belongs to the base before it, as in VCF.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Overlaps(in AlignedRun run, int start, int end) =>
        run.Kind == Cigar.Insertion && run.Target > Alignment.TargetStart ? run.Target > start && run.Target <= end : run.Target < end && Math.Max(run.TargetEnd, run.Target + 1) > start;

    /// <summary>The columns of a stretch of the contig, and the aligned read bases before them.</summary>
    public List<AlignedColumn> Within(int start, int end, out int readBefore)
    {
        List<AlignedColumn> columns = [];
        readBefore = 0;
        foreach (AlignedRun run in Runs.Where(run => Overlaps(run, start, end)))
        {
            (int first, int last) = run.Kind == Cigar.Insertion ? (0, run.Length) : (Math.Max(0, start - run.Target), Math.Min(run.Length, end - run.Target));
            readBefore = columns.Count > 0 ? readBefore : Math.Min(run.Read + first, run.ReadEnd);
            for (int i = first; i < last; i++)
            {
                AlignedColumn column = At(run, i);
                if (column.Target == AlignedColumn.Intron)
                {
                    int inside = Math.Min(last, At(run, run.Length - 1).Target == AlignedColumn.Intron ? run.Length : run.Length - MotifLength) - i;
                    column = column with { Span = inside };
                    i += inside - 1;
                }

                columns.Add(column);
            }
        }

        return columns;
    }

    /// <summary>One column of a run. Of an intron, only the ends have their reference bases.</summary>
    [MethodImpl(Jit.Hot)]
    public AlignedColumn At(in AlignedRun run, int offset)
    {
        byte read = run.Kind switch
        {
            Cigar.Deletion => AlignedColumn.Gap,
            Cigar.Skip => AlignedColumn.Intron,
            _ => ReadBase(run, offset),
        };
        if (run.Kind == Cigar.Insertion)
        {
            return new AlignedColumn(AlignedColumn.Gap, read, run.Target, 0);
        }

        int position = run.Target + offset;
        byte told = run.Kind == Cigar.Skip ? IntronBase(run, offset)
            : run.TargetText >= 0 ? Letter(run.TargetText + offset)
            : run.Kind == Cigar.Equal ? read
            : AlignedColumn.Unknown;
        if (reference is null || told == AlignedColumn.Intron)
        {
            return new AlignedColumn(told, read, position, 1);
        }

        byte target = TargetBase(position);
        return told != target && IsPlain(told) && IsPlain(target)
            ? throw AlignedRuns.Refusal(Alignment, "WrongReference", $"it was aligned to another '{Alignment.TargetName}', which differs at base {position + 1L}.")
            : new AlignedColumn(target, read == AlignedColumn.Same ? target : read, position, 1);

        static bool IsPlain(byte letter) => (char)letter is 'A' or 'C' or 'G' or 'T';
    }

    [MethodImpl(Jit.Inline)]
    private byte Letter(int at) => (byte)(runs.Text.Span[at] & ~0x20);

    [MethodImpl(Jit.Inline)]
    private byte ReadBase(in AlignedRun run, int offset)
    {
        if (!bases.IsEmpty)
        {
            byte letter = Alignment.IsReverse ? Bases.Complement(bases.Span[bases.Length - 1 - run.Read - offset]) : bases.Span[run.Read + offset];

            // SAM's '=' has been read as N.
            if (letter != 'N' || !(leansOnReference ??= Alignment.Imported?.LeansOnReference ?? false))
            {
                return letter;
            }

            if (run.Kind != Cigar.Equal)
            {
                return run.Kind == Cigar.Match ? throw NoReadBases() : letter;
            }
        }

        return run.ReadText >= 0 ? Letter(run.ReadText + offset) : run.Kind == Cigar.Equal ? AlignedColumn.Same : AlignedColumn.Unknown;
    }

    // cs spells an intron as its first two bases, its length and its last two.
    private byte IntronBase(in AlignedRun run, int offset)
    {
        int fromEnd = run.Length - offset;
        if (Math.Min(offset, fromEnd - 1) >= MotifLength || run.Length <= 2 * MotifLength || (run.TargetText < 0 && reference is null))
        {
            return AlignedColumn.Intron;
        }

        return run.TargetText < 0 ? AlignedColumn.Unknown
            : offset < MotifLength ? Letter(run.TargetText + offset)
            : Letter(run.TargetText + (2 * MotifLength) + runs.Text.Span[(run.TargetText + MotifLength)..].IndexOfAnyExceptInRange((byte)'0', (byte)'9') - fromEnd);
    }

    [MethodImpl(Jit.Inline)]
    private byte TargetBase(int position)
    {
        if ((uint)(position - loadedStart) >= loadedCount)
        {
            // An alignment to a circular contig may run on across the origin.
            int start = position % Math.Max(1, Alignment.TargetLength);
            (loadedStart, loadedCount) = (position, Math.Min(LoadedBases, Alignment.TargetLength - start));
            reference!.CopyBases(contig, start, loaded.AsSpan(0, loadedCount));
        }

        return loaded[position - loadedStart];
    }

    private SyncmersException NoReadBases() => AlignedRuns.Refusal(Alignment, "NoReadBases", "its record holds neither the read's bases nor a cs tag.");
}
