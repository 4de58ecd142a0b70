using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>Finds the best chain among a pair's hits, and judges whether it is an overlap.</summary>
internal sealed unsafe class PairChainer(int k)
{
    /// <summary>The chaining score that makes an overlap of any length.</summary>
    private const int MinScore = 100;

    /// <summary>The score that is enough if the seeds are spread over <see cref="FaintLength"/>, which no short repeat explains.</summary>
    private const int FaintScore = 50;
    private const int FaintLength = 500;

    /// <summary>Lower than in mapping, since the indels of both reads add up.</summary>
    private const double GapWeight = 0.08;
    private const int MaxShift = 2000;

    /// <summary>The hits that may follow the line's end. One chance match can hold two seeds.</summary>
    private const int MaxStrays = 2;

    private const int SearchedHitsPerBase = 2;
    private const int LeastSample = 16;

    private readonly HitLinker linker = new(new ChainCosts(GapWeight), k, MaxShift);
    private readonly Buffer<Hit> sample = new();

    /// <param name="crowding">The hits of all the read's pairs, for each of its bases.</param>
    [MethodImpl(Jit.Hot)]
    public bool TryChain(Pair pair, PairHit* hits, int crowding, out Overlap overlap)
    {
        Line line = TryFollow(hits, pair.HitCount, out Line followed) ? followed : Search(hits, pair.HitCount, crowding);
        int before = k / 2, after = k - before;
        overlap = new Overlap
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
        return line.Count >= PairHits.MinHits && line.Score >= (overlap.ReadEnd - overlap.ReadStart >= FaintLength ? FaintScore : MinScore);
    }

    /// <summary>Nearly all hits of most pairs lie on one line, on which every step gains. Following it takes a fraction of the search.</summary>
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

    /// <summary>Among the scattered hits of a satellite the search is dear, so a crowded read gives it a sample and scales up what it finds.</summary>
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
