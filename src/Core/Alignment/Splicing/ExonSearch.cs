using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>Searches a stretch of the contig, nearest first, for an exon that explains some read bases.</summary>
internal sealed unsafe class ExonSearch(SiteScorer sites, VectorWidth width)
{
    /// <summary>The most read bases that are tried at once. The cost of leaving out more would not fit a byte.</summary>
    public const int MaxRows = 48;

    /// <summary>The stretch is searched in tiles, each with one cost for its introns. So the near ones are short.</summary>
    private const int FirstTile = 512;
    private const int LongestTile = 2048;

    /// <summary>The widest vector. Tiles overlap by as much, so that each exon lies whole in one.</summary>
    private const int Lanes = 64;

    private readonly Buffer<byte> fetched = new();
    private readonly Buffer<byte> closings = new(LongestTile);
    private readonly Buffer<byte> openings = new(LongestTile);
    private readonly Buffer<byte> ends = new(LongestTile);
    private readonly Buffer<byte> scratch = new(2 * (LongestTile + ExonKernel.Guard));
    private readonly Buffer<byte> entryCosts = new(MaxRows + 1);
    private readonly Buffer<byte> exitCosts = new(MaxRows + 1);
    private readonly Buffer<byte> trail = new(MaxRows + 1);
    private ExonKernel kernel;

    /// <summary>The score that the next exon must reach.</summary>
    private int wanted;
    private int enough;

    /// <summary>The contig bases that may still be searched.</summary>
    public long Budget { get; set; }

    /// <summary>The end of the best exon since <see cref="Start"/>.</summary>
    public Point? Found { get; private set; }

    /// <summary>Whether searching on is of no use. An annotation could add to a score, so it makes the search go on.</summary>
    public bool IsSettled => wanted > enough + sites.MostBonus || Budget <= 0;

    /// <param name="least">The score that an exon must reach.</param>
    /// <param name="enough">The score at which the search stops.</param>
    public void Start(int least, int enough) => (wanted, this.enough, Found) = (least, enough, null);

    /// <param name="query">The first read base to try.</param>
    /// <param name="entries">For each number of the read bases, the score up to the intron before the exon.</param>
    /// <param name="exits">The score from the end of an intron after it. If empty, the exon may end anywhere.</param>
    /// <param name="stretch">From the start of the first intron to the end of the second.</param>
    [MethodImpl(Jit.Hot)]
    public void Run(Locus locus, int query, ReadOnlySpan<int> entries, ReadOnlySpan<int> exits, Interval stretch)
    {
        int flawless = LoadKernel(locus, query, entries, exits);
        bool isInner = !exits.IsEmpty;
        int margin = isInner ? Intron.MinLength : 0;
        int from = stretch.Start + margin;
        int stop = stretch.End - margin;
        for (int size = FirstTile; from < stop && !IsSettled; size = Math.Min(2 * size, LongestTile))
        {
            // The score of an exon is this top less its cost.
            int count = Math.Min(size, stop - from + 1);
            int padded = (count + Lanes - 1) & -Lanes;
            byte* target = locus.Fetch(from, padded, fetched);
            int top = flawless + sites.PriceClosings(locus, from, target, padded, closings.Pointer);
            top -= Intron.CostOf(from + (count / 4) - stretch.Start);
            if (isInner)
            {
                top += sites.PriceOpenings(locus, from, target, padded, openings.Pointer);
                top -= Intron.CostOf(stretch.End - from - (3 * count / 4));
            }
            else if (top < wanted)
            {
                // Further introns only cost more.
                return;
            }

            SearchTile(new Point(from, query), target, count, top, isInner);
            from = count < size ? stop : from + size - Lanes;
        }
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
        int highest = int.MinValue;
        for (int row = 0; row <= rows; row++)
        {
            highest = Math.Max(highest, (scores.IsEmpty ? 0 : scores[row]) + (slope * row));
        }

        for (int row = 0; row <= rows; row++)
        {
            int cost = highest - (scores.IsEmpty ? 0 : scores[row]) - (slope * row);
            costs[row] = cost <= ErrorModel.Match * MaxRows ? (byte)cost : byte.MaxValue;
        }

        return highest;
    }

    /// <summary>The kernel counts by how much a score falls short of matching every base. Returns that full score.</summary>
    [MethodImpl(Jit.Hot)]
    private int LoadKernel(Locus locus, int query, ReadOnlySpan<int> entries, ReadOnlySpan<int> exits)
    {
        Scoring costs = locus.Errors.Costs;
        kernel = new ExonKernel
        {
            Mismatch = (byte)(costs.Match + costs.Mismatch),
            Insertion = (byte)(costs.Match + costs.GapCost(1)),
            Deletion = (byte)costs.GapCost(1),
            Query = locus.Query + query,
            Rows = entries.Length - 1,
            Entries = entryCosts.Pointer,
            Exits = exitCosts.Pointer,
        };
        return ToCosts(entries, -costs.Match, kernel.Entries, kernel.Rows)
            + ToCosts(exits, costs.Match, kernel.Exits, kernel.Rows);
    }

    [MethodImpl(Jit.Hot)]
    private void SearchTile(Point corner, byte* target, int count, int top, bool isInner)
    {
        Budget -= count;
        int padded = (count + Lanes - 1) & -Lanes;
        kernel.Run(target, closings.Pointer, padded, ends.Pointer, scratch.Pointer, 0, trail.Pointer, width);
        if (isInner)
        {
            ExonKernel.AddTo(ends.Pointer, openings.Pointer, count);
        }

        var costs = new Span<byte>(ends.Pointer, count);
        int lowest = Lowest(costs);
        if (lowest == byte.MaxValue || top - lowest < wanted)
        {
            return;
        }

        // A second run around the best place tells after which read base the exon ends.
        int place = costs.IndexOf((byte)lowest);
        int near = Math.Max(0, (place & -Lanes) - Lanes);
        int again = Math.Min(2 * Lanes, padded - near);
        byte* byRow = trail.Pointer;
        kernel.Run(target + near, closings.Pointer + near, again, ends.Pointer, scratch.Pointer, place - near, byRow, width);
        int row = new Span<byte>(byRow, kernel.Rows + 1).IndexOf(byRow[kernel.Rows]);
        Found = new Point(corner.Target + place, corner.Query + row);
        wanted = top - lowest + 1;
    }
}
