using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Records;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>Searches a stretch of the contig, nearest first, for an exon that explains some read bases.</summary>
internal sealed unsafe class ExonSearch(SiteScorer sites, WordFilter filter, VectorWidth width)
{
    /// <summary>
    /// The most read bases that are tried at once. The cost of leaving out more would not fit a byte.
    /// </summary>
    public const int MaxRows = 48;

    /// <summary>
    /// The stretch is searched in tiles, each with one cost for its introns. So the near ones are short.
    /// </summary>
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
    private Locus locus = null!;
    private Interval stretch;
    private int firstQuery;
    private bool isWhole;

    /// <summary>
    /// The score of matching every read base. The kernel counts by how much an exon falls short of it.
    /// </summary>
    private int flawless;

    /// <summary>The score that the next exon must reach.</summary>
    private int wanted;
    private int enough;

    /// <summary>The contig bases that may still be searched.</summary>
    public long Budget { get; set; }

    /// <summary>The end of the best exon since <see cref="Start"/>.</summary>
    public Point? Found { get; private set; }

    /// <summary>
    /// Whether searching on is of no use. An annotation could add to a score, so it makes the search go on.
    /// </summary>
    public bool IsSettled => wanted > enough + sites.MostBonus || Budget <= 0;

    /// <param name="least">The score that an exon must reach.</param>
    /// <param name="enough">The score at which the search stops.</param>
    public void Start(int least, int enough) => (wanted, this.enough, Found) = (least, enough, null);

    /// <summary>Searches an intron for an exon that has a splice site at both ends.</summary>
    /// <param name="query">The first read base to try.</param>
    /// <param name="entries">For each number of the read bases, the score up to the intron before the exon.</param>
    /// <param name="exits">Likewise the score from the end of the intron after it.</param>
    [MethodImpl(Jit.Hot)]
    public void FindWhole(Locus along, int query, ReadOnlySpan<int> entries, ReadOnlySpan<int> exits, Interval intron)
    {
        Load(along, query, entries, exits, intron);
        SearchAll(intron.Start + Intron.MinLength, intron.End - Intron.MinLength);
    }

    /// <summary>Searches for an exon that starts at a splice site and may end anywhere.</summary>
    /// <param name="range">From the start of the intron before the exon.</param>
    /// <param name="near">Beyond so many bases, only those places are tried that share a word with the read.</param>
    [MethodImpl(Jit.Hot)]
    public void FindStart(Locus along, int query, ReadOnlySpan<int> entries, Interval range, int near)
    {
        if (IsSettled)
        {
            return;
        }

        Load(along, query, entries, [], range);
        int far = range.Start + Math.Min(near, range.Length);
        SearchAll(range.Start, far);
        if (far < range.End && !IsSettled)
        {
            SearchAtWords(Math.Max(range.Start, far - Lanes), range.End);
        }
    }

    /// <summary>
    /// Tries the same read bases after each known intron that starts at a position, however long it is.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void FindAfterKnownIntrons(int opening)
    {
        foreach (KnownIntron known in sites.Starting(locus, opening, 1))
        {
            if (!IsSettled)
            {
                SearchTile(known.End, Lanes, costOfIntron: 0);
            }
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

    /// <summary>
    /// Turns scores, each raised by its row times a slope, into costs below the highest, which it returns.
    /// </summary>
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

    [MethodImpl(Jit.Hot)]
    private void Load(Locus along, int query, ReadOnlySpan<int> entries, ReadOnlySpan<int> exits, Interval within)
    {
        locus = along;
        firstQuery = query;
        stretch = within;
        isWhole = !exits.IsEmpty;
        Scoring costs = along.Errors.Costs;
        kernel = new ExonKernel
        {
            Mismatch = (byte)(costs.Match + costs.Mismatch),
            Insertion = (byte)(costs.Match + costs.GapCost(1)),
            Deletion = (byte)costs.GapCost(1),
            Query = along.Query + query,
            Rows = entries.Length - 1,
            Entries = entryCosts.Pointer,
            Exits = exitCosts.Pointer,
        };
        flawless = ToCosts(entries, -costs.Match, kernel.Entries, kernel.Rows)
            + ToCosts(exits, costs.Match, kernel.Exits, kernel.Rows);
    }

    [MethodImpl(Jit.Hot)]
    private void SearchAll(int from, int end)
    {
        for (int size = FirstTile; from < end && !IsSettled; size = Math.Min(2 * size, LongestTile))
        {
            int count = Math.Min(size, end - from + 1);
            if (!SearchTile(from, count, CostOfIntrons(from, count)) && !isWhole)
            {
                return;
            }

            from = count < size ? end : from + size - Lanes;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SearchAtWords(int from, int end)
    {
        filter.Load(locus, firstQuery, kernel.Rows);
        while (!IsSettled)
        {
            int word = filter.Next(locus, from, end);
            int start = Math.Max(stretch.Start, word - MaxRows);
            int count = Math.Min(2 * Lanes, end - start + 1);
            if (word >= end || !SearchTile(start, count, CostOfIntrons(start, count)))
            {
                return;
            }

            // The tile holds the exons around the next few words too.
            from = word + (2 * (Lanes - MaxRows));
        }
    }

    /// <summary>What an exon in a tile pays for the length of its introns, if it lies in the nearer half.</summary>
    [MethodImpl(Jit.Inline)]
    private int CostOfIntrons(int from, int count) =>
        Intron.CostOf(from + (count / 4) - stretch.Start)
        + (isWhole ? Intron.CostOf(stretch.End - from - (3 * count / 4)) : 0);

    /// <returns>Whether a flawless exon would have been good enough. If not, none after a longer intron is.</returns>
    [MethodImpl(Jit.Hot)]
    private bool SearchTile(int from, int count, int costOfIntron)
    {
        int padded = (count + Lanes - 1) & -Lanes;
        byte* target = locus.Fetch(from, padded, fetched);
        int top = flawless - costOfIntron + sites.PriceClosings(locus, from, target, padded, closings.Pointer);
        top += isWhole ? sites.PriceOpenings(locus, from, target, padded, openings.Pointer) : 0;
        if (top < wanted)
        {
            return false;
        }

        Budget -= count;
        kernel.Run(target, closings.Pointer, padded, ends.Pointer, scratch.Pointer, 0, trail.Pointer, width);
        if (isWhole)
        {
            ExonKernel.AddTo(ends.Pointer, openings.Pointer, count);
        }

        var costs = new Span<byte>(ends.Pointer, count);
        int lowest = Lowest(costs);
        if (lowest == byte.MaxValue || top - lowest < wanted)
        {
            return true;
        }

        // A second run around the best place tells after which read base the exon ends.
        int place = costs.IndexOf((byte)lowest);
        int near = Math.Max(0, (place & -Lanes) - Lanes);
        int again = Math.Min(2 * Lanes, padded - near);
        byte* byRow = trail.Pointer;
        byte* entering = closings.Pointer + near;
        kernel.Run(target + near, entering, again, ends.Pointer, scratch.Pointer, place - near, byRow, width);
        int row = new Span<byte>(byRow, kernel.Rows + 1).IndexOf(byRow[kernel.Rows]);
        Found = new Point(from + place, firstQuery + row);
        wanted = top - lowest + 1;
        return true;
    }
}
