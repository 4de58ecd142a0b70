using System.Buffers;
using System.Runtime.CompilerServices;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>Draws reads from a reference. A seed gives the same series of reads, however many of them are taken.</summary>
internal sealed unsafe class ReadSimulator
{
    private const int MostDraws = 100;
    private const int MostPlacements = 10_000;

    private static readonly SearchValues<byte> Known = SearchValues.Create("ACGT"u8);

    private readonly PackedReference reference;
    private readonly ReadModel model;
    private readonly IReadOnlyList<Transcript>? transcripts;
    private readonly Buffer<Step> steps = new();
    private readonly Buffer<byte> template = new();
    private readonly Buffer<byte> bases = new();
    private ulong state;
    private long count;

    /// <param name="transcripts">What to draw cDNA from, each as often as the others; null for the genome itself.</param>
    public ReadSimulator(PackedReference reference, ReadModel model, int seed, IReadOnlyList<Transcript>? transcripts = null)
    {
        model.Validate();
        this.transcripts = transcripts;
        this.reference = reference;
        this.model = model;
        state = (uint)seed;
        state = NextBits();
    }

    private enum Error
    {
        None,
        Substitution,
        Insertion,
        Deletion,
    }

    public SequenceRecord Next()
    {
        for (int attempt = 0; attempt < MostPlacements && reference.TotalLength > 0; attempt++)
        {
            Transcript? transcript = transcripts?[(int)NextBelow(transcripts.Count)];
            int id = transcript?.Contig ?? reference.ContigAt(NextBelow(reference.TotalLength));
            Contig contig = reference.Contigs[id];
            double errorRate = 1 - DrawAccuracy();
            int room = transcript?.Length ?? contig.Length;
            int span = Plan(model.TakesWhole ? int.MaxValue : DrawLength(), room, errorRate, out int length);

            // cDNA is copied from the 3' end, so a short read lacks the 5' end.
            int skipped = transcript is null ? (int)NextBelow(room - span + 1L) : transcript.Strand < 0 ? 0 : room - span;
            (int start, int end) = CopyTemplate(id, transcript?.Exons ?? [(0, contig.Length)], skipped, span);
            if (length > 0 && ResolveAmbiguity(template.Span))
            {
                bool isReverse = NextBelow(2) == 1;
                return Build(ReadOrigin.Name($"read{++count}", contig.Name, start, end, isReverse), transcript?.Name, length, isReverse, errorRate);
            }
        }

        throw new SyncmersException("InvalidSimulation", "The reference has too few stretches of A, C, G and T for reads of this length.");
    }

    /// <summary>Takes bases from stretches of a contig as if those were joined, and returns where they start and end on it.</summary>
    private (int Start, int End) CopyTemplate(int contig, (int Start, int End)[] stretches, int skipped, int span)
    {
        (int first, int last) = (0, 0);
        template.Reset(span);
        for (int i = 0, copied = 0; copied < span; i++)
        {
            int from = (int)Math.Min((long)stretches[i].Start + skipped, stretches[i].End), taken = Math.Min(stretches[i].End - from, span - copied);
            reference.CopyTo(reference.StartOf(contig) + from, template.Span.Slice(copied, taken));
            (first, last) = (copied == 0 ? from : first, from + taken);
            skipped -= from - stretches[i].Start;
            copied += taken;
        }

        return (first, last);
    }

    private SequenceRecord Build(string name, string? comment, int length, bool isReverse, double errorRate)
    {
        byte[] read = new byte[length], qualities = new byte[length];
        if (isReverse)
        {
            bases.Reset(length);
            Apply(bases.Span);
            Bases.ReverseComplement(bases.Span, read);
        }
        else
        {
            Apply(read);
        }

        qualities.AsSpan().Fill((byte)('!' + Math.Round(Math.Min(60, -10 * Math.Log10(errorRate)))));
        return new SequenceRecord(name, comment is "" ? null : comment, read, qualities);
    }

