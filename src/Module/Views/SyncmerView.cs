using Syncmers.Hardware;
using Syncmers.Selection;
using static System.FormattableString;

namespace Syncmers.Views;

/// <summary>A short sequence with its k-mers beneath it, each in lower case but for its smallest s-mer.</summary>
internal sealed class SyncmerView(SelectionScheme scheme, int width, bool showAll, Palette palette)
{
    public const int LongestSequence = 100_000;

    private const int Margin = 10;
    private const int NoteWidth = 14;

    private readonly SeedSelector selector = new(scheme, Machine.BestWidth);
    private readonly SmerScanner? scanner = scheme.IsSyncmer ? new SmerScanner(scheme) : null;

    public SequenceView Render(SequenceRecord record)
    {
        if (record.Length > LongestSequence)
        {
            throw new SyncmersException(
                "SequenceTooLong", Invariant($"'{record.Name}' has {record.Length:N0} bases, and the view holds {LongestSequence:N0}. Show a part, or use Get-Syncmer."));
        }

        string bases = record.Sequence;
        var seeds = new Buffer<SeedSite>();
        selector.Select(record.Bases.Span, seeds);
        Dictionary<int, bool> selected = seeds.Span.ToArray().ToDictionary(seed => seed.Start, seed => seed.IsReverse);

        // Under hpc a run of one base is one letter of a k-mer.
        int[] starts = [.. Enumerable.Range(0, bases.Length + 1).Where(i => !scheme.Hpc || i == 0 || i == bases.Length || bases[i] != bases[i - 1])];
        ArraySegment<int>[] kmers = [.. Enumerable.Range(0, Math.Max(0, starts.Length - scheme.K))
            .Select(first => new ArraySegment<int>(starts, first, scheme.K + 1))
            .Where(kmer => kmer[..^1].All(at => "ACGT".Contains(bases[at])))];

        var text = new ViewText(palette);
        text.Add(record.Name, palette.Strong).Add(Invariant($": {selected.Count} of {kmers.Length} k-mers selected")).EndLine().Add(scheme.ToString()).EndLine();
        if (scanner is not null)
        {
            text.Add("Capitals mark each k-mer's smallest s-mer.", palette.Faint).EndLine();
        }

        int room = Math.Max(width - Margin - NoteWidth, scheme.K + 10);
        int step = bases.Length <= room ? room : (room - scheme.K + 1) / 10 * 10;
        ILookup<int, ArraySegment<int>> blocks = kmers.Where(kmer => showAll || selected.ContainsKey(kmer[0])).ToLookup(kmer => kmer[0] / step);
        for (int from = 0, to = 0; to < bases.Length || blocks[from / step].Any(); from += step)
        {
            to = Math.Min(bases.Length, from + room);
            WriteSequence(text.EndLine(), bases, from, to);
            foreach (ArraySegment<int> kmer in blocks[from / step])
            {
                WriteKmer(text, bases, kmer, from, to, selected.TryGetValue(kmer[0], out bool isReverse) ? isReverse : null);
            }
        }

        return text.ToView(record.Name);
    }

    private void WriteSequence(ViewText text, string bases, int from, int to)
    {
        string ruler = string.Concat(Enumerable.Range(0, (to - from + 9) / 10).Select(i => Invariant($"{from + (10 * i),-10}")));
        text.Add(new string(' ', Margin) + ruler.TrimEnd(), palette.Faint).EndLine().Add(new string(' ', Margin)).Add(bases[from..to], palette.Strong).EndLine();
    }

    /// <param name="kmer">Where each of its letters starts, and then where it ends.</param>
    /// <param name="isReverse">The seed's strand, or null if the k-mer is not selected.</param>
    private void WriteKmer(ViewText text, string bases, ArraySegment<int> kmer, int from, int to, bool? isReverse)
    {
        string style = isReverse is null ? palette.Faint : "";
        (bool[] inSmer, string note) = FindSmer([.. kmer[..^1].Select(at => (byte)bases[at])]);
        text.Add(Invariant($"{kmer[0],6} {(isReverse is null ? ' ' : isReverse.Value ? '-' : '+')}").PadRight(Margin + kmer[0] - from), style);
        for (int letter = 0; letter < scheme.K; letter++)
        {
            for (int at = kmer[letter]; at < Math.Min(kmer[letter + 1], to); at++)
            {
                char shown = at == to - 1 && kmer[^1] > to ? '>' : inSmer[letter] || scanner is null ? bases[at] : char.ToLowerInvariant(bases[at]);
                text.Add(shown, inSmer[letter] && isReverse is not null ? palette.Highlight : style);
            }
        }

        text.Add(note, palette.Faint).EndLine();
    }

    private (bool[] InSmer, string Note) FindSmer(byte[] kmer)
    {
        bool[] inSmer = new bool[scheme.K];
        if (scanner is null)
        {
            return (inSmer, "");
        }

        // A circular s-mer wraps within the bases that the rule reads, which on the other strand are the last ones.
        int start = scanner.Locate(kmer, out bool readReversed), length = scheme.RuleLength;
        int first = readReversed ? scheme.K - length : 0;
        for (int i = 0; i < scheme.S; i++)
        {
            inSmer[first + ((start - first + i) % length)] = true;
        }

        int position = readReversed ? ((2 * length) - scheme.S - (start - first)) % length : start;
        return (inSmer, Invariant($"  at {position + 1}{(readReversed ? " from 3'" : "")}"));
    }
}
