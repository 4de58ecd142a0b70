using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>
/// Finds the introns between two points in exons, and those beyond the last one. Where a single junction leaves read
/// bases over, it searches for an exon that holds them, and keeps that if the score rises by enough.
/// </summary>
internal sealed unsafe class ExonJoiner(SiteScorer sites, int maxIntron, VectorWidth width)
{
    /// <summary>By how much a further exon must raise the score, at an end and between two others.</summary>
    public const int EndMargin = 8;
    private const int InnerMargin = 22;

    /// <summary>A gain that chance does not give, so that a search need not go on.</summary>
    public const int Convincing = 40;

    /// <summary>The search scores roughly, so it reports what falls short by this much.</summary>
    private const int Doubt = 6;

    /// <summary>The cost of read bases between two exons that fit nowhere.</summary>
    private const int Junk = 12;

    /// <summary>Each base that an exon falls short of this makes it half as likely.</summary>
    private const int MicroExon = 12;
    private const int MinExon = 3;
    private const int MinEndExon = 7;

    /// <summary>The read bases that one search moves on by, and how many searches an end gets.</summary>
    private const int Step = 36;
    private const int EndSearches = 3;

    /// <summary>How far an end is sought if its splice site is no better than stopping, and if there are bases that fit nowhere.</summary>
    private const int EndRange = 90_000;
    private const int JunkRange = 8000;

    /// <summary>How many exons may be found in a row, and how many of those a step back counts for.</summary>
    private const int MaxDepth = 24;
    private const int BackDepth = 8;

    private readonly Junction junction = new(sites, maxIntron, width);
    private readonly ExonSearch search = new(sites, width);
    private Locus? locus;

    /// <summary>The introns found so far, in order.</summary>
    public Buffer<Intron> Introns { get; } = new();

    /// <inheritdoc cref="ExonSearch.Budget"/>
    public long Budget { set => search.Budget = value; }

    /// <summary>The score of staying in the exon that the last <see cref="Cross"/> started in.</summary>
    public int StayScore { get; private set; }

    public void Start(Locus along)
    {
        locus = along;
        Introns.Clear();
    }

    /// <summary>The score of the best single junction between two points.</summary>
    public int Weigh(Locus along, Point from, Point to) => junction.Join(along, from, to).Score;

    /// <summary>Adds the introns between two points.</summary>
    [MethodImpl(Jit.Hot)]
    public Crossing Cross(Point from, Point to, int depth = 0)
    {
        Crossing direct = junction.Join(locus!, from, to);
        (Intron? single, int stay, int known) = (junction.Chosen, junction.Left.Peak, Introns.Count);
        direct = single is Intron own && known > 0 ? direct with { Score = direct.Score - ExonCost(own.Start - Introns[known - 1].End) } : direct;
        if (depth < MaxDepth && FindInner(from, to, direct.Score) is Point inner)
        {
            Crossing first = Cross(from, inner, depth + BackDepth);
            Crossing rest = Cross(first.LastExon, to, depth + 1);
            int score = first.Score - first.LastScore + rest.Score - InnerMargin;
            (direct, single, known) = score > direct.Score ? (rest with { Score = score }, null, Introns.Count) : (direct, single, known);
        }

        (Introns.Count, StayScore) = (known, stay);
        if (single is Intron intron)
        {
            Introns.Add(intron);
        }

        return direct;
    }

    /// <summary>Adds the introns beyond a point, and returns the score from there to where the alignment should end.</summary>
    [MethodImpl(Jit.Hot)]
    public int Finish(Point from, int depth = 0)
    {
        junction.Left.Follow(locus!, from, (int)Math.Min((long)locus!.TargetEnd - from.Target, int.MaxValue), locus.QueryEnd - from.Query);

        // Splice sites alone can outscore stopping, but a few bases after them are found anywhere.
        bool isStub = depth > 0 && junction.Left.PeakRow < MinEndExon && Introns.Span is [.., Intron last] && last.End == from.Target;
        (int peak, int known) = (junction.Left.Peak, Introns.Count);
        if (depth < MaxDepth && FindOuter(from) is Point outer)
        {
            Crossing first = Cross(from, outer, depth + BackDepth);
            if (first.Score - first.LastScore + Finish(first.LastExon, depth + 1) is int score && score >= peak + EndMargin)
            {
                return score;
            }
        }

        Introns.Count = known;
        return isStub ? ExonEdge.Unreachable : peak;
    }

    [MethodImpl(Jit.Inline)]
    private static int ExonCost(int length) => length < MinExon ? 10 * Convincing : 2 * Math.Max(0, MicroExon - length);

