using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Mapping;

/// <summary>
/// Searches the index for a read. It chains a sample of the rare seeds, and then, only in the stretches that are
/// still in doubt, all rare seeds and ever more frequent ones.
/// </summary>
internal sealed class SeedSearch(SyncmerIndex index, Preset preset, ReadSeeds seeds, ChainSet chains)
{
    /// <summary>The least score of a chain that is kept: about two seeds. Those of a sample seldom overlap, and so score more.</summary>
    private const int FaintScore = 20;
    private const int SampleScore = 28;

    /// <summary>A seed with no more hits than this is rare in any read.</summary>
    private const int RareCount = 4;

    /// <summary>The first round in a repeat takes seeds this many times as frequent; the second takes all that the budget allows.</summary>
    private const int Growth = 8;

    /// <summary>The lead in evidence over its best rival that settles a part.</summary>
    private const int Lead = 70;

    /// <summary>The search goes on to seeds of this many hits, or the index's cut-off if that is higher.</summary>
    private const int MinDeepCount = 256;

    /// <summary>Beyond this many hits a budget grows only as fast as a read of unique sequence needs.</summary>
    private const int AmpleHits = 250_000;

    /// <summary>A shorter stretch is not searched with frequent seeds.</summary>
    private const int RepeatStep = 400;

    private readonly int deepCount = Math.Max(MinDeepCount, index.Seeds.FrequentCutoff);
    private readonly Buffer<Interval> doubts = new();
    private int readLength;

    public int Stride { get; } = Math.Max(1, (int)Math.Round(preset.SampleSpacing / index.Scheme.ExpectedCompression));

    [MethodImpl(Jit.Hot)]
    public void Run(ReadOnlySpan<byte> read, CancellationToken cancellation)
    {
        readLength = read.Length;
        ReadOnlySpan<Interval> all = [new(0, readLength)];
        seeds.Load(read);
        seeds.LookUp(Stride, []);
        seeds.Take(all, RareCount, Budget(seeds.IsSample ? readLength / 2 : (2L * readLength) + 1000), false);
        Chain(SampleScore, cancellation);
        if (seeds.IsSample && FindDoubts(inRepeats: false) is > 0 and long length)
        {
            seeds.LookUp(Stride, doubts.Span);
            seeds.Take(all, RareCount, Budget((readLength / 2) + (3 * length / 2)), false);
            Chain(FaintScore, cancellation);
        }

        double added = 0;
        for (long count = RareCount, allowance = 4000; count < deepCount && seeds.Skipped.Count > 0 && (length = FindDoubts(inRepeats: true)) > 0; allowance = 40_000)
        {
            count = allowance == 4000 ? count * Growth : deepCount;
            added += seeds.Take(doubts.Span, (int)count, Budget((4 * length) + allowance), count == deepCount && chains.Parts.Count == 0);
            if (added > (chains.Parts.Count == 0 && count == deepCount ? 0 : 0.12))
            {
                added = 0;
                Chain(FaintScore, cancellation);
            }
        }
    }

    private long Budget(long hits) => Math.Min(hits, AmpleHits + (readLength / 4));

    [MethodImpl(Jit.Hot)]
    private void Chain(int minScore, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        seeds.Collect(chains.Chainer.ReverseBit, chains.Chainer.Hits);
        chains.ChainHits(readLength, minScore);
    }

    /// <summary>Lists the stretches where more seeds could change the picture, and returns their length.</summary>
    /// <param name="inRepeats">Whether the seeds to come are the frequent ones, and not the rest of the rare ones.</param>
    [MethodImpl(Jit.Hot)]
    private long FindDoubts(bool inRepeats)
    {
        doubts.Clear();
        List<Chain> parts = chains.Parts;
        for (int n = 0; n <= parts.Count; n++)
        {
            Interval bare = chains.BareBefore(n);
            int spacing = parts.Count == 0 ? 0 : parts[Math.Min(n, parts.Count - 1)].Spacing;
            if (parts.Count == 0 || (inRepeats ? bare.Length >= RepeatStep && IsRepetitive(bare) : bare.Length >= 3 * spacing && bare.Length >= RepeatStep / 2))
            {
                Add(bare);
            }

            if (n < parts.Count && parts[n].Evidence - parts[n].RivalEvidence < Lead)
            {
                Add(parts[n].OnRead(readLength));
            }
        }

        long length = 0;
        foreach (Interval doubt in doubts.Span)
        {
            length += doubt.Length;
        }

        return length;
    }

    private bool IsRepetitive(Interval stretch) => 3 * seeds.SkippedShare(stretch) > 1;

    /// <summary>Keeps the list in order and without overlaps.</summary>
    [MethodImpl(Jit.Hot)]
    private void Add(Interval stretch)
    {
        int at = doubts.Count;
        doubts.Add(stretch);
        for (; at > 0 && doubts[at - 1].End >= stretch.Start; at--)
        {
            Interval other = doubts[at - 1];
            if (other.Start > stretch.End)
            {
                doubts[at] = other;
                continue;
            }

            stretch = new(Math.Min(other.Start, stretch.Start), Math.Max(other.End, stretch.End));
            doubts.Span[(at + 1)..].CopyTo(doubts.Span[at..]);
            doubts.Count--;
        }

        doubts[at] = stretch;
    }
}
