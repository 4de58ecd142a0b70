using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>A long array of zeros that takes memory only where it is written, and gives back what has been read for the last time.</summary>
internal sealed class PagedArray(int length)
{
    private const int PageBits = 10;
    private const int PageSize = 1 << PageBits;

    private readonly long[]?[] pages = new long[]?[(length >> PageBits) + 1];
    private int released;

    public long this[int index] => pages[index >> PageBits]?[index & (PageSize - 1)] ?? 0;

    [MethodImpl(Jit.Inline)]
    public ref long At(int index) => ref (pages[index >> PageBits] ?? NewPage(index >> PageBits))[index & (PageSize - 1)];

    public void ReleaseBefore(int index)
    {
        while (released < index >> PageBits)
        {
            pages[released++] = null;
        }
    }

    private long[] NewPage(int page) => pages[page] = new long[Math.Min(PageSize, length - (page << PageBits))];
}
