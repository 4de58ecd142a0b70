namespace Syncmers.Evaluation;

/// <summary>Exact counts of non-negative integers, in pages that exist only where values fall.</summary>
internal sealed class Histogram
{
    private const int PageSize = 256;

    private long[]?[] pages = [];

    /// <summary>How many values were added.</summary>
    public long Count { get; private set; }

    /// <summary>The sum of the values.</summary>
    public long Sum { get; private set; }

    public long this[int value] => value / PageSize < pages.Length ? pages[value / PageSize]?[value % PageSize] ?? 0 : 0;

    public void Add(int value, long times = 1)
    {
        int page = value / PageSize;
        if (page >= pages.Length)
        {
            Array.Resize(ref pages, Math.Max(page + 1, 2 * pages.Length));
        }

        (pages[page] ??= new long[PageSize])[value % PageSize] += times;
        Count += times;
        Sum += value * times;
    }

    public void Merge(Histogram other)
    {
        for (int value = other.Next(0); value >= 0; value = other.Next(value + 1L))
        {
            Add(value, other[value]);
        }
    }

    /// <summary>The smallest value present that is at least <paramref name="from"/>, or -1.</summary>
    public int Next(long from)
    {
        for (long value = from; value / PageSize < pages.Length; value++)
        {
            if (pages[value / PageSize] is not { } page)
            {
                value |= PageSize - 1;
            }
            else if (page[value % PageSize] != 0)
            {
                return (int)value;
            }
        }

        return -1;
    }

    /// <summary>The values present and how often each was added, in ascending order.</summary>
    public IEnumerable<(int Value, long Count)> Entries()
    {
        for (int value = Next(0); value >= 0; value = Next(value + 1L))
        {
            yield return (value, this[value]);
        }
    }

    public long CountFrom(int least)
    {
        long count = 0;
        for (int value = Next(least); value >= 0; value = Next(value + 1L))
        {
            count += this[value];
        }

        return count;
    }

    /// <summary>The lower median, or 0 if there are no values.</summary>
    public int Median() => FirstBeyond((Count - 1) / 2, weighByValue: false);

    /// <summary>The largest value such that it and those above it hold half of the sum, or 0.</summary>
    public int N50() => FirstBeyond(Sum / 2, weighByValue: true);

    private int FirstBeyond(long weight, bool weighByValue)
    {
        for (int value = Next(0); value >= 0; value = Next(value + 1L))
        {
            weight -= this[value] * (weighByValue ? value : 1);
            if (weight < 0)
            {
                return value;
            }
        }

        return 0;
    }
}
