using System.Runtime.InteropServices;
using Syncmers.Records;

namespace Syncmers.Indexing;

/// <summary>Checks and packs contigs as they stream in.</summary>
internal sealed unsafe class ReferenceBuilder : IContigSink, IDisposable
{
    private const int StageLength = 1 << 16;
    private const long MaxTotalLength = 1L << (32 + SeedLayout.MaxHighPositionBits);

    private readonly Func<string, bool>? isCircular;
    private readonly Action<long>? progress;
    private readonly List<Contig> contigs = [];
    private readonly HashSet<string> names = new(StringComparer.Ordinal);
    private readonly List<LetterRun> runs = [];

    // Letters wait here until they fill whole groups, however the input is cut up.
    private readonly byte[] stage = new byte[StageLength];
    private int staged;
    private NativeBlock? packed;
    private long packedBases;
    private long contigStart;
    private string? path;
    private string name = "";
    private string place = "";

    /// <param name="expectedBases">A guess that spares growing the memory.</param>
    /// <param name="progress">Told the bases so far.</param>
    public ReferenceBuilder(long expectedBases = 0, Func<string, bool>? isCircular = null, Action<long>? progress = null)
    {
        this.isCircular = isCircular;
        this.progress = progress;
        packed = new NativeBlock((Math.Min(expectedBases, 1L << 32) + StageLength) / 4);
    }

    public int MaxContigLength { get; init; } = PackedReference.MaxContigLength;

    private long TotalLength => packedBases + staged;

    /// <summary>Why SAM cannot hold a contig's name, or null if it can.</summary>
    public static string? FaultOfName(string name)
    {
        if (name.Length == 0)
        {
            return "the contig has no name.";
        }

        foreach (char letter in name)
        {
            if (letter is <= ' ' or > '~' || "\\,\"'`()[]{}<>".Contains(letter))
            {
                return $"SAM cannot hold the contig name '{name}': it contains {(letter is > ' ' and <= '~' ? letter.ToString() : $"U+{(int)letter:X4}")}. Rename the contig.";
            }
        }

        return name[0] is '*' or '=' ? $"SAM cannot hold the contig name '{name}': it starts with {name[0]}. Rename the contig." : null;
    }

    /// <summary>Takes the contigs that <paramref name="read"/> finds in a file, and names that file in errors.</summary>
    public void AddFile(string file, Action<IContigSink> read)
    {
        path = file;
        read(this);
        path = null;
    }

    public void Add(SequenceRecord record)
    {
        Begin(record.Name, $"record {contigs.Count + 1}");
        Append(record.Bases.Span);
        End();
    }

    public void Begin(string name, string place)
    {
        this.name = name;
        this.place = place;
        contigStart = TotalLength;
        if (FaultOfName(name) is { } fault)
        {
            throw Refusal(fault);
        }

        if (!names.Add(name))
        {
            throw Refusal($"the contig name '{name}' is a duplicate. Every contig needs a name of its own.");
        }
    }

    public void Append(ReadOnlySpan<byte> bases)
    {
        if (TotalLength + bases.Length - contigStart > MaxContigLength)
        {
            throw Refusal(FormattableString.Invariant($"the contig '{name}' is longer than the limit of {MaxContigLength:N0} bases. Split it."));
        }

        while (bases.Length >= StageLength - staged)
        {
            int taken = StageLength - staged;
            bases[..taken].CopyTo(stage.AsSpan(staged));
            bases = bases[taken..];
            staged = StageLength;
            PackStage();
            progress?.Invoke(packedBases);
        }

        bases.CopyTo(stage.AsSpan(staged));
        staged += bases.Length;
    }

    public void End()
    {
        if (TotalLength == contigStart)
        {
            throw Refusal($"the contig '{name}' has no bases, and SAM cannot hold an empty contig. Remove it.");
        }

        if (TotalLength > MaxTotalLength)
        {
            throw Refusal("the reference is longer than the limit of 2^39 bases.");
        }

        contigs.Add(new Contig(name, (int)(TotalLength - contigStart), isCircular?.Invoke(name) ?? false));
    }

    /// <summary>Hands the memory over to the result.</summary>
    public PackedReference Finish()
    {
        if (contigs.Count == 0)
        {
            throw new SyncmersException("EmptyReference", "The reference is empty: no sequences were given.");
        }

        PackStage();
        var bases = new Section(packed!.Pointer, (packedBases + 3) / 4, packed);
        packed = null;
        return new PackedReference([.. contigs], bases, [.. runs]);
    }

    public void Dispose() => packed?.Dispose();

    private void PackStage()
    {
        int padded = (staged + BasePacking.Group - 1) & -BasePacking.Group;
        stage.AsSpan(staged..padded).Fill((byte)'A');
        if ((packedBases + padded) / 4 > packed!.Length)
        {
            using NativeBlock smaller = packed;
            packed = new NativeBlock(2 * smaller.Length);
            NativeMemory.Copy(smaller.Pointer, packed.Pointer, (nuint)(packedBases / 4));
        }

        fixed (byte* letters = stage)
        {
            if (!BasePacking.Pack(letters, padded, packed.Pointer + (packedBases / 4)))
            {
                NoteRuns(stage.AsSpan(0, staged));
            }
        }

        packedBases += staged;
        staged = 0;
    }

    private void NoteRuns(ReadOnlySpan<byte> letters)
    {
        for (int at = 0, skipped; (skipped = letters[at..].IndexOfAnyExcept("ACGT"u8)) >= 0;)
        {
            at += skipped;
            int length = letters[at..].IndexOfAnyExcept(letters[at]) is >= 0 and int other ? other : letters.Length - at;
            var run = new LetterRun(packedBases + at, length, letters[at]);
            if (runs is [.., LetterRun last] && last.End == run.Start && last.Letter == run.Letter && last.Length <= int.MaxValue - length)
            {
                runs[^1] = last with { Length = last.Length + length };
            }
            else
            {
                runs.Add(run);
            }

            at += length;
        }
    }

    private SyncmersException Refusal(string cause) =>
        path is null ? new SyncmersException("MalformedInput", $"The reference, {place}: {cause}") : SyncmersException.Malformed(path, place, cause);
}
