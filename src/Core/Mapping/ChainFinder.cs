using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// Takes a read to the chains worth aligning: by the index first, and then by local searches in what that leaves
/// unexplained. Every read gets the cheap steps; each dearer one runs only where it is needed, and within a budget.
/// </summary>
internal sealed class ChainFinder
{
    /// <summary>How many weak chains of a stretch have their flanks tested, and how many of those get a dense search.</summary>
    private const int MaxTested = 48;
    private const int MaxRescues = 8;

    /// <summary>In a shorter stretch, aligning is as cheap as searching.</summary>
    private const int ShortStretch = 600;

    /// <summary>A shorter read has no room for the proof that a weak chain needs, so its chains stand as they are.</summary>
    private const int ShortRead = 2 * Reseeder.ConfirmedScore;

    /// <summary>So many rivals of a part are aligned even if fewer are reported, since one may be the true place.</summary>
    private const int LeastRivals = 7;

    private const int MaxSearchRounds = 5;

    private readonly Preset preset;
    private readonly bool isAligned;
    private readonly ReadSeeds seeds;
    private readonly ChainSet chains;
    private readonly SeedSearch search;
    private readonly ChainPatcher patcher;
    private readonly Reseeder reseeder;
    private readonly FlankTest flanks;
    private readonly Buffer<long> promising = new();
    private readonly SensitivePass? sensitive;
    private readonly List<Chain> found = [];
    private readonly List<Chain> weak = [];
    private readonly HashSet<Interval> searched = [];

    public ChainFinder(SyncmerIndex index, MapperOptions options)
    {
        preset = options.Preset;
        isAligned = options.Align;
        seeds = new ReadSeeds(index, options.Width);
        chains = new ChainSet(index, preset.ChainCosts, Math.Max(options.MaxSecondary, LeastRivals), isWhole: options.EndToEnd);
        search = new SeedSearch(index, preset, seeds, chains);
        patcher = new ChainPatcher(index, chains.Chainer.Anchors);
        reseeder = new Reseeder(index.Reference, preset.ChainCosts, chains.Chainer, chains.Joiner);
        flanks = new FlankTest(index.Reference);
        sensitive = options.Sensitive ? new SensitivePass(index, chains.Chainer.Anchors) : null;
    }

    /// <summary>Why the last read has no chain, if it has none.</summary>
    public UnmappedReason Reason =>
        seeds.SelectedCount == 0 ? UnmappedReason.TooShort
        : seeds.FoundCount == 0 ? UnmappedReason.NoSeedHits
        : 2 * seeds.Skipped.Count > seeds.FoundCount && 2 * seeds.FoundCount > seeds.SelectedCount ? UnmappedReason.Repetitive
        : UnmappedReason.NoChain;

    /// <summary>The bases of the last read under seeds that were too frequent to be used.</summary>
    public int RepeatLength { get; private set; }

    /// <summary>The chains to align. They last until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public List<Chain> Find(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        search.Run(read, cancellation);
        RepeatLength = seeds.SkippedLength(search.Stride);
        Refine(read, cancellation);
        for (int n = 0; seeds.IsTruncated && n < chains.Listed.Count; n++)
        {
            // Some copies were never looked at.
            chains.Listed[n].RivalEvidence = chains.Listed[n].Evidence;
        }

