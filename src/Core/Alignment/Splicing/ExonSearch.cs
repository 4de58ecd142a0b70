using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Searches a stretch of the contig, nearest first, for an exon that explains some read bases that are left over.</summary>
internal sealed unsafe class ExonSearch(SiteScorer sites, VectorWidth width)
{
    /// <summary>The most read bases that are tried. More would not tell the place any better.</summary>
    public const int MaxRows = 48;

    private const int FirstTile = 512;
    private const int LongestTile = 2048;

    /// <summary>Tiles overlap by this much, so that each exon lies whole in one.</summary>
    private const int Overlap = 64;

    private readonly Buffer<byte> fetched = new();
    private readonly Buffer<byte> closings = new(LongestTile);
    private readonly Buffer<byte> openings = new(LongestTile);
    private readonly Buffer<byte> ends = new(LongestTile);
    private readonly Buffer<byte> scratch = new(2 * (LongestTile + ExonKernel.Guard));

    /// <summary>The contig bases that may still be searched.</summary>
    public long Budget { get; set; }

    /// <summary>The end of the exon with the best score, if that reaches <paramref name="least"/>, which then becomes one more than that score.</summary>
    /// <param name="opening">Where the intron before it starts, and the first read base to try.</param>
    /// <param name="entries">For each number of the read bases, the score up to that intron.</param>
    /// <param name="exits">The score from the end of an intron after the exon. If empty, the exon may end anywhere.</param>
    /// <param name="end">Where the stretch ends, and that second intron.</param>
    /// <param name="enough">The score at which the search stops.</param>
    [MethodImpl(Jit.Hot)]
    public Point? Find(Locus locus, Point opening, ReadOnlySpan<int> entries, ReadOnlySpan<int> exits, int end, ref int least, int enough)
    {
        // The kernel counts costs, by how far a score falls short of matching every base.
        Scoring errors = locus.Errors.Costs;
        int rows = entries.Length - 1;
        byte* table = stackalloc byte[3 * (MaxRows + 1)];
        var kernel = new ExonKernel
        {
            Mismatch = (byte)(errors.Match + errors.Mismatch),
            Insertion = (byte)(errors.Match + errors.GapCost(1)),
            Deletion = (byte)errors.GapCost(1),
            Query = locus.Query + opening.Query,
            Rows = rows,
            Entries = table,
            Exits = table + MaxRows + 1,
        };
        int ceiling = ToCosts(entries, -errors.Match, kernel.Entries, rows) + ToCosts(exits, errors.Match, kernel.Exits, rows);
        byte* trail = table + (2 * (MaxRows + 1));
        int stop = exits.IsEmpty ? end : end - Intron.MinLength;
        Point? best = null;
        for (int from = opening.Target + (exits.IsEmpty ? 0 : Intron.MinLength), size = FirstTile; from < stop && least <= enough + sites.MostBonus && Budget > 0; from += size - Overlap, size = Math.Min(2 * size, LongestTile))
        {
            int count = Math.Min(size, stop - from + 1);
            int whole = (count + 63) & -64;
            byte* target = locus.Fetch(from, whole, fetched);
            int top = ceiling + sites.PriceClosings(locus, opening.Target, from, target, whole, closings.Pointer) - Intron.CostOf(from + (count / 4) - opening.Target);
            top += exits.IsEmpty ? 0 : sites.PriceOpenings(locus, from, target, whole, openings.Pointer) - Intron.CostOf(end - from - (3 * count / 4));
            if (top < least && exits.IsEmpty)
            {
                break;
            }

            Budget -= count;
            kernel.Run(target, closings.Pointer, whole, ends.Pointer, scratch.Pointer, 0, trail, width);
            var costs = new Span<byte>(ends.Pointer, count);
            if (!exits.IsEmpty)
            {
                ExonKernel.AddTo(ends.Pointer, openings.Pointer, count);
            }

            int lowest = Lowest(costs);
            if (lowest < byte.MaxValue && top - lowest >= least)
            {
                int place = costs.IndexOf((byte)lowest);
                int near = Math.Max(0, (place & -64) - 64);
                kernel.Run(target + near, closings.Pointer + near, Math.Min(128, whole - near), ends.Pointer, scratch.Pointer, place - near, trail, width);
                (best, least) = (new Point(from + place, opening.Query + new Span<byte>(trail, rows + 1).IndexOf(trail[rows])), top - lowest + 1);
            }

            stop = count < size ? from : stop;
        }

        return best;
    }

    [MethodImpl(Jit.Hot)]
    private static int Lowest(ReadOnlySpan<byte> costs)
    {
        Vector128<byte> lanes = Vector128<byte>.AllBitsSet;
        for (; costs.Length >= Vector128<byte>.Count; costs = costs[Vector128<byte>.Count..])
        {
            lanes = Vector128.Min(lanes, Vector128.Create(costs));
        }

        int lowest = byte.MaxValue;
        for (int n = 0; n < Vector128<byte>.Count; n++)
        {
            lowest = Math.Min(lowest, Math.Min(lanes[n], n < costs.Length ? costs[n] : byte.MaxValue));
        }

        return lowest;
    }

    /// <summary>Turns scores, each raised by its row times a slope, into costs below the highest, which it returns.</summary>
    [MethodImpl(Jit.Hot)]
    private static int ToCosts(ReadOnlySpan<int> scores, int slope, byte* costs, int rows)
    {
        const int Hopeless = 200;
        int highest = int.MinValue;
        for (int row = 0; row <= rows; row++)
        {
            highest = Math.Max(highest, (scores.IsEmpty ? 0 : scores[row]) + (slope * row));
        }

        for (int row = 0; row <= rows; row++)
        {
            int cost = highest - (scores.IsEmpty ? 0 : scores[row]) - (slope * row);
            costs[row] = cost < Hopeless ? (byte)cost : byte.MaxValue;
        }

        return highest;
    }
}
