using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Chaining.NearbySettings;

namespace Syncmers.Chaining;

/// <summary>
/// Searches the holes of a chain that chance does not explain: noisy or diverged stretches, and inversions.
/// </summary>
internal sealed class HoleFiller(LocalChainer local, MapTrace? trace)
{
    private readonly Buffer<Anchor> filled = new();

    /// <summary>The chain with the anchors found in its holes.</summary>
    /// <param name="inversions">Receives the chains that were found on the other strand.</param>
    [MethodImpl(Jit.Hot)]
    public Chain Fill(Chain chain, ReadOnlySpan<byte> read, List<Chain> inversions, CancellationToken cancellation)
    {
        int minHole = Math.Clamp(ImprobableSpacings * chain.Spacing, MinHole, LongHole);
        int copied = 0;
        filled.Clear();
        for (int at = chain.NextHole(1, minHole); at < chain.Count; at = chain.NextHole(at + 1, minHole))
        {
            Anchor left = chain.Anchors[at - 1];
            Anchor right = chain.Anchors[at];
            if (right.Target - left.Target < minHole)
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            List<Chain> chains = local.Search(chain, read, Window.Between(left, right), bothStrands: true);
            if (chains is not [Chain found, ..])
            {
                continue;
            }

            // A chain far off the way may be on another unit of a repeat, unless nothing else matches its bases.
            bool isClear = found.Score >= ChainingSettings.MinPieceScore && found.IsClearBest(chains, read.Length);
            bool isWorthDetour = isClear || Detour(left, found, right) <= 2 * found.Score;
            if (found.IsReverse != chain.IsReverse)
            {
                inversions.Add(found.AsLocal(evidence: 0));
                Note(found, TraceOutcome.Kept, "It lies in a hole of a chain, on the other strand.");
            }
            else if (!isWorthDetour || found.Window.TargetEnd > right.Target)
            {
                Note(found, TraceOutcome.Dropped, "It lies in a hole of a chain, but too far off its way.");
            }
            else
            {
                filled.Add(chain.Anchors[copied..at]);
                copied = at;
                foreach (Anchor anchor in found.Anchors)
                {
                    filled.Add(anchor with { Sum = left.Sum });
                }

                Note(found, TraceOutcome.Kept, "It fills a hole of a chain, which takes its anchors.");
            }
        }

        if (copied == 0)
        {
            return chain;
        }

        filled.Add(chain.Anchors[copied..]);
        return chain.WithAnchors(filled.Span);
    }

    /// <summary>How many more diagonals the way between two anchors crosses if it goes through a chain.</summary>
    private static int Detour(Anchor left, Chain through, Anchor right)
    {
        int first = through.Anchors[0].Diagonal;
        int last = through.Anchors[^1].Diagonal;
        int crossed = Math.Abs(first - left.Diagonal) + Math.Abs(last - first) + Math.Abs(right.Diagonal - last);
        return crossed - Math.Abs(right.Diagonal - left.Diagonal);
    }

    private void Note(Chain found, TraceOutcome outcome, string reason) =>
        trace?.Note(MappingStep.SearchNearby, found, outcome, $"{reason}");
}
