using System.Runtime.CompilerServices;

namespace Syncmers.Hardware;

/// <summary>Sorts keys without a branch on their order, which the processor could not predict. It is meant for hundreds of keys, not millions.</summary>
internal static unsafe class KeySort
{
    private const int Few = 12;

    /// <summary>The keys should be distinct: equal ones are sorted too, but slowly.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Sort(Span<long> keys)
    {
        if (keys.Length > 1)
        {
            fixed (long* first = keys)
            {
                Sort(first, keys.Length, 64);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Sort(long* keys, nint count, int depth)
    {
        for (; count > Few; depth--)
        {
            if (depth == 0)
            {
                new Span<long>(keys, (int)count).Sort();
                return;
            }

            (long a, long b, long c) = (keys[count / 4], keys[count / 2], keys[3 * count / 4]);
            long pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            nint lower = 0;
            for (nint n = 0; n < count; n++)
            {
                long key = keys[n];
                keys[n] = keys[lower];
                keys[lower] = key;
                lower += Branchless.Bit(key < pivot);
            }

            Sort(keys, lower, depth - 1);
            keys += lower;
            count -= lower;
        }

        for (nint n = 1; n < count; n++)
        {
            long key = keys[n];
            nint at = n;
            for (; at > 0 && keys[at - 1] > key; at--)
            {
                keys[at] = keys[at - 1];
            }

            keys[at] = key;
        }
    }
}
