using System.Runtime.CompilerServices;
using Syncmers.Alignment;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Seeding;
using Syncmers.Selection;
using static Syncmers.Mapping.RankingSettings;

namespace Syncmers.Mapping;

/// <summary>A placement that is to be reported, and as what.</summary>
internal readonly record struct Verdict(Placement Placement, AlignmentKind Kind, int Quality);

/// <summary>
/// Decides which of a read's placements are primary, supplementary and secondary, and how sure each is.
/// </summary>
internal sealed class PlacementRanker(MapperOptions options, MapTrace? trace = null)
{
    private readonly MappingQuality quality = new(options);
    private readonly Ledger leading = new(new EditCosts(options.Preset.Scoring));
    private readonly Ledger rivalling = new(new EditCosts(options.Preset.Scoring));
    private readonly InversionTrimmer trimmer = new(options, trace);
    private readonly List<Part> parts = [];
    private readonly List<Part> inReadOrder = [];
    private readonly List<Placement> secondaries = [];
    private readonly List<Verdict> verdicts = [];

    /// <summary>The records to report, the primary first and the secondary ones last, until the next call.</summary>
    /// <param name="repeatLength">The bases under seeds that were too frequent to be used.</param>
    [MethodImpl(Jit.Hot)]
    public List<Verdict> Rank(SequenceRecord read, List<Placement> placements, int repeatLength = 0)
    {
        parts.Clear();
        secondaries.Clear();
        if (placements.Count > 1)
        {
            SortBestFirst(placements, read.Bases.Span);
        }

        foreach (Placement placement in placements)
        {
            AddToPart(placement);
        }

        int unexplained = read.Length;
        foreach (Part part in parts)
        {
            ChooseLeader(part);
            WeighRivals(part);
            part.SeedQuality = quality.BySeeds(part.Leader, (double)repeatLength / read.Length);
            unexplained = Math.Max(0, unexplained - part.Leader.OnRead.Length);
        }

        if (parts.Count > 1)
        {
            ReconcileNeighbours();
        }

        verdicts.Clear();
        foreach (Part part in parts)
        {
            AlignmentKind kind = verdicts.Count == 0 ? AlignmentKind.Primary : AlignmentKind.Supplementary;
            verdicts.Add(new Verdict(part.Leader, kind, QualityOf(part, kind, unexplained)));
        }

        if (secondaries.Count > 0)
        {
            AddSecondaries();
        }

        return verdicts;
    }

    /// <summary>
    /// Placements of equal support draw lots: a hash of the place and of the read's bases. Identical copies then share
    /// their reads evenly, and the same read always goes the same way.
    /// </summary>
    private static void SortBestFirst(List<Placement> placements, ReadOnlySpan<byte> read)
    {
        ulong ofRead = (ulong)read.Length;
        foreach (byte letter in read.Slice(read.Length / 2, Math.Min(read.Length / 2, 64)))
        {
            ofRead = (ofRead * 31) + letter;
        }

        placements.Sort((a, b) =>
            a.Support != b.Support ? b.Support - a.Support
            : a.IsLesserPart != b.IsLesserPart ? a.IsLesserPart.CompareTo(b.IsLesserPart)
            : a.IntronScore != b.IntronScore ? b.IntronScore - a.IntronScore
            : LotOf(a).CompareTo(LotOf(b)));

        long LotOf(Placement placement)
        {
            ulong place = ((ulong)placement.Chain.Contig << 32) | (uint)placement.OnContig.Start;
            return (long)KmerHash.Of(KmerHash.Of(ofRead) ^ KmerHash.Of(place));
        }
    }

    /// <summary>
    /// Whether two placements put the same bases at the same place, as two chains along one path do. Two units of a
    /// tandem repeat are two places, however much their spans overlap.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool IsSamePlace(Placement a, Placement b)
    {
        bool isSameStrand = a.Chain.Contig == b.Chain.Contig && a.Chain.IsReverse == b.Chain.IsReverse;
        if (!isSameStrand || a.OnContig.Overlap(b.OnContig) == 0 || a.OnRead.Overlap(b.OnRead) == 0)
        {
            return false;
        }

        int start = Math.Max(a.OnRead.Start, b.OnRead.Start);
        int end = Math.Min(a.OnRead.End, b.OnRead.End);
        return AgreeAt(start) || AgreeAt(end) || AgreeAt(start + ((end - start) / 2));

        bool AgreeAt(int position) => Math.Abs(a.TargetAt(position) - b.TargetAt(position)) <= SamePlace;
    }

    /// <summary>
    /// Makes a placement a rival of the first better one for the same bases, or else a part of its own.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void AddToPart(Placement placement)
    {
        foreach (Part part in parts)
        {
            Interval span = part.Leader.OnRead;
            int shorter = Math.Min(span.Length, placement.OnRead.Length);
            if (span.Overlap(placement.OnRead) <= options.SecondaryOverlap * shorter)
            {
                continue;
            }

            if (part.Holds(placement))
            {
                trace?.NoteRank(
                    placement, TraceOutcome.Dropped, $"A better alignment puts these bases at the same place.");
            }
            else
            {
                part.Rivals ??= [];
                part.Rivals.Add(placement);
            }

            return;
        }

        parts.Add(new Part(placement));
    }

