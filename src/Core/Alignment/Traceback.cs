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
    void Around(int i, int j, out int score, out int diagonal, out int up, out int left);
}

/// <summary>A path on its way back from the far corner of a gap.</summary>
internal unsafe struct Trace<TBand>
    where TBand : unmanaged, IScoreBand
{
    public TBand Band;
    public byte* Target;
    public byte* Query;
    public int I;
    public int J;
    public Edit* Next;
    private Edit* first;

    /// <param name="scratch">Room for an edit for each base of both sequences, and one more.</param>
    [MethodImpl(Jit.Inline)]
    public void Start(in TBand band, in Gap gap, byte* bases, Edit* scratch)
    {
        Band = band;
        Target = bases + gap.Target;
        Query = bases + gap.Query;
        I = gap.TargetLength;
        J = gap.QueryLength;
        Next = first = scratch;
    }

    /// <summary>After <see cref="Traceback.Run"/>, appends the edits, last first, and notes them in the gap.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Finish(ref Gap gap, Buffer<Edit> edits)
    {
        // The last step holds the matches that reach an edge of the matrix, and stands for the gap along that edge.
        int hasGap = Branchless.Bit(I + J > 0);
        gap.LeadingMatches = Next[-1].Matches & (hasGap - 1);
        Next[-1].Difference = Cigar.Pack(Cigar.Insertion + (uint)Branchless.Bit(I > 0), I + J);
        gap.FirstEdit = edits.Count;
        gap.EditCount = (int)(Next - first) - 1 + hasGap;
        Edit.Copy(first, edits.Reserve(gap.EditCount), gap.EditCount);
        edits.Count += gap.EditCount;
    }
}

/// <summary>
/// Recovers an optimal path from scores alone, which spares the kernels all work on trace flags. Where the last
/// bases of two prefixes agree, matching them is optimal, so runs of matches are skipped by comparing bases and
/// scores are read only at differences. Preferring the diagonal on the way back leaves every gap left-aligned.
/// </summary>
internal static unsafe class Traceback
{
    /// <summary>
    /// Traces several paths back to (0, 0). They take a step each in turn: one step must wait for its loads, and
    /// the processor fills that time with the steps of the others.
    /// </summary>
    /// <param name="scoring">The costs in the bands' own units.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run<TBand>(Trace<TBand>* traces, int count, in Scoring scoring)
        where TBand : unmanaged, IScoreBand
    {
        int match = scoring.Match;
        int mismatch = scoring.Mismatch;
        int oneGap = scoring.GapCost(1);
        Trace<TBand>** active = stackalloc Trace<TBand>*[count];
        for (int n = 0; n < count; n++)
        {
            active[n] = traces + n;
        }

        for (Trace<TBand>** end = active + count, kept; end > active; end = kept)
        {
            kept = active;
            for (Trace<TBand>** turn = active; turn < end; turn++)
            {
                Trace<TBand>* trace = *turn;
                int i = trace->I;
                int j = trace->J;
                int run = ExactMatch.Before(trace->Target + i, trace->Query + j, Branchless.Min(i, j));
                while (!TBand.IsStraight && trace->Band.At(i - run, j - run) != trace->Band.At(i, j) - (match * run))
                {
                    run--;
                }

                i -= run;
                j -= run;

                // At an edge of the matrix the rest is one gap, which Finish fills in.
                int goesOn = Branchless.Bit(i > 0) & Branchless.Bit(j > 0);
                trace->Band.Around(i, j, out int score, out int diagonal, out int up, out int left);
                bool isUnknown = TBand.KnowsUnknown && (trace->Target[i - 1] == Scoring.UnknownTarget || trace->Query[j - 1] == Scoring.UnknownQuery);
                int substituted = Branchless.Bit(diagonal - (isUnknown ? Scoring.UnknownCost : mismatch) == score) & goesOn;
                int deleted = Branchless.Bit(up - oneGap == score) & goesOn & ~substituted;
                int inserted = Branchless.Bit(left - oneGap == score) & goesOn & ~(substituted | deleted);
                var edit = new Edit((uint)((1 << 4) | (substituted << 3) | (deleted << 1) | inserted), run);
                trace->I = i - (substituted | deleted);
                trace->J = j - (substituted | inserted);
                if ((substituted | deleted | inserted) != goesOn)
                {
                    edit.Difference = LongerGap(trace->Band, scoring, i, j, score);
                    trace->I = i - edit.TargetGap;
                    trace->J = j - edit.QueryGap;
                }

                *trace->Next++ = edit;
                *kept = trace;
                kept += goesOn;
            }
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static uint LongerGap<TBand>(TBand band, in Scoring scoring, int i, int j, int score)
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
