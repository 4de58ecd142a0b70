using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Overlapping;

/// <summary>Finds the best chain among a pair's hits, and judges whether it is an overlap.</summary>
internal sealed unsafe class PairChainer(OverlapPreset preset, int k)
{
    private const int FaintScore = 40;
    private const int FaintLength = 500;

    private readonly HitLinker linker = new(preset.ChainCosts, k, preset.MaxShift);

    [MethodImpl(Jit.Hot)]
    public bool TryChain(Pair pair, Hit* hits, out Overlap overlap)
    {
        overlap = default;
        int score = linker.Score(hits, pair.HitCount);
        if (score < FaintScore)
        {
            return false;
        }

        HitLinker.Link* link = linker.Links.Pointer;
        int last = linker.BestEnd, first = last, count = 1, covered = k;
        for (int previous; (previous = link[first].Previous) >= 0; first = previous)
        {
            covered += Branchless.Min(k, (int)(hits[first].Place - hits[previous].Place));
            count++;
        }

        int before = k / 2, after = k - before;
        overlap = new Overlap
        {
            Target = pair.Target,
            IsReverse = pair.IsReverse,
            ReadStart = (int)hits[first].Place - before,
            ReadEnd = (int)hits[last].Place + after,
            TargetStart = (pair.IsReverse ? -hits[last].Query : hits[first].Query) - before,
            TargetEnd = (pair.IsReverse ? -hits[first].Query : hits[last].Query) + after,
            Score = score,
            SeedCount = count,
            CoveredBases = covered,
        };
        return score >= preset.MinScore || overlap.ReadEnd - overlap.ReadStart >= FaintLength;
    }
}