    /// <summary>After a junction with some score, the end of an exon inside its intron that may do better.</summary>
    [MethodImpl(Jit.Hot)]
    private Point? FindInner(Point from, Point to, int score)
    {
        (ExonEdge left, ExonEdge right, int m) = (junction.Left, junction.Right, to.Query - from.Query);
        if (Math.Min(left.BestExit, right.BestExit) == ExonEdge.Unreachable)
        {
            return null;
        }

        var rows = new Interval(left.FirstLikelyRow(), m - right.FirstLikelyRow());
        var intron = new Interval(left.SiteOf(left.BestRow).Point.Target, -right.SiteOf(right.BestRow).Point.Target);
        int least = score + InnerMargin - Doubt;
        if (rows.Length < MinExon || intron.Length <= 2 * Intron.MinLength
            || (m - left.BestRow - right.BestRow < Step && MostFrom(rows, m) - Intron.CostOf(intron.Length) < least + Doubt))
        {
            return null;
        }

        // A few bases must fill the gap from site to site.
        Point? found = null;
        if (rows.Length <= ExonSearch.MaxRows)
        {
            Span<int> entries = (stackalloc int[ExonSearch.MaxRows + 1])[..(rows.Length + 1)];
            Span<int> exits = (stackalloc int[ExonSearch.MaxRows + 1])[..(rows.Length + 1)];
            for (int row = rows.Start; row <= rows.End; row++)
            {
                (entries[row - rows.Start], exits[row - rows.Start]) = (left.ExitAt(row), right.ExitAt(m - row));
            }

            found = search.Find(locus!, new(intron.Start, from.Query + rows.Start), entries, exits, intron.End, ref least, score + (2 * Convincing));
        }

        // More may be several exons, so the first is sought alone.
        least = left.BestExit - Doubt;
        int enough = found is null ? left.BestExit + Convincing : ExonEdge.Unreachable;
        for (int row = rows.Start; least <= enough + sites.MostBonus && m - right.BestRow - Math.Max(row, left.BestRow) >= 2 * Step / 3 && row < ExonEdge.MaxRows; row += Step)
        {
            found = FindNext(from, new(row, Math.Min(rows.End, row + ExonSearch.MaxRows)), intron.End - Intron.MinLength, ref least, enough) ?? found;
        }

        return found;
    }

    /// <summary>The most that an exon among some rows could make of a junction: without an error, and with a second intron that costs nothing.</summary>
    [MethodImpl(Jit.Hot)]
    private int MostFrom(Interval rows, int m)
    {
        int match = locus!.Errors.Costs.Match;
        int most = ExonEdge.Unreachable;
        for (int row = rows.Start, entry = most; row + MinExon <= rows.End; row++)
        {
            entry = Math.Max(entry, junction.Left.ExitAt(row) - (match * row));
            most = Math.Max(most, entry + (match * (row + MinExon)) + junction.Right.ExitAt(m - row - MinExon));
        }

        return most;
    }

    /// <summary>After the left edge has followed the last exon, the end of another that may raise the score.</summary>
    [MethodImpl(Jit.Hot)]
    private Point? FindOuter(Point from)
    {
        ExonEdge edge = junction.Left;
        int usable = PolyA.Start(locus!.Query, from.Query + Math.Max(0, edge.PeakRow - MinExon), locus.QueryEnd) - from.Query;
        edge.Weigh(edge.PeakRow - ExonEdge.Blur - MinEndExon, Math.Min(edge.PeakRow + ExonEdge.Blur, usable - MinEndExon));
        if (edge.BestExit == ExonEdge.Unreachable)
        {
            return null;
        }

        // An adapter or a poor end is left over too. The better the splice site, the further the search goes.
        long opening = edge.SiteOf(edge.BestRow).Point.Target;
        int range = (int)Math.Min(maxIntron, EndRange * MathF.Pow(2, (edge.BestExit - edge.Peak) / 4f));
        int first = edge.FirstLikelyRow();
        int least = edge.Peak + EndMargin - Doubt;
        int enough = edge.Peak + Convincing;
        Point? found = FindNext(from, new(first, Math.Min(usable, Math.Min(edge.BestRow + Step, first + ExonSearch.MaxRows))), (int)Math.Min(opening + range, locus.TargetEnd), ref least, enough);
        least = found is null ? edge.BestExit - Doubt : least;
        for (int row = first + Step; least <= enough + sites.MostBonus && row < first + (EndSearches * Step) && usable - row >= Step; row += Step)
        {
            found = FindNext(from, new(row, Math.Min(usable, row + ExonSearch.MaxRows)), (int)Math.Min(opening + Math.Min(maxIntron, JunkRange), locus.TargetEnd), ref least, enough) ?? found;
        }

        return found;
    }

    /// <summary>The end of the best exon for some rows of the left edge. Those beyond its best exit may follow read bases that fit nowhere.</summary>
    [MethodImpl(Jit.Hot)]
    private Point? FindNext(Point from, Interval rows, int end, ref int least, int enough)
    {
        ExonEdge edge = junction.Left;
        Span<int> entries = (stackalloc int[ExonSearch.MaxRows + 1])[..(rows.Length + 1)];
        for (int row = rows.Start; row <= rows.End; row++)
        {
            entries[row - rows.Start] = Math.Max(edge.ExitAt(row), row > edge.BestRow ? edge.BestExit - Junk : ExonEdge.Unreachable);
        }

        return search.Find(locus!, new(edge.SiteOf(edge.BestRow).Point.Target, from.Query + rows.Start), entries, [], end, ref least, enough);
    }
}
