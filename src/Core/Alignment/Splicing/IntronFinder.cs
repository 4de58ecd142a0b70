using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Seeding;
using static Syncmers.Alignment.SpliceSettings;

namespace Syncmers.Alignment;

/// <summary>
/// Finds the introns of a chain and the strand of its transcript, by the steps of docs/rna.md. The chain's anchors fall
/// into blocks, between which the diagonal jumps. From the strongest block it walks outwards to both ends of the read.
/// </summary>
internal sealed unsafe class IntronFinder
{
    private readonly SpliceOptions options;
    private readonly Locus locus;
    private readonly AnchorBlocks leftwards;
    private readonly AnchorBlocks rightwards;
    private readonly Junction junction;
    private readonly ExonSearch search;
    private readonly ExonJoiner joiner;
    private readonly Buffer<Intron> introns = new();
    private readonly Buffer<Anchor> splicedAnchors = new();
    private readonly Buffer<byte> scratch = new();

    /// <param name="matchScore">Of the alignment. It is the unit of the options.</param>
    public IntronFinder(
        PackedReference reference, SpliceOptions options, int matchScore, int maxIntron, VectorWidth width)
    {
        this.options = options;
        locus = new Locus(reference);
        leftwards = new AnchorBlocks(locus.Mirror);
        rightwards = new AnchorBlocks(locus);
        var sites = new SiteScorer(options, matchScore, width);
        junction = new Junction(sites, maxIntron, width);
        search = new ExonSearch(sites, new WordFilter(reference), width);
        joiner = new ExonJoiner(junction, new MissingExons(junction, search, maxIntron));
    }

    /// <summary>
    /// Of the last chain, the anchors in its exons, at their spliced positions. A mere tail has none.
    /// </summary>
    public ReadOnlySpan<Anchor> Anchors => splicedAnchors.Span;

    /// <param name="usable">The stretch of the chain's strand of the read that the alignment may cover.</param>
    [MethodImpl(Jit.Hot)]
    public ExonMap Find(Chain chain, ReadOnlySpan<byte> read, Interval usable)
    {
        locus.Load(chain.Contig, read, chain.IsReverse, usable);
        splicedAnchors.Clear();
        ReadOnlySpan<Anchor> anchors = PolyA.WithoutTails(chain.Anchors, locus);
        if (anchors.IsEmpty)
        {
            return ExonMap.None;
        }

        ErrorModel errors = ErrorModel.Of(locus, anchors, options.ErrorRate, scratch);
        int centre = AnchorBlocks.Centre(anchors);
        leftwards.Load(anchors[..(centre + 1)]);
        rightwards.Load(anchors[centre..]);
        int givenSense = chain.IsReverse ? -options.ReadSense : options.ReadSense;
        (Transcript best, int sense) = ChooseStrand(givenSense, errors);
        if (errors.AnySite != AnySiteIfOdd && CountPoor(best.Introns) > 1)
        {
            // A gene that ignores the usual sites, as an organelle's does, ignores them throughout.
            (Transcript odd, int oddSense) = ChooseStrand(givenSense, errors with { AnySite = AnySiteIfOdd });
            (best, sense) = odd.Score - OddGeneCost > best.Score ? (odd, oddSense) : (best, sense);
        }

        var exons = new ExonMap(best.Introns, options.IgnoreSpliceSites ? 0 : sense);
        exons.Splice(anchors[(centre - best.AnchorsBefore)..(centre + best.AnchorsAfter + 1)], splicedAnchors);
        return exons;
    }

    private static int CountPoor(ReadOnlySpan<Intron> introns)
    {
        int count = 0;
        foreach (Intron intron in introns)
        {
            count += Branchless.Bit(intron.Score < Intron.Fair);
        }

        return count;
    }

