using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// Takes a read to the chains worth aligning. Every read gets the cheap steps; each dearer one runs only
/// while the read is ambiguous or partly unexplained, and within a budget.
/// </summary>
internal sealed class ChainFinder
{
    /// <summary>A chain of this score, or a lead of this much over a rival, needs no more proof.</summary>
    private const int StrongScore = 100;

    /// <summary>The least score of a chain that is kept: about two seeds.</summary>
    private const int FaintScore = 26;

    /// <summary>A seed with no more hits than this is rare in any read.</summary>
    private const int RareCount = 8;

    /// <summary>An ambiguous read uses seeds of up to this many hits, or the index's cut-off if that is higher.</summary>
    private const int MinDeepCount = 256;

    /// <summary>A sample whose anchors lie further apart than this leaves too much to the fill.</summary>
    private const int MaxSampleSpacing = 200;

    /// <summary>How many weak chains are tried for each stretch.</summary>
    private const int MaxRescues = 8;

    /// <summary>The shortest stretch of a placed read that weak chains are tried for.</summary>
    private const int MinRescueLength = 400;

    private const int MaxSequelRounds = 4;

    /// <summary>Beyond this many hits a budget grows only as fast as a read of unique sequence needs.</summary>
    private const int AmpleHits = 250_000;

    /// <summary>A chromosome's satellites make millions of faint chains, and every later step goes through the list.</summary>
    private const int MaxChains = 50_000;

    private readonly Preset preset;
    private readonly ReadSeeds seeds;
    private readonly Chainer chainer;
    private readonly ChainJoiner joiner;
    private readonly ChainPatcher patcher;
    private readonly Reseeder reseeder;
    private readonly Shortlist shortlist;
    private readonly SensitivePass? sensitive;
    private readonly bool isAligned;
    private readonly int stride;
    private readonly int deepCount;
    private readonly List<Chain> chains = [];

    public ChainFinder(SyncmerIndex index, MapperOptions options)
    {
        preset = options.Preset;
        isAligned = options.Align;
        seeds = new ReadSeeds(index, options.Width);
        chainer = new Chainer(index.Reference, preset.ChainCosts);
        joiner = new ChainJoiner(index.Reference.Contigs, preset.ChainCosts, chainer.Anchors);
        patcher = new ChainPatcher(index, chainer.Anchors);
        reseeder = new Reseeder(index.Reference, chainer);
        shortlist = new Shortlist(Math.Max(options.MaxSecondary, 7));
        sensitive = options.Sensitive ? new SensitivePass(index, chainer.Anchors) : null;
        stride = Math.Max(1, (int)Math.Round(preset.SampleSpacing / index.Scheme.ExpectedCompression));
        deepCount = Math.Max(MinDeepCount, index.Seeds.FrequentCutoff);
    }

    /// <summary>Why the last read has no chain, if it has none.</summary>
    public UnmappedReason Reason =>
        seeds.SelectedCount == 0 ? UnmappedReason.TooShort
        : seeds.FoundCount == 0 ? UnmappedReason.NoSeedHits
        : 2 * seeds.Skipped.Count > seeds.SelectedCount ? UnmappedReason.Repetitive
        : UnmappedReason.NoChain;

    /// <summary>Whether the last read has so many copies that some were never looked at.</summary>
    public bool IsTruncated => seeds.IsTruncated;

    /// <summary>The most hits of a seed that counts as rare: a few, or what is typical of this read.</summary>
    private int UsualCount => Math.Max(RareCount, seeds.CountAtShare(0.5));

    /// <summary>The chains, best first. They last until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Chain> Find(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        seeds.Load(read);
        Place(read.Length);
        for (int n = 0; !isAligned && n < chains.Count && chains[n].Score >= preset.MinChainScore; n++)
        {
            chains[n].EstimateIdentity(seeds.CountTried(chains[n].OnRead(read.Length)));
        }

        Complete(read);
        Rescue(read);
        if (sensitive is not null && shortlist.Uncovered(read.Length, MinRescueLength) is [_, ..] stretches)
        {
            sensitive.Search(read, stretches, chains, cancellation);
            chains.Sort(Chain.ByScore);
            joiner.Join(chains, read.Length);
        }

        InversionSplitter.Split(chains, read.Length, preset.MinChainScore);
        shortlist.Pick(chains, read.Length, preset.MinChainScore);
        if (!isAligned)
        {
            ReadyForReport(read);
        }

