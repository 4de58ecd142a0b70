using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;
using static Syncmers.Chaining.ChainingSettings;

namespace Syncmers.Chaining;

/// <summary>
/// All the chains that the searches have found for one read, and the way from them to an explanation.
/// </summary>
internal sealed class ChainPool(
    Chainer chainer, ChainJoiner joiner, ReadDivider divider, Shortlist shortlist, MapTrace? trace)
{
    private readonly List<Chain> chains = [];
    private readonly List<Chain> dismissed = [];
    private int readLength;

    /// <summary>Best first, after <see cref="Explain"/>.</summary>
    public IReadOnlyList<Chain> Chains => chains;

    /// <summary>Forgets all chains and their anchors.</summary>
    [MethodImpl(Jit.Inline)]
    public void Start(int length)
    {
        readLength = length;
        chains.Clear();
        dismissed.Clear();
        chainer.Anchors.Clear();
    }

    /// <summary>Starts afresh from the chains among the chainer's hits.</summary>
    [MethodImpl(Jit.Hot)]
    public void ChainHits(int length, int minScore, bool keepsAll)
    {
        Start(length);
        chainer.Run(minScore, keepsAll ? int.MaxValue : MaxChains + (length / BasesPerChain), chains);
        trace?.NoteChains(chains);
    }

    public void Add(List<Chain> found) => chains.AddRange(found);

    /// <summary>Puts a new version of a chain in its place. That of a slice takes the place of the whole.</summary>
    [MethodImpl(Jit.Hot)]
    public void Replace(Chain chain, Chain better)
    {
        if (chain.Whole == chain && chains.IndexOf(chain) is >= 0 and int at)
        {
            chains[at] = better;
        }
        else
        {
            chains.Remove(chain.Whole);
            chains.Add(better);
        }
    }

    /// <summary>Takes out the index's weak chains that lie mostly in a stretch of the read, best first.</summary>
    [MethodImpl(Jit.Hot)]
    public void TakeWeak(Interval stretch, List<Chain> weak)
    {
        weak.Clear();
        int kept = 0;
        for (int n = 0; n < chains.Count; n++)
        {
            Chain chain = chains[n];
            Interval span = chain.OnRead(readLength);
            if (chain.Score < StrongScore && !chain.IsLocal && 2 * stretch.Overlap(span) > span.Length)
            {
                weak.Add(chain);
            }
            else
            {
                chains[kept++] = chain;
            }
        }

        chains.RemoveRange(kept, chains.Count - kept);
    }

    /// <summary>
    /// Gives back weak chains that were not borne out. Their evidence still counts against other places.
    /// </summary>
    public void Dismiss(List<Chain> weak) => dismissed.AddRange(weak);

    /// <summary>Joins the chains, and drops those under a user's limits.</summary>
    public void DropWeakerThan(int score, int anchors)
    {
        Chain.Sort(chains);
        joiner.Join(chains, trace);
        trace?.Note(
            MappingStep.Chain, chains.FindAll(IsWeaker), TraceOutcome.Dropped, $"It is under the limits asked for.");
        chains.RemoveAll(IsWeaker);

        bool IsWeaker(Chain chain) => chain.Score < score || chain.Count < anchors;
    }

    /// <summary>Makes every chain a candidate for the whole read.</summary>
    public Explanation ListAll() => new(
        readLength,
        [.. chains.Select(chain => new Candidate(chain, new(0, readLength), RivalScore: 0, RivalEvidence: 0))],
        chains.Count > 0 ? [0] : []);

    /// <summary>
    /// Joins the chains, divides the read among those of at least this score, and shortlists their rivals.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Explanation Explain(int minScore)
    {
        Chain.Sort(chains);
        joiner.Join(chains, trace);
        List<Chain> parts = divider.Divide(chains, readLength, minScore);
        return shortlist.Pick(parts, chains, dismissed, readLength);
    }
}
