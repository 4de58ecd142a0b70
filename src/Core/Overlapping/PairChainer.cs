using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>Finds the chains among a pair's hits, and judges whether they are overlaps.</summary>
internal sealed unsafe class PairChainer(OverlapOptions options)
{
    /// <summary>The chaining score that makes an overlap of any length.</summary>
    private const int MinScore = 100;

    /// <summary>The score that is enough if the chain <see cref="Overlap.IsBroad"/>.</summary>
    private const int FaintScore = 50;

    /// <summary>The span that no short repeat explains.</summary>
    private const int BroadLength = 500;

    /// <summary>Lower than in mapping, since the indels of both reads add up.</summary>
    private const double GapWeight = 0.08;

    /// <summary>The hits that may follow the line's end. One chance match can hold two seeds.</summary>
    private const int MaxStrays = 2;

    private const int SearchedHitsPerBase = 2;
    private const int LeastSample = 16;

    private readonly int k = options.Scheme.K;
    private readonly Buffer<Hit> sample = new();
    private readonly Buffer<PairHit> picked = new();

    private readonly HitLinker linker =
        new(new ChainCosts(GapWeight), options.Scheme.K, Math.Min(options.MaxIndel, options.MaxGap))
        {
            MaxDistance = options.MaxGap,
        };

    /// <summary>
    /// Adds the pair's best chain if it is an overlap, and then the best among the hits that lie outside it on both
    /// reads, and so on. Two reads that go round a circle from different starts have two.
    /// </summary>
    /// <param name="number">The pair's place in <paramref name="hits"/>.</param>
    /// <param name="crowding">The hits of all the read's pairs, for each of its bases.</param>
    [MethodImpl(Jit.Hot)]
    public void Chain(PairHits hits, int number, int readLength, int targetLength, int crowding, Buffer<Overlap> found)
    {
        Pair pair = hits.Pairs[number];
        PairHit* rest = hits.HitsOf(pair);
        for (int count = pair.HitCount; count >= options.MinSeedCount; rest = picked.Pointer)
        {
            bool isOneLine = TryFollow(rest, count, out Line line);
            Overlap overlap = OverlapOf(isOneLine ? line : Search(rest, count, crowding), pair);
            (int before, int after) = overlap.Overhangs(readLength, targetLength);
            overlap.IsBroad = overlap.OnRead.Length >= Math.Min(BroadLength, (long)before + after);
            overlap.Pair = number;
            int minScore = options.MinChainScore ?? (overlap.IsBroad ? FaintScore : MinScore);
            if (overlap.SeedCount < options.MinSeedCount || overlap.Score < minScore)
            {
                return;
            }

            Offer(overlap, found);
            count = isOneLine || !overlap.IsBroad ? 0 : Pick(rest, count, overlap, inside: false);
        }
    }

    /// <summary>The hits of an overlap's chain, in order along the read. They last until the next call.</summary>
    public ReadOnlySpan<PairHit> Trace(PairHits hits, in Overlap overlap)
    {
        Pair pair = hits.Pairs[overlap.Pair];
        int count = Pick(hits.HitsOf(pair), pair.HitCount, overlap, inside: true);
        Search(picked.Pointer, count, crowding: 0);

        // The links run backwards, so the chain fills the buffer from its end, over hits that have been passed.
        int first = count;
        for (int hit = linker.BestEnd; hit >= 0; hit = linker.Links[hit].Previous)
        {
            picked[--first] = picked[hit];
        }

        return picked.Span[first..];
    }

    /// <summary>
    /// Adds an overlap in place of those of its target that it does not complement, unless one is better.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static void Offer(in Overlap overlap, Buffer<Overlap> found)
    {
        int kept = found.Count;
        for (; kept > 0 && found[kept - 1].Target == overlap.Target; kept--)
        {
            if (found[kept - 1].Score >= overlap.Score && !found[kept - 1].Complements(overlap))
            {
                return;
            }
        }

        for (int n = kept; n < found.Count; n++)
        {
            found[kept] = found[n];
            kept += Branchless.Bit(found[n].Complements(overlap));
        }

        found.Count = kept;
        found.Add(overlap);
    }

