using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Writes bits, the lowest first. It takes up to 56 between flushes, and stores eight bytes at a time.</summary>
internal unsafe struct BitWriter(byte* start)
{
    private byte* next = start;
    private ulong pending;
    private int count;

    /// <summary>One past the last byte that holds flushed bits.</summary>
    public readonly byte* End => next + (count > 0 ? 1 : 0);

    [MethodImpl(Jit.Inline)]
    public void Put(int value, int bits)
    {
        pending |= (ulong)(uint)value << count;
        count += bits;
    }

    /// <summary>Puts an entry of a <see cref="HuffmanCode"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Put(uint code) => Put((int)(code >> 8), (byte)code);

    [MethodImpl(Jit.Inline)]
    public void Flush()
    {
        *(ulong*)next = pending;
        next += count >> 3;
        pending >>= count & 56;
        count &= 7;
    }
}
