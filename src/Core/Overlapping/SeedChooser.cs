using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// Decides what each shared seed of a read may do. One that is about as frequent as the reads are deep proposes partners.
/// A far more frequent one lies in a repeat or an adapter, and only carries on the overlaps that others have proposed.
/// All of them draw on a budget of hits for each base.
/// </summary>
/// <param name="depth">See <see cref="DepthSample.Median"/>.</param>
/// <param name="reach">See <see cref="OverlapOptions.SeedReach"/>.</param>
internal sealed unsafe class SeedChooser(int depth, int reach)
{
    /// <summary>How many times a read's own depth makes a repeat. Its shallow windows understate that depth.</summary>
    private const int RepeatFactor = 2;

    /// <summary>What chance may add to a frequency where the depth is low.</summary>
    private const int Slack = 4;
    private const int LeastCap = 12;

    /// <summary>A read is as deep as the shallowest one in so many of its windows.</summary>
    private const int ShallowShare = 8;

    /// <summary>The bases without a seed after which one of a repeat is taken.</summary>
    private const int BareBases = 128;

    /// <summary>The most that depth alone raises a frequency above all before it.</summary>
    private const double MaxRise = 1.3;

    private const int HitsPerBase = 16;
    private const int HitsPerRead = 1 << 22;

    /// <summary>A seed with no more partners than this is taken whatever has been spent.</summary>
    private const int FewPartners = 16;

    private readonly Buffer<long> peaks = new();
    private readonly Buffer<Weights> weights = new();

    /// <summary>The seeds that are taken, in the order of their positions.</summary>
    public Buffer<ChosenSeed> Chosen { get; } = new();

    /// <summary>The hits of all proposals.</summary>
    public long ProposedHits { get; private set; }

    /// <summary>Whether some seed has partners that it does not propose.</summary>
    public bool HoldsBack { get; private set; }

    /// <summary>Whether a seed outside the repeats has more partners than it can propose.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Roughly the bases under seeds of repeats.</summary>
    public int RepeatLength { get; private set; }

    /// <summary>The number of those seeds.</summary>
    public int RepeatSeedCount { get; private set; }

    /// <param name="origin">The position at which the read starts.</param>
    [MethodImpl(Jit.Hot)]
    public void Choose(SharedSeed* seeds, int count, int origin, int length, int k)
    {
        int cap = CapFor(seeds, count, origin, length), lastTaken = -BareBases, repeatEnd = 0, repeatLength = 0;
        int usual = Math.Min(cap, FewPartners), heaviest = cap / RepeatFactor;
        cap = Math.Max(Climb(seeds, count, 1, cap), Climb(seeds + count - 1, count, -1, cap));
        double rate = Math.Min(HitsPerBase, (double)HitsPerRead / length);
        long spent = 0, withheld = 0, skippedWeight = 0, takenWeight = 0;
        (HoldsBack, IsCutShort, RepeatSeedCount) = (false, false, 0);
        ChosenSeed* chosen = Chosen.Reset(count);
        Weights* sums = weights.Reset(count);
        for (int n = 0; n < count; n++)
        {
            SharedSeed* seed = seeds + n;
            int position = seed->Position - origin, cost = seed->PartnerCount, proposals = cost, weight = Branchless.Min(seed->Frequency, heaviest);
            if (seed->Frequency > usual)
            {
                cost = Math.Min(cost, reach);
                bool isRepeat = seed->Frequency > cap;
                if (isRepeat)
                {
                    repeatLength += Math.Min(k, position + k - repeatEnd);
                    repeatEnd = position + k;
                    RepeatSeedCount++;
                }

                if ((isRepeat && position - lastTaken < BareBases) || (cost > FewPartners && spent > rate * position))
                {
                    skippedWeight += weight;
                    continue;
                }

                proposals = isRepeat ? 0 : cost;
                withheld += cost - proposals;
                HoldsBack |= proposals < seed->PartnerCount;
                IsCutShort |= !isRepeat && cost < seed->PartnerCount;
            }

            Machine.PrefetchFar(seed->Partners);
            Machine.PrefetchFar(seed->Partners + ((proposals - 1) | 1));
            chosen->Partners = seed->Partners;
            chosen->Place = seed->Place - (2 * (uint)origin);
            chosen->PartnerCount = seed->PartnerCount;
            chosen->Proposals = (ushort)proposals;
            chosen++->Rank = n;
            (sums->Skipped, sums->Taken) = (skippedWeight, takenWeight += weight);
            sums++;
            spent += cost;
            lastTaken = position;
        }

        Chosen.Count = (int)(chosen - Chosen.Pointer);
        (ProposedHits, RepeatLength) = (spent - withheld, Math.Min(repeatLength, length));
    }