        return chains.Listed;
    }

    /// <summary>Searches a segment of a very long read.</summary>
    public QuerySegment FindIn(ReadOnlySpan<byte> read, Interval stretch, CancellationToken cancellation)
    {
        Find(read[stretch.Start..stretch.End], cancellation);
        return new QuerySegment(stretch, chains, RepeatLength);
    }

    /// <summary>Like <see cref="Find"/>, by joining what was found in the read's segments.</summary>
    public List<Chain> Combine(ReadOnlySpan<byte> read, QuerySegment[] segments, CancellationToken cancellation)
    {
        chains.Start(read.Length);
        RepeatLength = 0;
        foreach (QuerySegment segment in segments)
        {
            segment.AddTo(chains, read.Length);
            RepeatLength += segment.RepeatLength;
        }

        chains.Choose(preset.MinChainScore);
        return chains.Listed;
    }

    /// <summary>Runs the local searches, and makes the last choice.</summary>
    [MethodImpl(Jit.Hot)]
    private void Refine(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        searched.Clear();
        for (int round = 0; round < MaxSearchRounds; round++)
        {
            found.Clear();
            Complete(read, cancellation);
            SearchBare(read, cancellation);
            if (found.Count == 0)
            {
                break;
            }

            chains.All.AddRange(found);
            chains.Choose(ChainSet.StrongScore);
        }

        bool isOpen = chains.Parts.Count != 1 || Math.Max(chains.BareBefore(0).Length, chains.BareBefore(1).Length) >= Reseeder.MinStretch;
        for (int n = 0; sensitive is not null && n <= chains.Parts.Count; n++)
        {
            if (chains.BareBefore(n).Length >= Math.Min(SensitivePass.MinStretch, read.Length))
            {
                sensitive.Search(read, chains.BareBefore(n), chains.All, cancellation);
            }
        }

        if (isOpen)
        {
            chains.Choose(preset.MinChainScore);
        }

        for (int n = 0; !isAligned && n < chains.Parts.Count && chains.Listed.Count > 1; n++)
        {
            TieBreaker.Rescore(chains.Parts[n], chains.RivalsOf(n), read, reseeder);
        }
    }

    /// <summary>Carries the listed chains through repeats and holes. A slice takes the place of the chain that it was cut from.</summary>
    [MethodImpl(Jit.Hot)]
    private void Complete(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        int known = chains.All.Count;
        foreach (Chain chain in chains.Listed)
        {
            if (chain.Whole != chain)
            {
                chain.Detach();
                chains.All.Add(chain);
            }

            if (!chain.IsComplete)
            {
                patcher.Patch(chain, seeds.Skipped, read.Length);
                reseeder.FillHoles(chain, read, found, cancellation);
                chain.IsComplete = true;
            }
        }

        if (chains.All.Count > known)
        {
            chains.All.RemoveAll(static chain => chain.IsReplaced);
        }
    }

    /// <summary>
    /// Looks for what no part explains: next to the parts on either side, and else around the weak chains there.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void SearchBare(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        List<Chain> parts = chains.Parts;
        for (int n = 0; n <= parts.Count; n++)
        {
            Interval bare = chains.BareBefore(n);
            if ((bare.Length < Reseeder.MinStretch && parts.Count > 0) || !searched.Add(bare))
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            if (!(n > 0 && Continue(n - 1, read, bare)) && !(n < parts.Count && Continue(n, read, bare)) && bare.Length >= (parts.Count == 0 ? ShortRead : ShortStretch))
            {
                Rescue(read, bare);
            }
        }
    }

    /// <summary>Looks for a part's sequel in a bare stretch. If there is one, its rivals get the same chance.</summary>
    private bool Continue(int part, ReadOnlySpan<byte> read, Interval bare)
    {
        Chain chain = chains.Parts[part];
        bool isAfter = bare.Mirrored(chain.IsReverse, read.Length).End > chain.Window.QueryEnd;
        if ((bare.Length < ShortStretch && flanks.GoesOn(chain, read, isAfter)) || reseeder.FindSequel(chain, read, bare) is not { } sequel)
        {
            return false;
        }

        found.Add(sequel);
        foreach (Chain rival in chains.RivalsOf(part))
        {
            if (reseeder.FindSequel(rival, read, bare) is { } other && other.Window != sequel.Window)
            {
                found.Add(other);
            }
        }

        return true;
    }

    /// <summary>Replaces the weak chains in a stretch by what dense seeds make of the most promising. The others keep only their evidence.</summary>
    [MethodImpl(Jit.Hot)]
    private void Rescue(ReadOnlySpan<byte> read, Interval bare)
    {
        promising.Clear();
        chains.TakeWeak(bare, weak);
        for (int n = 0; n < Math.Min(weak.Count, MaxTested); n++)
        {
            if (flanks.Likeness(weak[n], read) + ((weak[n].Score - 32) / 4) is int likeness && likeness >= FlankTest.Promising)
            {
                promising.Add(((long)-likeness << 32) | (uint)n);
            }
        }

        promising.Span.Sort();
        chains.Dismissed.AddRange(weak);
        foreach (long entry in promising.Span[..Math.Min(MaxRescues, promising.Count)])
        {
            if (reseeder.Confirm(weak[(int)entry], read, bare) is { } better)
            {
                found.Add(better);
                chains.Dismissed.Remove(weak[(int)entry]);
            }
        }
    }
}
