using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;
using static Syncmers.Seeding.SeedingSettings;

namespace Syncmers.Mapping;

/// <summary>
/// Searches the index for a read. It chains a sample of the rare seeds, and then, only in the stretches that are
/// still in doubt, all rare seeds and ever more frequent ones.
/// </summary>
internal sealed class SeedSearch(
    SyncmerIndex index, MapperOptions options, ReadSeeds seeds, Chainer chainer, ChainPool pool, MapTrace? trace)
{
    private readonly int lastRoundHits =
        Math.Max(Math.Max(LastRoundHits, index.Seeds.FrequentCutoff), options.MinOccurrences ?? 0);

    // The stretches where more seeds could change the explanation, in order and without overlaps.
    private readonly Buffer<Interval> doubts = new();
    private int readLength;

    private enum NextSeeds
    {
        Rare,
        Frequent,
    }

    /// <summary>
    /// A sample has one seed in so many. Limits that a user has set on chains are meant for all seeds.
    /// </summary>
    public int Stride { get; } = options.LimitsChains || options.AllChains
        ? 1
        : Math.Max(1, (int)Math.Round(options.Preset.SampleSpacing / index.Scheme.ExpectedCompression));

    private Interval WholeRead => new(0, readLength);

    [MethodImpl(Jit.Hot)]
    public Explanation Run(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        readLength = read.Length;
        seeds.Load(read);
        Explanation explanation = ChainSample(cancellation);
        explanation = AddRareSeeds(explanation, cancellation);
        return AddFrequentSeeds(explanation, cancellation);
    }

    [MethodImpl(Jit.Hot)]
    private Explanation ChainSample(CancellationToken cancellation)
    {
        seeds.LookUp(Stride, []);
        seeds.Take([WholeRead], RareHits, Limit(seeds.IsSample ? readLength / 2 : (2L * readLength) + 1000), false);
        trace?.Note(
            MappingStep.Seed,
            WholeRead,
            TraceOutcome.Kept,
            $"One in {Stride} of its {seeds.SelectedCount} seeds is looked up.");
        return Chain(FaintSampleScore, cancellation);
    }

    [MethodImpl(Jit.Hot)]
    private Explanation AddRareSeeds(Explanation explanation, CancellationToken cancellation)
    {
        long doubtful = seeds.IsSample ? FindDoubts(explanation, NextSeeds.Rare) : 0;
        if (doubtful == 0)
        {
            return explanation;
        }

        seeds.LookUp(Stride, doubts.Span);
        seeds.Take([WholeRead], RareHits, Limit((readLength / 2) + (3 * doubtful / 2)), false);
        NoteDoubts(RareHits);
        return Chain(FaintScore, cancellation);
    }

    [MethodImpl(Jit.Hot)]
    private Explanation AddFrequentSeeds(Explanation explanation, CancellationToken cancellation)
    {
        double newShare = 0;
        foreach (bool isLastRound in (ReadOnlySpan<bool>)[false, true])
        {
            long doubtful = seeds.Skipped.IsEmpty ? 0 : FindDoubts(explanation, NextSeeds.Frequent);
            if (doubtful == 0)
            {
                break;
            }

            // In a very noisy read all that survives may lie in repeats. The longer it is, the more hits it can afford.
            bool isLastChance = isLastRound && explanation.PartCount == 0;
            int maxHits = isLastRound ? Math.Max(lastRoundHits, isLastChance ? readLength : 0) : FirstRoundHits;
            long budget = Limit((RareHits * doubtful) + (isLastRound ? LastRoundBudget : FirstRoundBudget));
            newShare += seeds.Take(doubts.Span, maxHits, budget, mayTruncate: isLastChance);
            if (newShare > (isLastChance ? 0 : MinNewShare))
            {
                newShare = 0;
                NoteDoubts(maxHits);
                explanation = Chain(FaintScore, cancellation);
            }
        }

        return explanation;
    }

    private long Limit(long hits) => Math.Min(hits, AmpleHits + (readLength / 4));

    /// <summary>Chains the hits of all the seeds that have been taken so far.</summary>
    [MethodImpl(Jit.Hot)]
    private Explanation Chain(int minScore, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        seeds.Collect(chainer.ReverseBit, chainer.Hits);
        trace?.NoteHits(chainer.Hits.Span, chainer.ReverseBit);
        (int found, int skipped, int hits) = (seeds.FoundCount, seeds.Skipped.Length, chainer.Hits.Count);
        trace?.Note(
            MappingStep.Seed,
            WholeRead,
            TraceOutcome.Kept,
            $"Seeds found in the index so far: {found}. Too frequent to use: {skipped}. Hits of the rest: {hits}.");
        pool.ChainHits(readLength, minScore, options.AllChains);
        return pool.Explain(StrongScore);
    }

    /// <summary>Lists the unexplained stretches and the parts with a close rival, and returns their length.</summary>
    [MethodImpl(Jit.Hot)]
    private long FindDoubts(Explanation explanation, NextSeeds next)
    {
        doubts.Clear();
        if (explanation.PartCount == 0 || options.AllChains)
        {
            doubts.Add(WholeRead);
            return readLength;
        }

        for (int part = 0; part <= explanation.PartCount; part++)
        {
            Interval unexplained = explanation.UnexplainedBefore(part);
            if (next == NextSeeds.Rare ? MayHoldPart(unexplained, explanation) : IsRepeat(unexplained))
            {
                AddDoubt(unexplained);
            }

            if (part < explanation.PartCount && explanation.Leader(part) is var leader && leader.Lead < SureLead)
            {
                AddDoubt(leader.Chain.OnRead(readLength));
            }
            else if (part < explanation.PartCount && next == NextSeeds.Rare)
            {
                AddForeignHoles(explanation.Leader(part).Chain);
            }
        }

        long length = 0;
        foreach (Interval doubt in doubts.Span)
        {
            length += doubt.Length;
        }

        return length;
    }

    /// <summary>
    /// Beside a read's only part, a stretch must also be too long to be an ordinary step of its chain.
    /// </summary>
    private static bool MayHoldPart(Interval stretch, Explanation explanation) =>
        stretch.Length >= MinRecordLength
        && (explanation.PartCount > 1 || stretch.Length >= 3 * explanation.Leader(0).Chain.Spacing);

    /// <summary>A hole across which a chain leaves its diagonal may hold bases that have another home.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddForeignHoles(Chain chain)
    {
        int first = doubts.Count;
        int at = 0;
        while ((at = chain.NextHole(at + 1, MinRecordLength)) < chain.Count)
        {
            Window hole = Window.Between(chain.Anchors[at - 1], chain.Anchors[at]);
            if (Math.Abs(hole.QueryLength - hole.TargetLength) >= MinRecordLength)
            {
                doubts.Add(hole.Query.Mirrored(chain.IsReverse, readLength));
            }
        }

        if (chain.IsReverse)
        {
            doubts.Span[first..].Reverse();
        }
    }

    /// <summary>Whether more than a third of the seeds in a stretch were too frequent.</summary>
    private bool IsRepeat(Interval stretch) => stretch.Length >= MinStretch && 3 * seeds.SkippedShare(stretch) > 1;

    [MethodImpl(Jit.Inline)]
    private void AddDoubt(Interval stretch)
    {
        if (doubts.Span is [.., Interval last] && last.End >= stretch.Start)
        {
            doubts.Span[^1] = last.Spanning(stretch);
        }
        else
        {
            doubts.Add(stretch);
        }
    }

    private void NoteDoubts(int maxHits)
    {
        if (trace is not null)
        {
            foreach (Interval doubt in doubts.Span)
            {
                FormattableString reason =
                    $"It has no chain, or a close rival, so its seeds of up to {maxHits} hits are added.";
                trace.Note(MappingStep.Seed, doubt, TraceOutcome.Changed, reason);
            }
        }
    }
}
