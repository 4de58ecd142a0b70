using System.Numerics;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Seeding;

/// <summary>A band of diagonals that a stretch of one strand of the read may lie in.</summary>
/// <param name="Diagonal">The band's middle: position in the whole reference less position on the strand.</param>
internal sealed record Region(bool IsReverse, Interval Query, long Diagonal, int Votes);

/// <summary>
/// The Hough transform for lines of slope one: each gapped seed hit votes for its diagonal, and bins with many
/// votes are candidate regions.
/// </summary>
internal sealed unsafe class HoughVoter
{
    /// <summary>The longest stretch that votes together: short enough for indels to keep it within two bins.</summary>
    public const int MaxStretch = 2048;

    // One chance match makes several overlapping seeds hit, so a bin takes one vote from each few read positions.
    private const int VoterBits = 3;
    private const int MinBinBits = 7;
    private const int Forms = 12;
    private const int Lookahead = 2 * Forms;

    private readonly GappedIndex sixSix;
    private readonly GappedIndex fourFourFour;
    private readonly int binBits;
    private readonly Buffer<Bin> bins = new();
    private readonly Buffer<int> keys = new();
    private readonly Buffer<int> places = new();
    private readonly Buffer<int> promising = new();

    public HoughVoter((GappedIndex SixSix, GappedIndex FourFourFour) indexes, long referenceLength)
    {
        (sixSix, fourFourFour) = indexes;
        binBits = Math.Max(MinBinBits, BitOperations.Log2((ulong)referenceLength) - 19);
        bins.Reset((int)((referenceLength + MaxStretch) >> binBits) + 4);
    }

    public int BinWidth => 1 << binBits;

    /// <summary>Appends the regions whose two neighbouring bins have at least <paramref name="minVotes"/> together.</summary>
    [MethodImpl(Jit.Hot)]
    public void Vote(ReadOnlySpan<byte> strand, bool isReverse, Interval stretch, int minVotes, List<Region> regions)
    {
        MakeKeys(strand.Slice(stretch.Start, stretch.Length));
        bins.Span.Clear();
        promising.Clear();
        Bin* bin = bins.Pointer + 1;
        int half = (minVotes + 1) / 2;
        for (int n = 0; n < keys.Count; n++)
        {
            // Every twelfth key belongs to the same form, so these look ahead in the same index.
            GappedIndex index = n % Forms < 3 ? sixSix : fourFourFour;
            index.PrefetchKey(keys[Math.Min(n + (2 * Lookahead), keys.Count - 1)]);
            index.PrefetchPositions(keys[Math.Min(n + Lookahead, keys.Count - 1)]);
            int place = places[n / Forms];
            int voter = (place >> VoterBits) + 1;
            foreach (uint position in index.PositionsOf(keys[n]))
            {
                int number = (int)((((long)position << index.PositionShift) + MaxStretch - place) >> binBits);
                int isNew = Branchless.Bit(bin[number].LastVoter != voter);
                bin[number].LastVoter = (short)voter;
                if ((bin[number].Votes += (short)isNew) == half && isNew != 0)
                {
                    promising.Add(number);
                }
            }
        }

        foreach (int number in promising.Span)
        {
            int votes = bin[number].Votes;
            int below = bin[number - 1].Votes;
            int above = bin[number + 1].Votes;
            if (votes > below && votes >= above && votes + Math.Max(below, above) >= minVotes)
            {
                long edge = (long)(above > below ? number + 1 : number) << binBits;
                regions.Add(new Region(isReverse, stretch, edge - MaxStretch - stretch.Start, votes + Math.Max(below, above)));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void MakeKeys(ReadOnlySpan<byte> bases)
    {
        keys.Clear();
        places.Clear();
        RollingWord word = default;
        for (int at = 0; at < bases.Length; at++)
        {
            if (word.Push(bases[at]))
            {
                places.Add(at + 1 - GappedShapes.WordLength);
                for (int skip = 0; skip < 3; skip++)
                {
                    keys.Add(GappedShapes.SixSix(word.Value, skip));
                }

                for (int skips = 0; skips < 9; skips++)
                {
                    keys.Add(GappedShapes.FourFourFour(word.Value, skips / 3, skips % 3));
                }
            }
        }
    }

    private struct Bin
    {
        public short Votes;
        public short LastVoter;
    }
}