        return shortlist.Chains;
    }

    private void ReadyForReport(ReadOnlySpan<byte> read)
    {
        // A chain too weak to have had its identity estimated may since have become a rival, or part of a leader.
        foreach (Chain chain in shortlist.Chains)
        {
            if (chain.Identity == 0)
            {
                chain.EstimateIdentity(seeds.CountTried(chain.OnRead(read.Length)));
            }
        }

        if (shortlist.Chains.Count > 1)
        {
            TieBreaker.Rescore(shortlist.Chains, read, reseeder);
        }
    }

    /// <summary>Whether a chain of sampled seeds is dense enough, and leaves no end bare that the other seeds might explain.</summary>
    private static bool SpansRead(Chain chain, int readLength)
    {
        int spacing = chain.Window.QueryLength / chain.Count;
        return spacing < MaxSampleSpacing && Math.Max(chain.Window.QueryStart, readLength - chain.Window.QueryEnd) < 3 * spacing;
    }

    /// <summary>Chains a sample of the seeds; then, while the read's place is in doubt, all rare seeds, and frequent ones too.</summary>
    [MethodImpl(Jit.Hot)]
    private void Place(int readLength)
    {
        if (stride > 1)
        {
            seeds.LookUp(stride);
            ChainSeeds(readLength, UsualCount, (readLength / 2) + 1000);
            if (shortlist.Chains is [Chain only] && SpansRead(only, readLength) && IsSettled(readLength) && !Shortlist.HasRivalInPieces(chains, readLength))
            {
                return;
            }
        }

        seeds.LookUp(1);
        ChainSeeds(readLength, UsualCount, (2L * readLength) + 4000);
        if (seeds.Skipped.Count > 0 && !IsSettled(readLength))
        {
            ChainSeeds(readLength, Math.Max(deepCount, UsualCount), (4L * readLength) + 40000);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ChainSeeds(int readLength, int maxCount, long budget)
    {
        chains.Clear();
        chainer.Anchors.Clear();
        seeds.Collect(maxCount, Math.Min(budget, AmpleHits + (readLength / 4)), chainer.ReverseBit, chainer.Hits);
        chainer.Run(FaintScore, chains);
        chains.Sort(Chain.ByScore);
        if (chains.Count > MaxChains)
        {
            chains.RemoveRange(MaxChains, chains.Count - MaxChains);
        }

        joiner.Join(chains, readLength);
        shortlist.Pick(chains, readLength, StrongScore);
    }

    /// <summary>Whether rare seeds alone place the read beyond doubt, or among a few copies.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsSettled(int readLength)
    {
        List<Chain> leaders = shortlist.Leaders;
        if (leaders.Count == 0 || leaders[0].Evidence - leaders[0].RivalEvidence < StrongScore)
        {
            return false;
        }

        // In a tandem repeat rare seeds are often errors that match another unit, which looks like a structural variant.
        foreach (Chain leader in leaders)
        {
            for (int at = leader.NextLongIndel(1); at < leader.Count; at = leader.NextLongIndel(at + 1))
            {
                if (seeds.IsRepetitive(leader.Slice(at - 1, at + 1).OnRead(readLength)))
                {
                    return false;
                }
            }

            Interval span = leader.OnRead(readLength);
            if (leaders.Count > 1 && (seeds.IsRepetitive(span with { End = span.Start }) || seeds.IsRepetitive(span with { Start = span.End })))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Carries the strong chains through repeats, over structural variants and out to the read's ends.</summary>
    [MethodImpl(Jit.Hot)]
    private void Complete(ReadOnlySpan<byte> read)
    {
        foreach (Chain chain in shortlist.Chains)
        {
            chain.TrimEnds();
            if (seeds.Skipped.Count > 0)
            {
                patcher.Patch(chain, seeds.Skipped, read.Length);
            }
        }

        Reseed(read, StrongScore);
    }

    [MethodImpl(Jit.Hot)]
    private void Reseed(ReadOnlySpan<byte> read, int leaderScore)
    {
        shortlist.Pick(chains, read.Length, leaderScore);
        for (int round = 0; round < MaxSequelRounds; round++)
        {
            int known = chains.Count;
            foreach (Interval bare in shortlist.Uncovered(read.Length, 1))
            {
                foreach (Chain leader in shortlist.Leaders)
                {
                    Interval span = leader.OnRead(read.Length);
                    if ((span.End == bare.Start || span.Start == bare.End) && reseeder.FindSequel(leader, read, bare) is { } sequel)
                    {
                        chains.Add(sequel);
                        break;
                    }
                }
            }

            if (chains.Count == known)
            {
                break;
            }

            chains.Sort(Chain.ByScore);
            joiner.Join(chains, read.Length);
            shortlist.Pick(chains, read.Length, leaderScore);
        }

        int before = chains.Count;
        foreach (Chain chain in shortlist.Chains)
        {
            reseeder.FillHoles(chain, read, chains);
        }

        if (chains.Count > before)
        {
            chains.Sort(Chain.ByScore);
        }
    }

    /// <summary>Tries the weak chains in the stretches that no strong one covers, and keeps those that dense seeds bear out.</summary>
    [MethodImpl(Jit.Hot)]
    private void Rescue(ReadOnlySpan<byte> read)
    {
        bool isRescued = false;
        foreach (Interval bare in shortlist.Uncovered(read.Length, MinRescueLength))
        {
            int tries = 0;
            for (int n = 0; n < chains.Count && tries < MaxRescues; n++)
            {
                Interval span = chains[n].OnRead(read.Length);
                if (chains[n].Score < StrongScore && 2 * bare.Overlap(span) > span.Length)
                {
                    tries++;
                    if (reseeder.Confirm(chains[n], read, bare) is { } better && better.Score > chains[n].Score)
                    {
                        chains[n] = better;
                        isRescued = true;
                    }
                }
            }
        }

        if (isRescued)
        {
            chains.Sort(Chain.ByScore);
            joiner.Join(chains, read.Length);
            Reseed(read, Reseeder.ConfirmedScore);
        }
    }
}
