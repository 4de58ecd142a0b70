using Syncmers.Alignment;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Alignment;

public class PathTotalsTests
{
    [Fact]
    public void The_totals_are_those_of_one_edit_after_another()
    {
        var random = new Random(1);
        for (int count = 1; count < 70; count++)
        {
            Scoring scoring = Oracle.RandomScoring(random);
            var edits = new Buffer<Edit>();
            var expected = new PathTotals(0, 0, 0, 0, 0, 0, 0);
            for (int n = 0; n < count + 4; n++)
            {
                (int kind, int length, int matches) = (random.Next(4), random.Next(1, 90), random.Next(30));
                edits.Add(new Edit(kind switch { 0 => Edit.Substitution, 1 => Edit.Unknown, _ => Cigar.Pack((uint)kind - 1, length) }, matches));
                expected = n >= count ? expected : expected with { Matches = expected.Matches + matches, Score = expected.Score + (scoring.Match * matches) };
                expected = n == 0 || n >= count ? expected : kind switch
                {
                    0 => expected with { Mismatches = expected.Mismatches + 1, Score = expected.Score - scoring.Mismatch },
                    1 => expected with { Mismatches = expected.Mismatches + 1, Unknown = expected.Unknown + 1, Score = expected.Score - 1 },
                    2 => expected with { Inserted = expected.Inserted + length, Gaps = expected.Gaps + 1, Score = expected.Score - scoring.GapCost(length) },
                    _ => expected with { Deleted = expected.Deleted + length, Gaps = expected.Gaps + 1, Score = expected.Score - scoring.GapCost(length) },
                };
            }

            Assert.Equal(expected, PathTotals.Of(edits.Span[..count], scoring));
        }
    }
}
