using System.Text.RegularExpressions;
using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Alignment;

/// <summary>Alignment written out plainly, for the kernels to be compared with.</summary>
internal static class Oracle
{
    private const int Impossible = int.MinValue / 2;

    public static readonly Scoring[] Scorings = [new(2, 4, 4, 2, 24, 1), new(1, 4, 6, 2, 26, 1), new(1, 19, 39, 3, 81, 1), new(1, 9, 16, 2, 41, 1)];

    /// <summary>Any scores that a user may give, the limits often among them.</summary>
    public static Scoring RandomScoring(Random random)
    {
        int Draw(int least, int most) => random.Next(5) switch { 0 => least, 1 => most, 2 => random.Next(least, most + 1), _ => random.Next(least, Math.Min(most, least + 8) + 1) };
        int open = Draw(1, 500), extend = Draw(1, 10);
        return new Scoring(Draw(1, 16), Draw(1, 100), open, extend, Draw(open, 500), Draw(1, extend)).Checked();
    }

    public static int Score(string target, string query, Scoring s) => Scores(target, query, s)[target.Length, query.Length];

    /// <summary>N matches nothing. The kernels are given the reference's as n.</summary>
    public static int Column(char target, char query, Scoring s) => target is 'N' or 'n' || query == 'N' ? -1 : target == query ? s.Match : -s.Mismatch;

    /// <summary>The best score of every pair of prefixes, over paths that keep j - i within the limits.</summary>
    public static int[,] Scores(string target, string query, Scoring s, int lowest = int.MinValue, int highest = int.MaxValue)
    {
        int n = target.Length, m = query.Length;
        int[,] h = new int[n + 1, m + 1];
        int[] e = Enumerable.Repeat(Impossible, m + 1).ToArray(), longE = (int[])e.Clone();
        for (int i = 0; i <= n; i++)
        {
            int f = Impossible, longF = Impossible;
            for (int j = 0; j <= m; j++)
            {
                if (j - i < lowest || j - i > highest)
                {
                    h[i, j] = e[j] = longE[j] = f = longF = Impossible;
                    continue;
                }

                int diagonal = i > 0 && j > 0 ? h[i - 1, j - 1] + Column(target[i - 1], query[j - 1], s) : i + j == 0 ? 0 : Impossible;
                int best = h[i, j] = Math.Max(Math.Max(diagonal, Math.Max(e[j], longE[j])), Math.Max(f, longF));
                e[j] = Math.Max(e[j], best - s.GapOpen) - s.GapExtend;
                f = Math.Max(f, best - s.GapOpen) - s.GapExtend;
                longE[j] = Math.Max(longE[j], best - s.LongGapOpen) - s.LongGapExtend;
                longF = Math.Max(longF, best - s.LongGapOpen) - s.LongGapExtend;
            }
        }

        return h;
    }

    /// <summary>Scores a CIGAR, checking that it consumes both sequences and that its = and X tell the truth.</summary>
    public static (int Score, int Edits) Rescore(string cigar, string target, string query, Scoring s, bool leftAligned = true)
    {
        int t = 0, q = 0, score = 0, edits = 0;
        char previous = ' ';
        Assert.False(leftAligned && Regex.IsMatch(cigar, @"I\d+D\d+I|D\d+I\d+D"), $"gaps of one kind stand side by side in {cigar}");
        foreach (Match operation in Regex.Matches(cigar, @"(\d+)(\D)"))
        {
            int length = int.Parse(operation.Groups[1].Value, null);
            char kind = operation.Groups[2].Value[0];
            Assert.True(length > 0, $"empty operation in {cigar}");
            if (kind is 'I' or 'D')
            {
                Assert.NotEqual(previous, kind);
                (string gapped, int at) = kind == 'I' ? (query, q) : (target, t);
                bool couldSlide = previous is 'M' or '=' or 'X' && t > 1 && q > 1 && gapped[at - 1] == gapped[at + length - 1] && gapped[at - 1] != 'N';
                Assert.False(leftAligned && couldSlide, $"{length}{kind} at {t} is not left-aligned in {cigar}");
                score -= Math.Min(s.GapOpen + (s.GapExtend * length), s.LongGapOpen + (s.LongGapExtend * length));
                edits += length;
                (t, q) = kind == 'I' ? (t, q + length) : (t + length, q);
            }
            else
            {
                for (int end = t + length; t < end; t++, q++)
                {
                    bool same = target[t] == query[q] && target[t] != 'N';
                    Assert.True(kind == 'M' || same == (kind == '='), $"wrong {kind} at {t} in {cigar}");
                    score += Column(target[t], query[q], s);
                    edits += same ? 0 : 1;
                }
            }

            previous = kind;
        }

        Assert.Equal((target.Length, query.Length), (t, q));
        return (score, edits);
    }

    public static string CigarOf(in Gap gap, Buffer<Edit> edits)
    {
        static string Matches(int count) => count > 0 ? $"{count}=" : "";
        return Matches(gap.LeadingMatches) + string.Concat(edits.Span.Slice(gap.FirstEdit, gap.EditCount).ToArray().Reverse()
            .Select(edit => $"{edit.Length}{(char)Cigar.Letters[(int)Cigar.Kind(edit.Difference)]}{Matches(edit.Matches)}"));
    }
}
