using System.Runtime.CompilerServices;
using Syncmers.Chaining;
using Syncmers.Hardware;
using Syncmers.Records;
using static Syncmers.Alignment.AlignmentSettings;

namespace Syncmers.Alignment;

/// <summary>Aligns a gap of any size end to end, within a bounded number of cells.</summary>
internal sealed unsafe class WideFiller(Scoring scoring, SweepAligner sweep)
{
    private readonly EndExtender extender = new(sweep, scoring, ProbeDrop * scoring.Match);
    private readonly Buffer<Edit> traced = new();
    private readonly Buffer<byte> shortened = new();
    private readonly EditScript sides = new();

    /// <summary>Appends the gap's path.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fill(Gap gap, byte* bases, EditScript script)
    {
        long cells = (long)Math.Min(gap.TargetLength, gap.QueryLength) * Math.Max(0, gap.BandWidth - (4 * ProbeBand));
        if (cells <= (gap.IsInRepeat ? HopelessCells : CheapCells) && TrySweep(gap, bases, script))
        {
            return;
        }

        // Follow the related bases in from both corners. If much is left on both sequences it is unrelated, and not worth its cells.
        sides.Restart();
        (int Target, int Query) head = extender.ExtendRight(bases + gap.Target, gap.TargetLength, bases + gap.Query, gap.QueryLength, sides, Reach.Related);
        Gap rest = Gap.Between(gap.Target + head.Target, gap.Query + head.Query, gap.TargetLength - head.Target, gap.QueryLength - head.Query);
        sides.Start();
        (int Target, int Query) tail = extender.ExtendLeft(bases + rest.Target + rest.TargetLength, rest.TargetLength, bases + rest.Query + rest.QueryLength, rest.QueryLength, sides, Reach.Related);
        rest = Gap.Between(rest.Target, rest.Query, rest.TargetLength - tail.Target, rest.QueryLength - tail.Query);
        rest.BandWidth += 2 * ProbeBand;
        long left = Math.Min(rest.TargetLength, rest.QueryLength);
        bool isHopeless = left * (Math.Min(rest.BandWidth, 2 * left) + (left / 2)) > HopelessCells;
        if (gap.IsInRepeat && !isHopeless && TrySweep(gap, bases, script))
        {
            return;
        }

        script.Add(sides.Edits.Span[..sides.First], bases + gap.Target, bases + gap.Query);
        if (isHopeless || !TrySweep(rest, bases, script))
        {
            Skip(rest, bases, script);
        }

        script.Add(sides.Current, bases + rest.Target + rest.TargetLength, bases + rest.Query + rest.QueryLength);
    }

    /// <summary>Appends the best path in the gap's band, if that takes few enough cells.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TrySweep(Gap gap, byte* bases, EditScript script)
    {
        int n = gap.TargetLength;
        int m = gap.QueryLength;
        int kept = Window.TargetReach(Math.Min(n, m)) + 200;
        int cut = Math.Max(n, m) - (2 * kept);
        if (n == 0 || m == 0)
        {
            Skip(gap, bases, script);
            return true;
        }

        if (cut > kept && (long)n * m > SweepAligner.MaxCells / 16)
        {
            return TryWithoutMiddle(gap, bases, kept, cut, script);
        }

        if (!sweep.CanFill(gap))
        {
            return false;
        }

        traced.Clear();
        sweep.Fill(ref gap, bases, traced);
        script.Add(gap, traced.Pointer, bases);
        return true;
    }

    /// <summary>The middle of the long side of a lopsided gap is deleted or inserted on any good path, so it needs no cells.</summary>
    private bool TryWithoutMiddle(in Gap gap, byte* bases, int kept, int cut, EditScript script)
    {
        bool isDeletion = gap.TargetLength > gap.QueryLength;
        int shorter = Math.Min(gap.TargetLength, gap.QueryLength);
        byte* longSide = bases + (isDeletion ? gap.Target : gap.Query);
        shortened.Clear();
        shortened.Add(new ReadOnlySpan<byte>(longSide, kept));
        shortened.Add(new ReadOnlySpan<byte>(longSide + kept + cut, kept));
        shortened.Add(new ReadOnlySpan<byte>(bases + (isDeletion ? gap.Query : gap.Target), shorter));
        Gap small = (isDeletion ? Gap.Between(0, 2 * kept, 2 * kept, shorter) : Gap.Between(2 * kept, 0, shorter, 2 * kept)) with { BandWidth = gap.BandWidth - cut };
        if (!sweep.CanFill(small))
        {
            return false;
        }

        traced.Clear();
        sweep.Fill(ref small, shortened.Pointer, traced);
        traced.Add(new Edit(Edit.None, small.LeadingMatches));
        byte* target = bases + gap.Target;
        byte* query = bases + gap.Query;
        uint middle = Cigar.Pack(isDeletion ? Cigar.Deletion : Cigar.Insertion, cut);
        int toMiddle = kept;
        for (int at = traced.Count - 1; at >= 0; at--)
        {
            Edit edit = traced[at];
            toMiddle -= isDeletion ? edit.TargetGap : edit.QueryGap;
            if (toMiddle < 0 && middle != 0)
            {
                (edit.Difference, middle) = (edit.Difference + Cigar.Pack(0, cut), 0);
            }

            if (toMiddle <= edit.Matches && middle != 0)
            {
                Put(edit with { Matches = toMiddle });
                (edit, middle) = (new Edit(middle, edit.Matches - toMiddle), 0);
            }

            Put(edit);
            toMiddle -= edit.Matches;
        }

        return true;

        void Put(Edit edit)
        {
            if (edit.Difference == Edit.None)
            {
                script.AddMatches(edit.Matches);
            }
            else
            {
                script.Add(edit, target, query);
            }

            target += edit.TargetGap + edit.Matches;
            query += edit.QueryGap + edit.Matches;
        }
    }

    /// <summary>Crosses bases that do not align: column by column if enough of them are N for that to be cheaper, else by two gaps.</summary>
    [MethodImpl(Jit.Hot)]
    private void Skip(in Gap gap, byte* bases, EditScript script)
    {
        byte* target = bases + gap.Target;
        byte* query = bases + gap.Query;
        int columns = Math.Min(gap.TargetLength, gap.QueryLength);
        long cost = 0;
        for (int x = 0; x < columns; x++)
        {
            cost += target[x] == Scoring.UnknownTarget || query[x] == Scoring.UnknownQuery
                ? scoring.UnknownCost
                : scoring.Mismatch;
        }

        columns = cost < 2L * scoring.GapCost(columns) ? columns : 0;
        for (int x = 0; x < columns; x++)
        {
            if (target[x] == query[x])
            {
                script.AddMatches(1);
            }
            else
            {
                script.Edits.Add(new Edit(Edit.Substitution, 0));
            }
        }

        script.AddUnaligned(gap.TargetLength - columns, gap.QueryLength - columns, target + columns, query + columns);
    }
}