    /// <summary>
    /// The share of a partner's matches between two <see cref="Chosen"/> seeds that the taken seeds are expected to hold. A seed
    /// weighs as much as it is frequent, up to the depth: the rare ones, which are always taken, mostly hold an error.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public double TakenShare(ChosenSeed* first, ChosenSeed* last)
    {
        Weights* from = weights.Pointer + (first - Chosen.Pointer), to = weights.Pointer + (last - Chosen.Pointer);
        double taken = Math.Max(1, to->Taken - from->Taken);
        return taken / (taken + (to->Skipped - from->Skipped));
    }

    /// <summary>
    /// Raises a cap to the highest frequency that is reached from one end of the read without a leap. Depth rises
    /// a read at a time, as towards the middle of a transcript, whereas all copies of a repeat set in at one place.
    /// </summary>
    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static int Climb(SharedSeed* seed, int count, int direction, int cap)
    {
        int level = 0;
        for (; count > 0; count--, seed += direction)
        {
            if (seed->Frequency > cap && seed->Frequency > MaxRise * level)
            {
                break;
            }

            level = Branchless.Max(level, seed->Frequency);
        }

        // A rise that chance can make is no slope. Among noisy reads it is often the fringe of a repeat.
        return level > cap + Slack ? level : cap;
    }

    /// <summary>
    /// The highest frequency outside repeats. A plasmid or an amplicon is deeper than the other reads, so the read's own depth
    /// counts too. It is that of its shallow windows, as <see cref="DepthSample"/> measures them, since half of a read may be
    /// repeats. For most reads a count shows that it makes no difference.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int CapFor(SharedSeed* seeds, int count, int origin, int length)
    {
        int cap = Math.Max(LeastCap, depth + (depth / 2) + Slack), deep = cap / RepeatFactor;
        int windows = 0, deepWindows = 0, window = -1, deepWindow = -1;
        for (SharedSeed* seed = seeds, end = seeds + count; seed < end; seed++)
        {
            int own = (seed->Position - origin) >> DepthSample.WindowBits, ownIfDeep = deepWindow + ((own - deepWindow) & ((deep - seed->Frequency) >> 31));
            windows += Branchless.Bit(own != window);
            deepWindows += Branchless.Bit(ownIfDeep != deepWindow);
            (window, deepWindow) = (own, ownIfDeep);
        }

        // A read that shares only its adapters has no shallow window either.
        if (windows - deepWindows > windows / ShallowShare || 2 * deepWindows <= length >> DepthSample.WindowBits)
        {
            return cap;
        }

        Span<long> peak = peaks.Cleared(windows);
        for (int n = 0, at = -1; n < count; n++)
        {
            at += Branchless.Bit(n == 0 || (seeds[n].Position - origin) >> DepthSample.WindowBits != (seeds[n - 1].Position - origin) >> DepthSample.WindowBits);
            peak[at] = Math.Max(peak[at], ((long)seeds[n].Frequency << 32) | (uint)at);
        }

        KeySort.Sort(peak);
        return RepeatFactor * (int)(peak[windows / ShallowShare] >> 32);
    }

    /// <summary>Of the read's seeds up to a chosen one.</summary>
    private struct Weights
    {
        public long Skipped;
        public long Taken;
    }
}

/// <summary>A <see cref="SharedSeed"/> that is taken, with its place counted from the start of its read.</summary>
internal unsafe struct ChosenSeed
{
    public ulong* Partners;
    public uint Place;
    public ushort PartnerCount;

    /// <summary>How many of the first partners it proposes.</summary>
    public ushort Proposals;

    /// <summary>The shared seeds of the read before it.</summary>
    public int Rank;

    public readonly int Position => (int)(Place >> 1);

    /// <summary>Turns an <see cref="Occurrence"/>'s strand into that relative to this read.</summary>
    public readonly ulong StrandBit => (ulong)(Place & 1) << Occurrence.StrandShift;
}