    /// <summary>Draws the errors of a read, which is cut short if the contig is, and returns the reference bases that it spans.</summary>
    [MethodImpl(Jit.Hot)]
    private int Plan(int wanted, int room, double errorRate, out int length)
    {
        // The matches between two errors are geometric, so the cost is per error and not per base.
        double scale = 1 / Math.Log(1 - errorRate), total = model.Substitutions + model.Insertions + model.Deletions;
        int span = length = 0;
        steps.Clear();
        while (length < wanted && span < room)
        {
            int left = Math.Min(wanted - length, room - span);
            int matches = errorRate == 0 ? left : (int)Math.Min(left, Math.Log(1 - NextFraction()) * scale);
            double pick = NextFraction() * total;
            Error error = matches == left ? Error.None
                : pick < model.Substitutions ? Error.Substitution
                : pick < model.Substitutions + model.Insertions ? Error.Insertion
                : Error.Deletion;
            steps.Add(new Step(matches, error));
            length += matches + (error is Error.Substitution or Error.Insertion ? 1 : 0);
            span += matches + (error is Error.Substitution or Error.Deletion ? 1 : 0);
        }

        return span;
    }

    [MethodImpl(Jit.Hot)]
    private void Apply(Span<byte> read)
    {
        ReadOnlySpan<byte> source = template.Span;
        int from = 0, to = 0;
        foreach ((int matches, Error error) in steps.Span)
        {
            source.Slice(from, matches).CopyTo(read[to..]);
            from += matches;
            to += matches;
            switch (error)
            {
                case Error.Substitution:
                    // Bits 1 and 2 of the letters A, C, T and G count from 0 to 3.
                    read[to++] = "ACTG"u8[((source[from++] >> 1) + 1 + (int)NextBelow(3)) & 3];
                    break;
                case Error.Insertion:
                    read[to++] = "ACTG"u8[(int)NextBelow(4)];
                    break;
                case Error.Deletion:
                    from++;
                    break;
            }
        }
    }

    /// <summary>Puts random bases in place of other letters. False if those are more than 1% of the stretch.</summary>
    private bool ResolveAmbiguity(Span<byte> stretch)
    {
        for (int allowed = stretch.Length / 100; stretch.IndexOfAnyExcept(Known) is >= 0 and int at; stretch = stretch[(at + 1)..])
        {
            if (allowed-- == 0)
            {
                return false;
            }

            stretch[at] = "ACTG"u8[(int)NextBelow(4)];
        }

        return true;
    }

    private int DrawLength()
    {
        double variance = Math.Log(1 + Math.Pow(model.LengthDeviation / model.MeanLength, 2));
        for (int draw = 0; draw < MostDraws; draw++)
        {
            double length = Math.Round(model.MeanLength * Math.Exp((NextNormal() * Math.Sqrt(variance)) - (variance / 2)));
            if (length >= model.MinimumLength && length <= model.MaximumLength)
            {
                return (int)length;
            }
        }

        // So narrow a range holds an almost flat piece of the distribution.
        return model.MinimumLength + (int)NextBelow(model.MaximumLength - model.MinimumLength + 1);
    }

    private double DrawAccuracy()
    {
        for (int draw = 0; draw < MostDraws; draw++)
        {
            double accuracy = model.Accuracy + (NextNormal() * model.AccuracyDeviation);
            if (accuracy >= model.MinimumAccuracy && accuracy <= 1)
            {
                return accuracy;
            }
        }

        return model.Accuracy;
    }

    private double NextNormal() => Math.Sqrt(-2 * Math.Log(1 - NextFraction())) * Math.Cos(2 * Math.PI * NextFraction());

    [MethodImpl(Jit.Inline)]
    private double NextFraction() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(Jit.Inline)]
    private long NextBelow(long limit) => (long)Math.BigMul(NextBits(), (ulong)limit, out _);

    // SplitMix64. System.Random does not promise the same series in every version of .NET.
    [MethodImpl(Jit.Inline)]
    private ulong NextBits()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private readonly record struct Step(int Matches, Error Error);
}
