using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>One read's chains, and what follows from them: which explain the read, and which are worth aligning.</summary>
internal sealed class ChainSet
{
    /// <summary>A chain of this score needs no more proof.</summary>
    public const int StrongScore = 60;

    private readonly ReadDivider divider;
    private readonly Shortlist shortlist;
    private int readLength;

    /// <param name="isWhole">Whether a read must be one part.</param>
    public ChainSet(SyncmerIndex index, ChainCosts costs, int maxRivals, bool isWhole)
    {
        Chainer = new Chainer(index.Reference, costs, index.Scheme.K);
        Joiner = new ChainJoiner(index.Reference.Contigs, costs, Chainer.Anchors);
        divider = new ReadDivider(costs, isWhole);
        shortlist = new Shortlist(maxRivals, costs.MaxIntron > 0);
    }

    public Chainer Chainer { get; }

    public ChainJoiner Joiner { get; }

    /// <summary>Best first, after <see cref="Choose"/>.</summary>
    public List<Chain> All { get; } = [];

    /// <summary>Weak chains that a closer look did not bear out. They only count against the others.</summary>
    public List<Chain> Dismissed { get; } = [];

    /// <inheritdoc cref="ReadDivider.Parts"/>
    public List<Chain> Parts => divider.Parts;

    /// <inheritdoc cref="Shortlist.Chains"/>
    public List<Chain> Listed => shortlist.Chains;

    /// <inheritdoc cref="ReadDivider.BareBefore"/>
    [MethodImpl(Jit.Inline)]
    public Interval BareBefore(int part) => divider.BareBefore(part);

    /// <inheritdoc cref="Shortlist.RivalsOf"/>
    public List<Chain> RivalsOf(int part) => shortlist.RivalsOf(part);

    [MethodImpl(Jit.Inline)]
    public void Start(int length)
    {
        readLength = length;
        All.Clear();
        Dismissed.Clear();
        Chainer.Anchors.Clear();
    }

    /// <summary>Starts afresh from the chainer's hits, and chooses among the strong chains.</summary>
    [MethodImpl(Jit.Hot)]
    public void ChainHits(int length, int minScore)
    {
        Start(length);
        Chainer.Run(minScore, 48 + (length / 50), All);
        Choose(StrongScore);
    }

    /// <summary>Joins the chains as they now are, divides the read among those of at least this score, and lists their rivals.</summary>
    [MethodImpl(Jit.Hot)]
    public void Choose(int minScore)
    {
        if (All.Count > 1)
        {
            Chain.Sort(All);
            Joiner.Join(All);
        }

        divider.Divide(All, readLength, minScore);
        shortlist.Pick(All, Dismissed, divider, readLength);
    }

    /// <summary>Moves the index's weak chains that lie mostly in a stretch of the read to another list.</summary>
    [MethodImpl(Jit.Hot)]
    public void TakeWeak(Interval stretch, List<Chain> weak)
    {
        weak.Clear();
        int kept = 0;
        for (int n = 0; n < All.Count; n++)
        {
            Chain chain = All[n];
            Interval span = chain.OnRead(readLength);
            if (chain.Score < StrongScore && !chain.IsDense && 2 * stretch.Overlap(span) > span.Length)
            {
                weak.Add(chain);
            }
            else
            {
                All[kept++] = chain;
            }
        }

        All.RemoveRange(kept, All.Count - kept);
    }
}
