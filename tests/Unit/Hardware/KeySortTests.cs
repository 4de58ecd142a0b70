using Syncmers.Hardware;

namespace Syncmers.Tests.Hardware;

public class KeySortTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(long.MaxValue)]
    public void Keys_come_out_in_order_however_many_are_equal(long range)
    {
        var random = new Random(1);
        for (int count = 0; count < 600; count += 1 + (count / 10))
        {
            long[] keys = [.. Enumerable.Range(0, count).Select(_ => random.NextInt64(-range, range))];
            long[] expected = [.. keys.Order()];
            KeySort.Sort(keys);
            Assert.Equal(expected, keys);
        }
    }
}
