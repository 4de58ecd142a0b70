using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>A run of short matches that tolerates errors between them.</summary>
/// <param name="Span">From the first match's start to the last one's end.</param>
/// <param name="Covered">The bases that the matches cover.</param>
/// <param name="Core">The longest exact match in it.</param>
internal readonly record struct GraphWalk(Window Span, int Covered, Anchor Core);

/// <summary>
/// GraphMap's anchors. Each position of the read is a vertex that holds its k-mer and has edges to the next few.
/// The reference is read from left to right, and a walk goes on wherever a k-mer soon after the last matches a
/// vertex that an edge reaches.
/// </summary>
internal sealed unsafe class KmerGraph
{
    public const int K = 6;

    private const int Edges = 9;
    private const int MinCovered = 13;

    /// <summary>A walk this long ends at its next error, so that a long match gives many anchors.</summary>
    private const int FullCovered = 40;

    /// <summary>The most vertices that one k-mer of the reference is tried at.</summary>
    private const int MaxVisits = 8;

    private readonly Buffer<int> firstVertex = new();
    private readonly Buffer<int> nextVertex = new();
    private readonly Buffer<int> stepAt = new();
    private readonly Buffer<Step> steps = new();

    /// <summary>Finds the walks whose target position less query position lies within the limits, in order of their ends.</summary>
    [MethodImpl(Jit.Hot)]
    public void Walk(ReadOnlySpan<byte> target, ReadOnlySpan<byte> query, int lowestDiagonal, int highestDiagonal, List<GraphWalk> walks)
    {
        int* first = firstVertex.Reset(1 << (2 * K));
        firstVertex.Span.Fill(int.MaxValue);
        int* next = nextVertex.Reset(query.Length);
        stepAt.Reset(query.Length);
        stepAt.Span.Fill(-1);
        steps.Clear();
        for (int q = query.Length - K; q >= 0; q--)
        {
            if (KmerAt(query, q) is >= 0 and int kmer)
            {
                (next[q], first[kmer]) = (first[kmer], q);
            }
        }

        for (int t = 0; t <= target.Length - K; t++)
        {
            if (KmerAt(target, t) is >= 0 and int kmer)
            {
                while (first[kmer] < t - highestDiagonal)
                {
                    first[kmer] = next[first[kmer]];
                }

                for (int q = first[kmer], visits = 0; q <= t - lowestDiagonal && visits < MaxVisits; q = next[q], visits++)
                {
                    Visit(t, q);
                }
            }
        }

        foreach (Step step in steps.Span)
        {
            if (!step.IsContinued && step.Covered >= MinCovered)
            {
                walks.Add(new GraphWalk(new Window(step.TargetStart, step.Target + K, step.QueryStart, step.Query + K), step.Covered, step.Core));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int KmerAt(ReadOnlySpan<byte> bases, int start)
    {
        int kmer = 0;
        foreach (byte letter in bases.Slice(start, K))
        {
            kmer = (kmer << 2) | QuickCode.Of(letter) | ~QuickCode.PlainMask(letter);
        }

        return kmer;
    }

    [MethodImpl(Jit.Hot)]
    private void Visit(int t, int q)
    {
        var best = new Step { TargetStart = t, QueryStart = q, Covered = K, Run = K };
        int previous = -1;
        for (int from = q - 1; from >= Math.Max(0, q - Edges); from--)
        {
            if (stepAt[from] < 0)
            {
                continue;
            }

            Step before = steps[stepAt[from]];
            int distance = t - before.Target;
            int covered = before.Covered + Math.Min(K, Math.Min(distance, q - from));
            bool isComplete = before.Covered >= FullCovered && Math.Min(distance, q - from) >= K;
            if (distance > 0 && distance <= Edges && covered > best.Covered && !isComplete)
            {
                previous = stepAt[from];
                best = before with { Covered = covered, Run = distance == 1 && from == q - 1 ? before.Run + 1 : K, IsContinued = false };
            }
        }

        (best.Target, best.Query) = (t, q);
        if (best.Run > best.Core.Span)
        {
            best.Core = new Anchor(t + K - best.Run, q + K - best.Run, best.Run);
        }

        if (previous >= 0)
        {
            steps[previous].IsContinued = true;
        }

        stepAt[q] = steps.Count;
        steps.Add(best);
    }

    private struct Step
    {
        public int Target;
        public int Query;
        public int TargetStart;
        public int QueryStart;
        public int Covered;

        /// <summary>The exact match that ends here.</summary>
        public int Run;
        public Anchor Core;
        public bool IsContinued;
    }
}