    /// <summary>
    /// The transcript on the better strand, and that strand's sense, or 0 if the other is about as good.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private (Transcript Best, int Sense) ChooseStrand(int givenSense, in ErrorModel errors)
    {
        if (givenSense != 0)
        {
            return (Splice(givenSense, errors), givenSense);
        }

        // A lead is for the transcript that runs along the contig. Mostly the tail and an intron or two settle it.
        int tailLead = LeadOfTail(rightwards) - LeadOfTail(leftwards);
        int lead = AddLeadOfIntrons(rightwards, errors, tailLead);
        lead = -AddLeadOfIntrons(leftwards, errors, -lead);
        int sense = lead < 0 ? -1 : 1;
        Transcript likelier = Splice(sense, errors);
        if (Math.Abs(lead) >= Convincing)
        {
            return (likelier, sense);
        }

        Transcript other = Splice(-sense, errors);
        lead = (sense * (likelier.Score - other.Score)) + tailLead;
        return (lead * sense < 0 ? other : likelier, Math.Abs(lead) < ExonMargin ? 0 : Math.Sign(lead));
    }

    private static int LeadOfTail(AnchorBlocks half) => PolyA.IsAtEnd(half.Locus, half.Outermost.Query) ? TailLead : 0;

    /// <summary>
    /// Adds to the lead of a transcript that runs outwards, one gap after another, until it is convincing.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private int AddLeadOfIntrons(AnchorBlocks half, in ErrorModel errors, int lead)
    {
        ReadOnlySpan<AnchorBlock> blocks = half.Blocks;
        for (int n = 1; n < blocks.Length && Math.Abs(lead) < Convincing; n++)
        {
            if (blocks[n - 1].Exit.IsBefore(blocks[n].Entry))
            {
                half.Locus.Assume(1, errors);
                junction.Follow(half.Locus, blocks[n - 1].Exit, blocks[n].Entry);
                lead += junction.Place().Score;
                half.Locus.Assume(-1, errors);
                lead -= junction.Place().Score;
            }
        }

        return lead;
    }

    /// <summary>The best transcript on one strand.</summary>
    [MethodImpl(Jit.Hot)]
    private Transcript Splice(int sense, in ErrorModel errors)
    {
        locus.Assume(sense, errors);
        search.Budget = SearchBudget(locus.QueryEnd + locus.Mirror.QueryEnd);
        introns.Clear();
        (int leftScore, int anchorsBefore) = Walk(leftwards);
        for (int n = joiner.Introns.Length - 1; n >= 0; n--)
        {
            introns.Add(joiner.Introns[n].Mirrored());
        }

        (int rightScore, int anchorsAfter) = Walk(rightwards);
        introns.Add(joiner.Introns);
        return new Transcript(leftScore + rightScore, introns.Span.ToArray(), anchorsBefore, anchorsAfter);
    }

    /// <summary>Crosses from block to block, and then on to the read's end. The joiner keeps the introns.</summary>
    [MethodImpl(Jit.Hot)]
    private (int Score, int LastAnchor) Walk(AnchorBlocks half)
    {
        ReadOnlySpan<AnchorBlock> blocks = half.Blocks;
        joiner.Start(half.Locus);
        var arrival = new Crossing(0, blocks[0].Entry, 0);
        int score = 0;
        for (int n = 0; ; n++)
        {
            AnchorBlock block = blocks[n];
            Point from;
            if (block.Entry.Query <= block.Exit.Query && block.Entry.Target <= block.Exit.Target)
            {
                // These bases are the same for both strands, so they need not be aligned to compare the two.
                from = block.Exit;
                score += arrival.Score + (ErrorModel.Match * (block.Exit.Query - block.Entry.Query));
            }
            else
            {
                // The block is too short to have a sure stretch, so its exon is followed from the start.
                from = arrival.LastExon;
                score += arrival.ScoreBeforeLastExon;
            }

            if (n + 1 == blocks.Length || !from.IsBefore(blocks[n + 1].Entry))
            {
                return (score + joiner.Finish(from), block.LastAnchor);
            }

            arrival = joiner.Cross(from, blocks[n + 1].Entry);
        }
    }

    /// <summary>One way to splice a chain, and how many anchors on either side of the centre it uses.</summary>
    private readonly record struct Transcript(int Score, Intron[] Introns, int AnchorsBefore, int AnchorsAfter);
}
