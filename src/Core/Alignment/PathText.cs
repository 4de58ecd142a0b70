using System.Buffers.Text;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>Writes an alignment as a CIGAR, an MD tag or a cs tag.</summary>
internal static unsafe class PathText
{
    private const byte LowerCase = 0x20;

    /// <summary>Appends the CIGAR with M for matches and mismatches alike, and counts the path on the way.</summary>
    [MethodImpl(Jit.Hot)]
    public static PathTotals WriteCigar(in AlignmentPath path, Scoring scoring, Buffer<uint> cigar)
    {
        uint* next = cigar.Reserve((2 * path.Count) + 1);
        int matches = path.Edits[0].Matches;
        int aligned = matches;
        int gaps = 0;
        int inserted = 0;
        int deleted = 0;
        int gapCosts = 0;
        foreach (Edit edit in path.Edits[1..])
        {
            int isGap = Branchless.Bit(edit.IsGap);
            next[0] = Cigar.Pack(Cigar.Match, aligned);
            next += isGap & Branchless.Bit(aligned > 0);
            next[0] = edit.Difference;
            next += isGap;
            aligned = ((aligned + 1) & (isGap - 1)) + edit.Matches;
            matches += edit.Matches;
            gaps += isGap;
            inserted += edit.QueryGap;
            deleted += edit.TargetGap;
            gapCosts += scoring.GapCost(edit.Length) & -isGap;
        }

        next[0] = Cigar.Pack(Cigar.Match, aligned);
        cigar.Count = (int)(next - cigar.Pointer) + 1;
        int mismatches = path.Count - 1 - gaps;
        int score = (scoring.Match * matches) - (scoring.Mismatch * mismatches) - gapCosts;
        return new PathTotals(matches, mismatches, inserted - mismatches, deleted - mismatches, gaps, score);
    }

    /// <summary>Appends the CIGAR with = and X.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WriteExtendedCigar(in AlignmentPath path, Buffer<uint> cigar)
    {
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (n > 1 && edit.Difference == Edit.Substitution && Cigar.Kind(cigar[cigar.Count - 1]) == Cigar.Mismatch)
            {
                cigar[cigar.Count - 1] += Cigar.Pack(0, 1);
            }
            else if (n > 0)
            {
                cigar.Add(edit.Difference);
            }

            if (edit.Matches > 0)
            {
                cigar.Add(Cigar.Pack(Cigar.Equal, edit.Matches));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void WriteMismatches(in AlignmentPath path, Buffer<byte> text)
    {
        int run = path.Edits[0].Matches;
        int t = run;
        for (int n = 1; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (edit.TargetGap > 0)
            {
                WriteNumber(run, text);
                run = 0;
                if (edit.IsGap)
                {
                    text.Add((byte)'^');
                }

                WriteBases(path.Target.Slice(t, edit.TargetGap), 0, text);
            }

            run += edit.Matches;
            t += edit.TargetGap + edit.Matches;
        }

        WriteNumber(run, text);
    }

    /// <summary>Appends the short form of minimap2's cs tag.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WriteDifferences(in AlignmentPath path, Buffer<byte> text)
    {
        int t = 0;
        int q = 0;
        for (int n = 0; n < path.Count; n++)
        {
            Edit edit = path.Edits[n];
            if (n > 0)
            {
                text.Add((byte)(!edit.IsGap ? '*' : edit.QueryGap > 0 ? '+' : '-'));
                WriteBases(path.Target.Slice(t, edit.TargetGap), LowerCase, text);
                WriteBases(path.Query.Slice(q, edit.QueryGap), LowerCase, text);
                t += edit.TargetGap;
                q += edit.QueryGap;
            }

            if (edit.Matches > 0)
            {
                text.Add((byte)':');
                WriteNumber(edit.Matches, text);
            }

            t += edit.Matches;
            q += edit.Matches;
        }
    }

    private static void WriteNumber(int number, Buffer<byte> text)
    {
        const int MostDigits = 10;
        Utf8Formatter.TryFormat(number, new Span<byte>(text.Reserve(MostDigits), MostDigits), out int written);
        text.Count += written;
    }

    [MethodImpl(Jit.Inline)]
    private static void WriteBases(ReadOnlySpan<byte> bases, byte letterCase, Buffer<byte> text)
    {
        foreach (byte letter in bases)
        {
            text.Add((byte)((letter & ~LowerCase) | letterCase));
        }
    }
}
