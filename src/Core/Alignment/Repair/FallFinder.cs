using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Finds where the score of a path falls, as it does when the band was too narrow or a pin was wrong.
/// </summary>
internal sealed class FallFinder(EditCosts costs)
{
    private readonly int match = costs.Scoring.Match;
    private readonly int deep = SuspectFall * costs.Scoring.GapCost(1);

    [MethodImpl(Jit.Hot)]
    public void Find(ReadOnlySpan<Edit> path, Buffer<Suspect> suspects)
    {
        for (int from = 1; from < path.Length;)
        {
            (int at, int depth) = NextDeepFall(path, from);
            if (at == path.Length)
            {
                break;
            }

            int first = PeakBefore(path, at, depth, from);
            int last = TroughAfter(path, at);

            // One long gap alone is no sign of a narrow band.
            if (last > first)
            {
                suspects.Add(Suspect.Around(path, first, last + 1, SurePin, SurePin, Cause.Fall));
            }

            from = last + 1;
        }
    }

    /// <summary>
    /// The first edit at which the score lies deep below its peak since another, or else the count of edits.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private (int At, int Depth) NextDeepFall(ReadOnlySpan<Edit> path, int from)
    {
        int depth = 0;
        for (int n = from; n < path.Length; n++)
        {
            depth += costs.Of(path[n]);
            if (depth >= deep)
            {
                return (n, depth);
            }

            depth = Branchless.Max(0, depth - (match * path[n].Matches));
        }

        return (path.Length, 0);
    }

    /// <summary>The edit with which a fall began that has this depth at another.</summary>
    [MethodImpl(Jit.Inline)]
    private int PeakBefore(ReadOnlySpan<Edit> path, int at, int depth, int earliest)
    {
        depth -= costs.Of(path[at]);
        while (depth > 0 && at > earliest)
        {
            at--;
            depth += (match * path[at].Matches) - costs.Of(path[at]);
        }

        return at;
    }

    /// <summary>The edit at which a fall is lowest, before the score climbs by twice a deep fall.</summary>
    [MethodImpl(Jit.Inline)]
    private int TroughAfter(ReadOnlySpan<Edit> path, int at)
    {
        int trough = at;
        int climb = match * path[at].Matches;
        for (int n = at + 1; n < path.Length && climb < 2 * deep; n++)
        {
            climb -= costs.Of(path[n]);
            if (climb < 0)
            {
                (climb, trough) = (0, n);
            }

            climb += match * path[n].Matches;
        }

        return trough;
    }
}
