using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Overlapping;

/// <summary>
/// Decides what each shared seed of a read may do. One that is about as frequent as the reads are deep proposes partners.
/// A far more frequent one lies in a repeat or an adapter, and only carries on the overlaps that others have proposed.
/// All of them draw on a budget of hits for each base.
/// </summary>
/// <param name="typicalFrequency">See <see cref="FrequencyTally.Median"/>.</param>
/// <param name="reach">See <see cref="OverlapOptions.SeedReach"/>.</param>
internal sealed unsafe class SeedChooser(int typicalFrequency, int reach)
{
    /// <summary>How many times the usual frequency makes a repeat.</summary>
    private const int RepeatFactor = 3;

    /// <summary>What chance may add to a frequency where the depth is low.</summary>
    private const int Slack = 8;

    private const int Own = 2;
    private const int WindowBits = 7;

    /// <summary>The bases without a seed after which one of a repeat is taken.</summary>
    private const int BareBases = 64;

    private const int HitsPerBase = 16;
    private const int HitsPerRead = 1 << 22;

    /// <summary>A seed with no more partners than this is taken whatever has been spent.</summary>
    private const int FewPartners = 16;

    private readonly Buffer<long> peaks = new();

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

    /// <param name="origin">The position at which the read starts.</param>
    [MethodImpl(Jit.Hot)]
    public void Choose(SharedSeed* seeds, int count, int origin, int length, int k)
    {
        int cap = CapFor(seeds, count), lastTaken = -BareBases, repeatEnd = 0, repeatLength = 0;
        double rate = Math.Min(HitsPerBase, (double)HitsPerRead / length);
        long spent = 0, proposed = 0;
        bool holdsBack = false, isCutShort = false;
        ChosenSeed* chosen = Chosen.Reset(count);
        for (int n = 0; n < count; n++)
        {
            SharedSeed* seed = seeds + n;
            int position = seed->Position - origin, cost = Branchless.Min(seed->PartnerCount, reach), proposals = cost;
            if (seed->Frequency > cap)
            {
                repeatLength += Branchless.Min(k, position + k - repeatEnd);
                repeatEnd = position + k;
                proposals = 0;
                if (position - lastTaken < BareBases)
                {
                    continue;
                }
            }

            if (cost > FewPartners && spent > rate * position)
            {
                continue;
            }

            Machine.Prefetch(seed->Partners);
            holdsBack |= proposals < seed->PartnerCount;
            isCutShort |= proposals > 0 & proposals < seed->PartnerCount;
            *chosen++ = new ChosenSeed { Partners = seed->Partners, Place = seed->Place - (2 * (uint)origin), PartnerCount = seed->PartnerCount, Proposals = (ushort)proposals, Rank = n };
            spent += cost;
            proposed += proposals;
            lastTaken = position;
        }

        Chosen.Count = (int)(chosen - Chosen.Pointer);
        (ProposedHits, HoldsBack, IsCutShort, RepeatLength) = (proposed, holdsBack, isCutShort, Math.Min(repeatLength, length));
    }

    /// <summary>
    /// The highest frequency outside repeats. A plasmid or an amplicon is deeper than the other reads, so the read's own depth
    /// counts too. Errors only lower a frequency, so each window's highest is the depth there; repeats only raise that, so the
    /// depth of the read is the lower quartile of its windows.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int CapFor(SharedSeed* seeds, int count)
    {
        int cap = (RepeatFactor * typicalFrequency) + Slack, frequent = 0;
        for (int n = 0; n < count; n++)
        {
            frequent += Branchless.Bit(seeds[n].Frequency > cap);
        }

        if (frequent == 0)
        {
            return cap;
        }

        long* peak = peaks.Reset(count);
        int windows = -1, window = -1, highest = 0;
        for (int n = 0; n < count; n++)
        {
            int own = (seeds[n].Position - seeds->Position) >> WindowBits, isNew = Branchless.Bit(own != window);
            windows += isNew;
            window = own;
            highest = Branchless.Max(highest & (isNew - 1), seeds[n].Frequency);
            peak[windows] = ((long)highest << 32) | (uint)windows;
        }

        KeySort.Sort(new Span<long>(peak, windows + 1));
        return Math.Max(cap, Own * (int)(peak[windows / 4] >> 32));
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
}