    [MethodImpl(Jit.Inline)]
    private Overlap OverlapOf(in Line line, Pair pair)
    {
        int before = k / 2, after = k - before;
        return new Overlap
        {
            Target = pair.Target,
            IsReverse = pair.IsReverse,
            ReadStart = line.First.Own - before,
            ReadEnd = line.Last.Own + after,
            TargetStart = (pair.IsReverse ? -line.Last.Other : line.First.Other) - before,
            TargetEnd = (pair.IsReverse ? -line.First.Other : line.Last.Other) + after,
            Score = line.Score,
            SeedCount = line.Count,
            CoveredBases = line.Covered,
        };
    }

    /// <summary>
    /// Copies the hits that are inside an overlap on both reads, or outside on both, and counts them.
    /// </summary>
    /// <param name="hits">These may be the ones that were picked before.</param>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private int Pick(PairHit* hits, int count, in Overlap overlap, bool inside)
    {
        PairHit* kept = picked.Reset(count);
        for (PairHit* hit = hits, end = hits + count; hit < end; hit++)
        {
            bool isOnRead = (uint)(hit->Own - overlap.ReadStart) < (uint)overlap.OnRead.Length;
            bool isOnTarget = (uint)(Branchless.Abs(hit->Other) - overlap.TargetStart) < (uint)overlap.OnTarget.Length;
            *kept = *hit;
            kept += Branchless.Bit(isOnRead == inside & isOnTarget == inside);
        }

        return picked.Count = (int)(kept - picked.Pointer);
    }

    /// <summary>
    /// Nearly all hits of most pairs lie on one line, on which every step gains. Following it takes a fraction of the
    /// search.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private bool TryFollow(PairHit* hits, int count, out Line line)
    {
        ReadOnlySpan<int> costs = linker.ShiftCosts;
        int k = linker.SeedWeight, maxDistance = linker.MaxDistance, score = k, covered = k, strays = 0;
        PairHit* last = hits;
        for (PairHit* hit = hits + 1, end = hits + count; hit < end; hit++)
        {
            int own = hit->Own - last->Own, other = hit->Other - last->Other;
            int shift = Branchless.Abs(own - other), bases = Branchless.Min(Branchless.Min(own, other), k);
            if ((uint)shift < (uint)costs.Length && own <= maxDistance && bases > costs[shift])
            {
                score += bases - costs[shift];
                covered += bases;
                last = hit;
            }
            else if (++strays > count / 3)
            {
                line = default;
                return false;
            }
        }

        line = new Line(*hits, *last, score, count - strays, covered);
        return hits + count - last <= MaxStrays + 1;
    }

    /// <summary>
    /// Among the scattered hits of a satellite the search is dear, so a crowded read gives it a sample and scales up
    /// what it finds.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private Line Search(PairHit* hits, int count, int crowding)
    {
        int stride = 1 + Math.Min(crowding / SearchedHitsPerBase, count / LeastSample);
        Hit* hit = sample.Reset(((count - 1) / stride) + 1);
        for (int n = 0; n < sample.Count; n++)
        {
            (hit[n].Place, hit[n].Query, hit[n].Span) = (hits[n * stride].Own, hits[n * stride].Other, k);
        }

        int score = linker.Score(hit, sample.Count), last = linker.BestEnd, first = last, length = 1, covered = k;
        HitLinker.Link* link = linker.Links.Pointer;
        for (int previous; (previous = link[first].Previous) >= 0; first = previous, length++)
        {
            covered += Branchless.Min(k, (int)(hit[first].Place - hit[previous].Place));
        }

        long allCovered = Math.Min(k + ((long)(covered - k) * stride), k + hit[last].Place - hit[first].Place);
        return new Line(hits[first * stride], hits[last * stride], (int)(score * allCovered / covered), 1 + ((length - 1) * stride), (int)allCovered);
    }

    private readonly record struct Line(PairHit First, PairHit Last, int Score, int Count, int Covered);
}
