using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Alignment;

/// <summary>What an alignment holds, in bases, with its number of gaps and its score.</summary>
/// <param name="Unknown">The mismatches that hold an N.</param>
internal readonly record struct PathTotals(int Matches, int Mismatches, int Inserted, int Deleted, int Gaps, int Unknown, int Score)
{
    public int EditDistance => Mismatches + Inserted + Deleted;

    public int Columns => Matches + EditDistance;

    public int QueryLength => Matches + Mismatches + Inserted;

    public int TargetLength => Matches + Mismatches + Deleted;

    /// <summary>Differences per column, with each gap counted as one column.</summary>
    public float Divergence => (float)(Mismatches + Gaps) / (Matches + Mismatches + Gaps);

    /// <summary>Counts the edits, without the first one's difference. Four edits make a vector: differences in the even lanes, matches in the odd ones.</summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe PathTotals Of(ReadOnlySpan<Edit> edits, in Scoring scoring)
    {
        Vector256<int> even = Vector256.Create(-1, 0, -1, 0, -1, 0, -1, 0);
        Vector256<int> matches = default, inserted = default, deleted = default, gaps = default, unknown = default, gapCosts = default;
        fixed (Edit* first = edits)
        {
            for (int n = 1; n < edits.Length; n += 4)
            {
                Vector256<int> four = Vector256.Load((int*)(first + n)) & Vector256.LessThan(Vector256<int>.Indices, Vector256.Create(2 * (edits.Length - n)));
                Vector256<int> kind = four & even & Vector256.Create(15);
                Vector256<int> length = four >>> 4;
                Vector256<int> isInsertion = Vector256.Equals(kind, Vector256.Create((int)Cigar.Insertion));
                Vector256<int> isDeletion = Vector256.Equals(kind, Vector256.Create((int)Cigar.Deletion));
                matches += four & ~even;
                inserted += length & isInsertion;
                deleted += length & isDeletion;
                gaps -= isInsertion | isDeletion;
                unknown -= Vector256.Equals(kind, Vector256.Create((int)Cigar.Kind(Edit.Unknown)));
                gapCosts += (isInsertion | isDeletion)
                    & Vector256.Min((length * scoring.GapExtend) + Vector256.Create(scoring.GapOpen), (length * scoring.LongGapExtend) + Vector256.Create(scoring.LongGapOpen));
            }
        }

        var totals = new PathTotals(edits[0].Matches + Vector256.Sum(matches), edits.Length - 1 - Vector256.Sum(gaps), Vector256.Sum(inserted), Vector256.Sum(deleted), Vector256.Sum(gaps), Vector256.Sum(unknown), 0);
        long mismatchCosts = (long)scoring.Mismatch * (totals.Mismatches - totals.Unknown);
        long costs = mismatchCosts + (scoring.UnknownCost * totals.Unknown) + Vector256.Sum(gapCosts);
        long score = ((long)scoring.Match * totals.Matches) - costs;
        return totals with { Score = (int)Math.Clamp(score, int.MinValue, int.MaxValue) };
    }
}
