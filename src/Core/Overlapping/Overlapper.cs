using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Overlapping;

/// <summary>Takes reads from their shared seeds to their overlaps; one instance serves one thread.</summary>
/// <param name="header">Has an array with a contig for each read that can be a target.</param>
/// <param name="depth">See <see cref="DepthSample.Median"/>.</param>
/// <param name="bases">The reads' bases if overlaps are to be aligned, and else null.</param>
/// <param name="detach">Whether each overlap gets an object of its own. If not, one is valid only while it is emitted.</param>
internal sealed unsafe class Overlapper(
    ReadSet reads, AlignmentHeader header, OverlapOptions options, int depth, IReadBases? bases, bool detach)
{
    private readonly int k = options.Scheme.K;
    private readonly Contig[] targets = (Contig[])header.Contigs;
    private readonly SeedChooser chooser = new(depth, options.SeedReach);
    private readonly PairHits hits = new(reads.Count, options.MinSeedCount);
    private readonly PairChainer chainer = new(options);
    private readonly OverlapAligner? aligner = bases is null ? null : new(reads, header, options, bases);
    private readonly Buffer<SharedSeed> seeds = new();
    private readonly Buffer<Overlap> overlaps = new();
    private readonly Buffer<long> ranks = new();

    public GroupIndex.Scratch Scratch { get; } = new();

    /// <summary>
    /// Gives the overlaps of a bundle, by read and then by target, and counts the reads that may lack some.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (int Limited, int Repetitive) Run(
        GroupIndex index, int bundle, Action<ReadAlignment> emit, CancellationToken cancellation)
    {
        index.Gather(bundle, Scratch, seeds);
        (int read, int end) = index.ReadsOf(bundle);
        int limited = 0, repetitive = 0;
        for (int first = 0, next = 0, origin = 0; read < end; read += index.Step, first = next)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = reads[read].Length;
            while (next < seeds.Count && seeds[next].Position < origin + length)
            {
                next++;
            }

            if (next > first)
            {
                chooser.Choose(seeds.Pointer + first, next - first, origin, length, k);
                limited += Branchless.Bit(Find(read));
                if (aligner is null)
                {
                    Describe(reads[read], emit);
                }
                else
                {
                    aligner.Align(read, overlaps.Span, hits, chainer, chooser.RepeatLength, emit, cancellation);
                }
            }

            repetitive += Branchless.Bit(IsRepetitive(reads[read], next - first));
            origin += length;
        }

        return (limited, repetitive);
    }

    /// <summary>
    /// Whether seeds that start no overlap outnumber the read's other shared ones, and are a quarter of all.
    /// </summary>
    private bool IsRepetitive(ReadSummary read, int sharedSeeds)
    {
        int frequent = sharedSeeds > 0 ? chooser.RepeatSeedCount : 0, idle = frequent + read.TandemSeedCount;
        return idle > sharedSeeds - frequent && idle > read.SeedCount / 4;
    }

    /// <summary>Fills <see cref="overlaps"/>, and tells whether the limit has cost the read any.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Find(int read)
    {
        int limit = (int)Math.Min(int.MaxValue, options.LimitFor(reads[read].Length));
        bool isLimited = false;
        hits.Propose(chooser.Chosen, checked((int)chooser.ProposedHits));
        if (hits.Pairs.Count > limit && chooser.HoldsBack)
        {
            Chain(read);
            isLimited = KeepBest(limit);
            KeepPairsOfOverlaps();
        }

        if (chooser.HoldsBack)
        {
            hits.Complete(chooser.Chosen);
        }

        Chain(read);
        return KeepBest(limit) || isLimited || chooser.IsCutShort;
    }

    [MethodImpl(Jit.Hot)]
    private void Chain(int read)
    {
        overlaps.Clear();
        int length = reads[read].Length, crowding = hits.Arrange() / length;
        for (int pair = 0; pair < hits.Pairs.Count; pair++)
        {
            int target = hits.Pairs[pair].Target;
            if (reads.IsListed(read, target, options.BothWays))
            {
                chainer.Chain(hits, pair, length, reads.LengthOf(target), crowding, overlaps);
            }
        }
    }

    /// <summary>Leaves at most so many overlaps, in their order, and tells whether there were more.</summary>
    [MethodImpl(Jit.Hot)]
    private bool KeepBest(int count)
    {
        if (overlaps.Count <= count)
        {
            return false;
        }

        ranks.Reset(overlaps.Count);
        for (int n = 0; n < overlaps.Count; n++)
        {
            ranks[n] = RankOf(n);
        }

        KeySort.Sort(ranks.Span);
        long least = ranks[ranks.Count - count];
        for (int n = 0, kept = 0; kept < count; n++)
        {
            overlaps[kept] = overlaps[n];
            kept += Branchless.Bit(RankOf(n) >= least);
        }

        overlaps.Count = count;
        return true;

        long RankOf(int n) => ((long)overlaps[n].Score << 32) | (uint)~n;
    }

    [MethodImpl(Jit.Hot)]
    private void KeepPairsOfOverlaps()
    {
        int kept = 0, previous = -1;
        foreach (ref Overlap overlap in overlaps.Span)
        {
            if (overlap.Pair != previous)
            {
                hits.Pairs[kept++] = hits.Pairs[previous = overlap.Pair];
            }
        }

        hits.Pairs.Count = kept;
    }

    [MethodImpl(Jit.Hot)]
    private void Describe(ReadSummary read, Action<ReadAlignment> emit)
    {
        var record = new SequenceRecord(read.Name, null, default(ReadOnlyMemory<byte>), default) { SourcePath = read.Path };
        ReadAlignment? alignment = null;
        int firstTarget = reads.Count - targets.Length;
        foreach (ref Overlap overlap in overlaps.Span)
        {
            Machine.PrefetchFar(MemoryMarshal.AsBytes(targets[overlap.Target - firstTarget].Name.AsSpan()));
        }

        foreach (ref Overlap overlap in overlaps.Span)
        {
            double identity = IdentityOf(overlap, read);
            overlap.Widen(read.Length, targets[overlap.Target - firstTarget].Length);
            int block = Math.Max(overlap.ReadEnd - overlap.ReadStart, overlap.TargetEnd - overlap.TargetStart);
            alignment = alignment is null || detach ? new(record, header) { Kind = AlignmentKind.Secondary, ReadLength = read.Length } : alignment;
            (alignment.ReadStart, alignment.ReadEnd, alignment.IsReverse) = (overlap.ReadStart, overlap.ReadEnd, overlap.IsReverse);
            (alignment.TargetId, alignment.TargetStart, alignment.TargetEnd) = (overlap.Target - firstTarget, overlap.TargetStart, overlap.TargetEnd);
            (alignment.Score, alignment.BlockLength, alignment.MatchCount) = (overlap.Score, block, (int)(identity * block));
            (alignment.Identity, alignment.Divergence) = (identity, (float)(1 - identity));
            alignment.Evidence = new(overlap.Score, 0, overlap.SeedCount, 0, 0, chooser.RepeatLength);
            emit(alignment);
        }
    }

    /// <summary>
    /// A seed survives if all its k bases do. The matches of the seeds that were taken are scaled up to all.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double IdentityOf(in Overlap overlap, ReadSummary read)
    {
        ChosenSeed* first = ChosenAt(overlap.ReadStart + (k / 2)), last = ChosenAt(overlap.ReadEnd - k + (k / 2));
        double shared = last->Rank - first->Rank + 1;
        double all = Math.Max(shared, (double)read.SeedCount * (last->Position - first->Position) / read.Length);
        return Math.Pow(Math.Min(1, overlap.SeedCount / (chooser.TakenShare(first, last) * all)), 1.0 / k);
    }

    [MethodImpl(Jit.Inline)]
    private ChosenSeed* ChosenAt(int position)
    {
        ChosenSeed* seed = chooser.Chosen.Pointer;
        for (nint rest = chooser.Chosen.Count; rest > 1; rest -= rest >> 1)
        {
            seed += (rest >> 1) & -Branchless.Bit(seed[rest >> 1].Position <= position);
        }

        return seed;
    }
}
