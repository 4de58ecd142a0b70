using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>The best score of each cell in a band; cell (i, j) has used i target and j query bases.</summary>
internal interface IScoreBand
{
    /// <summary>Whether the band follows fixed diagonals, so that it holds the whole of every run of matches.</summary>
    static abstract bool IsStraight { get; }

    /// <summary>Whether a column with an N costs <see cref="Scoring.UnknownCost"/>.</summary>
    static abstract bool KnowsUnknown { get; }

    /// <summary>The cell's score, or something far too low for a cell outside the band.</summary>
    int At(int i, int j);

    /// <summary>The scores of a cell (i, j) in the band, and of (i-1, j-1), (i-1, j) and (i, j-1). Those outside the matrix are undefined.</summary>
    void Around(nint i, nint j, out int score, out int diagonal, out int up, out int left);
}

/// <summary>A path on its way back from the far corner of a gap.</summary>
internal unsafe struct Trace<TBand>
    where TBand : unmanaged, IScoreBand
{
    public TBand Band;
    public byte* Target;
    public byte* Query;
    public nint I;
    public nint J;
    public Edit* Next;
    private Edit* first;
    private Gap* gap;

    /// <param name="scratch">Room for an edit for each base of both sequences, and one more.</param>
    [MethodImpl(Jit.Inline)]
    public void Start(in TBand band, Gap* traced, byte* bases, Edit* scratch)
    {
        Band = band;
        gap = traced;
        Target = bases + gap->Target;
        Query = bases + gap->Query;
        I = gap->TargetLength;
        J = gap->QueryLength;
        Next = first = scratch;
    }

    /// <summary>After <see cref="Traceback.Run"/>, appends the edits, last first, and notes them in the gap.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Finish(Buffer<Edit> edits)
    {
        // The last step holds the matches that reach an edge of the matrix, and stands for the gap along that edge.
        int hasGap = Branchless.Bit(I + J > 0);
        gap->LeadingMatches = Next[-1].Matches & (hasGap - 1);
        Next[-1].Difference = Cigar.Pack(Cigar.Insertion + (uint)Branchless.Bit(I > 0), (int)(I + J));
        gap->FirstEdit = edits.Count;
        gap->EditCount = (int)(Next - first) - 1 + hasGap;
        Edit.Copy(first, edits.Reserve(gap->EditCount), gap->EditCount);
        edits.Count += gap->EditCount;
    }
}

/// <summary>
/// Recovers an optimal path from scores alone, which spares the kernels all work on trace flags. Where the last
/// bases of two prefixes agree, matching them is optimal, so runs of matches are skipped by comparing bases and
/// scores are read only at differences. Preferring the diagonal on the way back leaves every gap left-aligned.
/// </summary>
internal static unsafe class Traceback
{
    /// <summary>Four bits for each set of ways into a cell (1 diagonal, 2 from above, 4 from the left): the CIGAR operation of the first.</summary>
    private const uint KindOfWays = 0x8281_8280;

    /// <summary>
    /// Traces several paths back to (0, 0), and leaves them in another order. They take a step each in turn: one step must wait for its loads, and
    /// the processor fills that time with the steps of the others.
    /// </summary>
    /// <param name="scoring">The costs in the bands' own units.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run<TBand>(Trace<TBand>* traces, int count, in Scoring scoring)
        where TBand : unmanaged, IScoreBand
    {
        int mismatch = scoring.Mismatch;
        int oneGap = scoring.GapCost(1);
        for (Trace<TBand>* end = traces + count; end > traces;)
        {
            for (Trace<TBand>* trace = traces; trace < end; trace++)
            {
                nint run = ExactMatch.JustBefore(trace->Target + trace->I, trace->Query + trace->J);
                nint i = trace->I - run;
                nint j = trace->J - run;
                if (!TBand.IsStraight || ((i - 1) | (j - 1) | (ExactMatch.Step - 1 - run)) < 0)
                {
                    run = WholeRun(trace, scoring.Match);
                    (i, j) = (trace->I - run, trace->J - run);
                    if (i == 0 || j == 0)
                    {
                        // At an edge of the matrix the rest is one gap, which Finish fills in.
                        (trace->I, trace->J, trace->Next++->Matches) = (i, j, (int)run);
                        end--;
                        (*trace, *end) = (*end, *trace);
                        continue;
                    }
                }

                trace->Band.Around(i, j, out int score, out int diagonal, out int up, out int left);
                bool isUnknown = TBand.KnowsUnknown && (trace->Target[i - 1] == Scoring.UnknownTarget || trace->Query[j - 1] == Scoring.UnknownQuery);
                int ways = Branchless.Bit(diagonal - (isUnknown ? scoring.UnknownCost : mismatch) == score)
                    + (2 * Branchless.Bit(up - oneGap == score)) + (4 * Branchless.Bit(left - oneGap == score));
                nuint kind = (KindOfWays >> (4 * ways)) & 15;
                Edit* edit = trace->Next++;
                (edit->Difference, edit->Matches) = ((uint)kind | (1 << 4), (int)run);
                trace->I = i - (nint)(~kind & 1);
                trace->J = j - (nint)((~kind >> 1) & 1);
                if (ways == 0)
                {
                    edit->Difference = LongerGap(trace->Band, scoring, (int)i, (int)j, score);
                    (trace->I, trace->J) = (i - edit->TargetGap, j - edit->QueryGap);
                }
            }
        }
    }

    /// <summary>The matches that end a path's open part, up to an edge of the matrix or of the band.</summary>
    [MethodImpl(Jit.Inline)]
    private static int WholeRun<TBand>(Trace<TBand>* trace, int match)
        where TBand : unmanaged, IScoreBand
    {
        (int i, int j) = ((int)trace->I, (int)trace->J);
        int run = ExactMatch.Before(trace->Target + i, trace->Query + j, Branchless.Min(i, j));
        while (!TBand.IsStraight && trace->Band.At(i - run, j - run) != trace->Band.At(i, j) - (match * run))
        {
            run--;
        }

        return run;
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static uint LongerGap<TBand>(in TBand band, in Scoring scoring, int i, int j, int score)
        where TBand : unmanaged, IScoreBand
    {
        for (int length = 2; length <= i || length <= j; length++)
        {
            int before = score + scoring.GapCost(length);
            if (length <= j && band.At(i, j - length) == before)
            {
                return Cigar.Pack(Cigar.Insertion, length);
            }

            if (length <= i && band.At(i - length, j) == before)
            {
                return Cigar.Pack(Cigar.Deletion, length);
            }
        }

        throw new InvalidOperationException("No path leads to a cell of the alignment band.");
    }
}
