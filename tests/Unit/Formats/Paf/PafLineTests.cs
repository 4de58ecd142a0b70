using System.Globalization;
using System.Text;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class PafLineTests
{
    private readonly Buffer<byte> text = new();

    [Fact]
    public void Numbers_are_written_as_the_general_formatter_writes_them()
    {
        IEnumerable<long> everyHalf = Enumerable.Range(0, 10_001).SelectMany(half => new[] { half, half * 10_000L, half * 10_001L, (half * 10_000L) - 1 });
        foreach (long number in everyHalf.Concat([long.MinValue, int.MaxValue, long.MaxValue]))
        {
            text.Clear();
            text.PutDecimal(number);
            Assert.Equal(number.ToString(CultureInfo.InvariantCulture), Encoding.ASCII.GetString(text.Span));
        }
    }

    [Fact]
    public void A_divergence_has_four_decimals()
    {
        var alignment = new ReadAlignment(TestData.Record("r", "A"), new AlignmentHeader([new Contig("c", 1)], [])) { TargetId = 0, Kind = AlignmentKind.Secondary };
        var scratch = new Buffer<byte>();
        for (int parts = 0; parts <= 10_000; parts++)
        {
            text.Clear();
            alignment.Divergence = parts / 10_000f;
            PafLine.Append(alignment, includeUnmapped: false, scratch, text);
            Assert.EndsWith(string.Create(CultureInfo.InvariantCulture, $"\tdv:f:{parts / 10_000m:0.0000}\n"), Encoding.ASCII.GetString(text.Span), StringComparison.Ordinal);
        }
    }
}
