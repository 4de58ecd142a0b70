using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Finds the introns between two points in exons, and those beyond the last one. Where read bases are left over, it
/// asks for an exon that holds them, goes the way through that exon, and keeps it if the score rises by enough.
/// </summary>
internal sealed class ExonJoiner(Junction junction, MissingExons missing)
{
    private readonly Buffer<Intron> introns = new();
    private Locus locus = null!;

    /// <summary>Those found since <see cref="Start"/>, in order.</summary>
    public ReadOnlySpan<Intron> Introns => introns.Span;

    /// <summary>
    /// Bases next to another record are most likely that one's, so an exon among them must be beyond doubt.
    /// </summary>
    private int MarginAtEnd => locus.HasNeighbour ? Convincing : ExonMargin;

    public void Start(Locus along)
    {
        locus = along;
        introns.Clear();
    }

    /// <summary>Adds the introns between two points.</summary>
    /// <param name="depth">How many exons without seeds have been found on the way here.</param>
    [MethodImpl(Jit.Hot)]
    public Crossing Cross(Point from, Point to, int depth = 0)
    {
        junction.Follow(locus, from, to);
        Crossing direct = junction.Place();
        Intron? single = junction.Chosen;
        if (depth < MostExonsInARow && missing.FindInner(locus, from, direct.Score) is Point inner)
        {
            int known = introns.Count;
            Crossing first = Cross(from, inner, depth + 1);
            int next = introns.Count;
            Crossing rest = Cross(first.LastExon, to, depth + 1);
            int before = first.ScoreBeforeLastExon - ExonMargin - CostOfExonBefore(next);
            if (before + rest.Score > direct.Score)
            {
                return new Crossing(before + rest.Score, rest.LastExon, before + rest.ScoreBeforeLastExon);
            }

            introns.Count = known;
        }

        if (single is Intron intron)
        {
            introns.Add(intron);
        }

        return direct;
    }

    /// <summary>
    /// Adds the introns beyond a point, and returns the score from there to where the alignment ends.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Finish(Point from, int depth = 0)
    {
        ExonEdge edge = junction.Left;
        int targetRoom = (int)Math.Min((long)locus.TargetEnd - from.Target, int.MaxValue);
        edge.Follow(locus, from, targetRoom, locus.QueryEnd - from.Query);
        // Splice sites alone can outscore stopping, but a few bases after them are found anywhere.
        if (depth > 0 && edge.PeakRow < ShortestEndExon && Introns is [.., Intron last] && last.End == from.Target)
        {
            return ExonEdge.Unreachable;
        }

        int peak = edge.Peak;
        int stopping = missing.ScoreOfStopping(locus, from);
        if (depth < MostExonsInARow && missing.FindOuter(locus, from, stopping) is Point outer)
        {
            int known = introns.Count;
            Crossing first = Cross(from, outer, depth + 1);
            int score = first.ScoreBeforeLastExon + Finish(first.LastExon, depth + 1);

            // An annotated intron is likelier than a fusion at its site.
            bool isAnnotated = introns.Count > known && introns[known].IsKnown;
            if (score >= (isAnnotated ? peak : stopping) + MarginAtEnd)
            {
                return score;
            }

            introns.Count = known;
        }

        return stopping;
    }

    /// <summary>What the exon before an intron costs for being very short, unless the annotation has it.</summary>
    [MethodImpl(Jit.Inline)]
    private int CostOfExonBefore(int intron)
    {
        if (intron == 0 || intron == introns.Count || (introns[intron - 1].IsKnown && introns[intron].IsKnown))
        {
            return 0;
        }

        return ErrorModel.Match * Math.Max(0, MicroExon - (introns[intron].Start - introns[intron - 1].End));
    }
}