    /// <summary>
    /// A rival with less support still leads if it falls short only where it is blind; see <see cref="Ledger"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void ChooseLeader(Part part)
    {
        if (part.Rivals is not { } rivals)
        {
            return;
        }

        leading.Load(part.Leader);
        (int Number, int Lead) best = (-1, 0);
        for (int n = 0; n < rivals.Count; n++)
        {
            if (Ledger.MayBeBlind(rivals[n], options.Preset.Scoring))
            {
                rivalling.Load(rivals[n]);
                int lead = rivalling.LeadOver(leading);
                best = lead > best.Lead ? (n, lead) : best;
            }
        }

        if (best.Number >= 0)
        {
            rivals.Insert(0, part.Leader);
            part.Leader = rivals[best.Number + 1];
            rivals.RemoveAt(best.Number + 1);
            leading.Load(part.Leader);
            trace?.NoteRank(
                part.Leader,
                TraceOutcome.Changed,
                $"It overtakes the next place by {best.Lead}, as inserted bases and N count for neither.");
        }
    }

    /// <summary>Sums the odds of a part's rivals, and lists those that are close enough to be reported.</summary>
    [MethodImpl(Jit.Hot)]
    private void WeighRivals(Part part)
    {
        if (part.Rivals is null)
        {
            return;
        }

        foreach (Placement rival in part.Rivals)
        {
            rivalling.Load(rival);
            int lead = leading.LeadOver(rivalling);
            part.RivalOdds += quality.OddsOfRival(part.Leader, lead, leading.DissentOf(rivalling));
            bool isClose = options.AllChains || rival.Support >= options.SecondaryRatio * part.Leader.Support;
            if (isClose)
            {
                secondaries.Add(rival);
            }

            trace?.NoteRank(
                rival,
                isClose ? TraceOutcome.Kept : TraceOutcome.Dropped,
                $"It is {lead} points behind, with support {rival.Support} against {part.Leader.Support}.");
        }
    }

    /// <summary>
    /// A sure part vouches for the seeds of a neighbour on the read that lies next to it on the reference too.
    /// </summary>
    private void ReconcileNeighbours()
    {
        inReadOrder.Clear();
        inReadOrder.AddRange(parts);
        inReadOrder.Sort(static (a, b) => a.Leader.OnRead.Start - b.Leader.OnRead.Start);
        for (int n = 1; n < inReadOrder.Count; n++)
        {
            (Part left, Part right) = (inReadOrder[n - 1], inReadOrder[n]);
            (left.Leader, right.Leader) = trimmer.Separate(left.Leader, right.Leader);
            Vouch(left, right);
        }

        for (int n = inReadOrder.Count - 1; n > 0; n--)
        {
            Vouch(inReadOrder[n], inReadOrder[n - 1]);
        }

        void Vouch(Part from, Part to)
        {
            bool isSure = MappingQuality.ByRivals(from.RivalOdds) > HighestQuality / 2;
            if (isSure && from.Leader.Chain.IsNear(to.Leader.Chain, options.Preset.ChainCosts.Reach))
            {
                to.SeedQuality = Math.Max(to.SeedQuality, from.SeedQuality);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private int QualityOf(Part part, AlignmentKind kind, int unexplained)
    {
        double byRivals = MappingQuality.ByRivals(part.RivalOdds);
        double byChance = quality.ByChance(part.SeedQuality, part.Leader, unexplained);
        int result = Math.Clamp((int)Math.Min(byRivals, byChance), part.RivalOdds < 1 ? 1 : 0, HighestQuality);
        if (trace is not null)
        {
            string limit = result == HighestQuality ? "No other place comes close"
                : byRivals <= byChance ? "Another aligned place fits nearly as well"
                : byChance < part.SeedQuality ? $"Its support is too near the minimum of {options.Preset.MinScore}"
                : "Its seeds lead too little over the places that were not aligned";
            FormattableString reason = $"{kind}, with support {part.Leader.Support} and MAPQ {result}. {limit}.";
            trace.NoteRank(part.Leader, TraceOutcome.Kept, reason);
        }

        return result;
    }

    private void AddSecondaries()
    {
        int most = options.AllChains ? int.MaxValue : options.MaxSecondary;

        // The rivals of each part are in order already.
        List<Placement> ordered = parts.Count > 1
            ? [.. secondaries.OrderByDescending(one => one.Support)]
            : secondaries;
        foreach (Placement secondary in ordered)
        {
            if (verdicts.Count - parts.Count < most)
            {
                verdicts.Add(new Verdict(secondary, AlignmentKind.Secondary, 0));
            }
            else
            {
                trace?.NoteRank(secondary, TraceOutcome.Dropped, $"{most} secondary records are listed already.");
            }
        }
    }

    /// <summary>The placements of one stretch of the read, while they are ranked.</summary>
    private sealed class Part(Placement leader)
    {
        public Placement Leader { get; set; } = leader;

        /// <summary>Best first. Most parts have none.</summary>
        public List<Placement>? Rivals { get; set; }

        /// <summary>The odds that one of the rivals is the true place.</summary>
        public double RivalOdds { get; set; }

        /// <summary>The mapping quality that its seeds allow, or those of a neighbour that it continues.</summary>
        public double SeedQuality { get; set; }

        public bool Holds(Placement placement)
        {
            bool isHeld = IsSamePlace(Leader, placement);
            for (int n = 0; !isHeld && n < Rivals?.Count; n++)
            {
                isHeld = IsSamePlace(Rivals[n], placement);
            }

            return isHeld;
        }
    }
}
