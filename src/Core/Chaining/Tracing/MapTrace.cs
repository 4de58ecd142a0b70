using Syncmers.Indexing;
using Syncmers.Seeding;

namespace Syncmers.Chaining;

/// <summary>A straight stretch of a dot plot. Its read positions count along the read as it was sequenced.</summary>
internal readonly record struct Stroke(int Contig, bool IsReverse, Interval OnRead, Interval OnContig);

/// <summary>
/// Collects what the mapper does with one read. The steps hold a trace that is null unless someone has asked for
/// one, and call it as <c>trace?.Note(…)</c>, so that not even the words of a reason are put together otherwise.
/// </summary>
internal sealed class MapTrace(PackedReference reference)
{
    private string readName = "";

    // The stretch of the read that the steps are working on, which they take for a read of its own.
    private Interval frame;

    public List<TraceEntry> Entries { get; private set; } = [];

    /// <summary>The hits in the index that were chained.</summary>
    public HashSet<Stroke> Hits { get; private set; } = [];

    /// <summary>The steps from anchor to anchor of the chains that were shortlisted in the end.</summary>
    public List<Stroke> Links { get; private set; } = [];

    public void Start(SequenceRecord read)
    {
        readName = read.Name;
        frame = new(0, read.Length);
        (Entries, Hits, Links) = ([], [], []);
    }

    /// <summary>The steps that follow see only this stretch of the read, and count from its start.</summary>
    public void Enter(Interval stretch) => frame = stretch;

    /// <summary>Notes a decision about a stretch of the read.</summary>
    public void Note(MappingStep step, Interval stretch, TraceOutcome outcome, FormattableString reason) =>
        Entries.Add(new TraceEntry
        {
            ReadName = readName,
            Step = step,
            ReadStart = frame.Start + stretch.Start,
            ReadEnd = frame.Start + stretch.End,
            Outcome = outcome,
            Reason = FormattableString.Invariant(reason),
        });

    /// <summary>Notes a decision about a place.</summary>
    public void Note(MappingStep step, Stroke place, int score, TraceOutcome outcome, FormattableString reason) =>
        Entries.Add(new TraceEntry
        {
            ReadName = readName,
            Step = step,
            ReadStart = place.OnRead.Start,
            ReadEnd = place.OnRead.End,
            TargetName = reference.Contigs[place.Contig].Name,
            TargetStart = place.OnContig.Start,
            TargetEnd = place.OnContig.End,
            Strand = place.IsReverse ? "-" : "+",
            Score = score,
            Outcome = outcome,
            Reason = FormattableString.Invariant(reason),
        });

    public void Note(MappingStep step, Chain chain, TraceOutcome outcome, FormattableString reason) =>
        Note(step, StrokeOf(chain.Contig, chain.IsReverse, chain.Window), chain.Score, outcome, reason);

    public void Note(MappingStep step, List<Chain> chains, TraceOutcome outcome, FormattableString reason) =>
        chains.ForEach(chain => Note(step, chain, outcome, reason));

    /// <summary>Where a window on one strand lies on the whole read.</summary>
    public Stroke StrokeOf(int contig, bool isReverse, Window window)
    {
        Interval onRead = window.Query.Mirrored(isReverse, frame.Length);
        return new(contig, isReverse, new(frame.Start + onRead.Start, frame.Start + onRead.End), window.Target);
    }

    public void NoteHits(ReadOnlySpan<Hit> hits, long reverseBit)
    {
        foreach (Hit hit in hits)
        {
            long position = hit.Place & ~reverseBit;
            int contig = reference.ContigAt(position);
            int start = (int)(position - reference.StartOf(contig));
            var window = new Window(start, start + hit.Span, hit.Query, hit.Query + hit.Span);
            Hits.Add(StrokeOf(contig, position != hit.Place, window));
        }
    }

    public void NoteChains(List<Chain> chains)
    {
        chains.ForEach(chain => Note(MappingStep.Chain, chain, TraceOutcome.Kept, $"{chain.Count} seeds line up."));
        if (chains.Count == 0)
        {
            Note(MappingStep.Chain, new Interval(0, frame.Length), TraceOutcome.Dropped, $"No seeds line up.");
        }
    }

    public void NoteParts(List<Chain> parts, int minScore)
    {
        Note(
            MappingStep.Divide,
            parts,
            TraceOutcome.Kept,
            $"It is the best chain for these bases, and leads their part.");
        if (parts.Count == 0)
        {
            FormattableString reason = $"No chain has {ChainingSettings.MinAnchors} seeds and a score of {minScore}.";
            Note(MappingStep.Divide, new Interval(0, frame.Length), TraceOutcome.Dropped, reason);
        }
    }

    /// <summary>
    /// Notes the rivals on a shortlist, and the chains that neither it nor an entry just before mentions.
    /// </summary>
    public void NoteShortlist(Explanation explanation, List<Chain> chains, IEnumerable<Chain> close)
    {
        HashSet<Chain> mentioned = [.. close.Select(chain => chain.Whole)];
        List<Chain> leaders = [];
        for (int part = 0; part < explanation.PartCount; part++)
        {
            Chain leader = explanation.Leader(part).Chain;
            leaders.Add(leader);
            mentioned.Add(leader.Whole);
            Interval numbers = explanation.CandidatesOf(part);
            foreach (Candidate rival in explanation.Candidates[(numbers.Start + 1)..numbers.End])
            {
                FormattableString reason = $"It is close to the leader's score of {leader.Score}, so both are aligned.";
                Note(MappingStep.Shortlist, rival.Chain, TraceOutcome.Kept, reason);
            }
        }

        foreach (Chain chain in chains.Where(chain => !mentioned.Contains(chain)))
        {
            Chain? leader = leaders.Find(leader => leader.OnRead(frame.Length).Rivals(chain.OnRead(frame.Length)));
            FormattableString reason = $"It lies in a hole of a leading chain, or is too weak to be a part.";
            if (leader is not null)
            {
                reason = $"The leading chain for these bases scores {leader.Score}, which is too far ahead.";
            }

            Note(MappingStep.Shortlist, chain, TraceOutcome.Dropped, reason);
        }
    }

    public void NoteLinks(ReadOnlySpan<Candidate> candidates)
    {
        foreach (Candidate candidate in candidates)
        {
            Chain chain = candidate.Chain;
            for (int n = 1; n < chain.Count; n++)
            {
                (Anchor from, Anchor to) = (chain.Anchors[n - 1], chain.Anchors[n]);
                Links.Add(StrokeOf(chain.Contig, chain.IsReverse, new(from.Target, to.Target, from.Query, to.Query)));
            }
        }
    }
}
