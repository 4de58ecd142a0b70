#nullable enable

// PowerShell compiles this file on its own, without the project's implicit usings.
using System;
using System.Collections.Generic;
using System.Linq;

namespace Syncmers.Benchmarks;

/// <summary>How many records or reads of one mapper stand in each relation to those of its peer.</summary>
/// <param name="SameEnds">Pairs of records whose four ends agree, so that their scores can be compared.</param>
/// <param name="Worse">Such pairs in which this mapper's score is clearly lower.</param>
/// <param name="Better">Such pairs in which it is clearly higher.</param>
/// <param name="Cut">Records of the peer that this mapper has in pieces.</param>
/// <param name="Joined">Records of this mapper that the peer has in pieces.</param>
/// <param name="Lost">Reads that only the peer maps, and with some confidence.</param>
/// <param name="Moved">Reads that both are sure of, at different places.</param>
public sealed record ReadByRead(int SameEnds, int Worse, int Better, int Cut, int Joined, int Lost, int Moved);

/// <summary>
/// Where one mapper put each read. Scores are worked out again from the CIGAR and the edit distance, since mappers
/// mean different things by their own. A gap costs the lesser of a steep and a flat line, whose slope is 1.
/// </summary>
public sealed class Placements(int match, int mismatch, int gapOpen, int gapExtend, int longGapOpen)
{
    private const int EndTolerance = 30;
    private const int ClearMismatches = 5;
    private const int LostQuality = 20;
    private const int MovedQuality = 30;

    // A name that comes again is another read, so each has the number of its turn too.
    private readonly Dictionary<(string Name, int Turn), List<Piece>> reads = [];
    private readonly Dictionary<string, int> turns = [];

    public long TotalScore { get; private set; }

    /// <summary>Takes the records in the order of their file.</summary>
    public void Add(ReadAlignment record)
    {
        if (record.Kind == AlignmentKind.Secondary)
        {
            return;
        }

        int turn = turns[record.ReadName] = turns.GetValueOrDefault(record.ReadName) + (record.Kind == AlignmentKind.Supplementary ? 0 : 1);
        if (record.Kind != AlignmentKind.Unmapped)
        {
            var piece = new Piece(
                record.TargetName!, record.Strand, new(record.ReadStart, record.ReadEnd), new(record.TargetStart, record.TargetEnd), record.MappingQuality, ScoreOf(record));
            reads.TryAdd((record.ReadName, turn), []);
            reads[(record.ReadName, turn)].Add(piece);
            TotalScore += piece.Score;
        }
    }

    public ReadByRead Against(Placements peer)
    {
        int sameEnds = 0, worse = 0, better = 0, cut = 0, joined = 0, lost = 0, moved = 0;
        int margin = ClearMismatches * (match + mismatch);
        foreach (((string, int) read, List<Piece> theirs) in peer.reads)
        {
            Piece primary = theirs[0];
            if (!reads.TryGetValue(read, out List<Piece>? own))
            {
                lost += primary.Quality >= LostQuality ? 1 : 0;
                continue;
            }

            moved += Math.Min(own[0].Quality, primary.Quality) >= MovedQuality && !own.Exists(primary.Meets) ? 1 : 0;
            cut += theirs.Count(piece => piece.IsInPieces(own));
            joined += own.Count(piece => piece.IsInPieces(theirs));
            foreach (Piece piece in theirs)
            {
                if (own.Find(piece.HasSameEnds) is { } twin)
                {
                    sameEnds++;
                    worse += piece.Score - twin.Score >= margin ? 1 : 0;
                    better += twin.Score - piece.Score >= margin ? 1 : 0;
                }
            }
        }

        return new(sameEnds, worse, better, cut, joined, lost, moved);
    }

    private long ScoreOf(ReadAlignment record)
    {
        long pairs = 0, gapBases = 0, gapCosts = 0, length = 0;
        foreach (char letter in record.Cigar ?? "")
        {
            if (char.IsAsciiDigit(letter))
            {
                length = (10 * length) + letter - '0';
                continue;
            }

            if (letter is 'I' or 'D')
            {
                gapBases += length;
                gapCosts += Math.Min(gapOpen + (gapExtend * length), longGapOpen + length);
            }

            pairs += letter is 'M' or '=' or 'X' ? length : 0;
            length = 0;
        }

        long mismatches = record.EditDistance - gapBases ?? 0;
        return (match * (pairs - mismatches)) - (mismatch * mismatches) - gapCosts;
    }

    private readonly record struct Stretch(int Start, int End)
    {
        public int Shared(Stretch other) => Math.Min(End, other.End) - Math.Max(Start, other.Start);

        public bool IsMostlyIn(Stretch other) => 2L * Shared(other) > End - Start;

        public bool IsAbout(Stretch other) => Math.Abs(Start - other.Start) <= EndTolerance && Math.Abs(End - other.End) <= EndTolerance;
    }

    private sealed record Piece(string Contig, string Strand, Stretch OnRead, Stretch OnContig, int Quality, long Score)
    {
        public bool Meets(Piece other) => Contig == other.Contig && OnContig.Shared(other.OnContig) > 0;

        public bool HasSameEnds(Piece other) => Contig == other.Contig && Strand == other.Strand && OnRead.IsAbout(other.OnRead) && OnContig.IsAbout(other.OnContig);

        /// <summary>The pieces must all lie along this one. One on the other strand or elsewhere is a finding, such as an inversion.</summary>
        public bool IsInPieces(List<Piece> others) =>
            others.FindAll(other => other.OnRead.IsMostlyIn(OnRead)) is { Count: > 1 } parts && parts.TrueForAll(part => part.Strand == Strand && Meets(part));
    }
}
