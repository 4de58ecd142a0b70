using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// Four bases a byte, the first in the lowest bits. A base's code is bits 1 and 2 of its letter: A 0, C 1, T 2, G 3.
/// Both kernels run near memory speed at 128 bits, so they have no wider form.
/// </summary>
internal static unsafe class BasePacking
{
    /// <summary>The bases that <see cref="Pack"/> takes at a time.</summary>
    public const int Group = 64;

    /// <summary>Packs whole groups, and tells whether every letter was A, C, G or T.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool Pack(byte* letters, int count, byte* packed)
    {
        Vector128<byte> wrong = Vector128<byte>.Zero;
        for (int i = 0; i < count; i += Group)
        {
            Vector128<ushort> low = Vector128.Narrow(PackLanes(letters + i, ref wrong), PackLanes(letters + i + 16, ref wrong));
            Vector128<ushort> high = Vector128.Narrow(PackLanes(letters + i + 32, ref wrong), PackLanes(letters + i + 48, ref wrong));
            Vector128.Narrow(low, high).Store(packed + (i >> 2));
        }

        return wrong == Vector128<byte>.Zero;
    }

    /// <summary>Writes exactly <paramref name="count"/> letters, and reads up to 8 bytes past the last base.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Unpack(byte* packed, long position, byte* letters, int count)
    {
        if (count < 16)
        {
            for (int i = 0; i < count; i++, position++)
            {
                letters[i] = "ACTG"u8[(packed[position >> 2] >> (2 * (int)(position & 3))) & 3];
            }

            return;
        }

        byte* source = packed + (position >> 2);
        int shift = 2 * (int)(position & 3);
        byte* last = letters + count - 16;
        for (; letters < last; letters += 16, source += 4)
        {
            UnpackSixteen(source, shift).Store(letters);
        }

        position += count - 16;
        UnpackSixteen(packed + (position >> 2), 2 * (int)(position & 3)).Store(last);
    }

    // The product gathers a lane's four codes in its top byte; no two partial products overlap, so nothing carries.
    [MethodImpl(Jit.Inline)]
    private static Vector128<uint> PackLanes(byte* letters, ref Vector128<byte> wrong)
    {
        Vector128<byte> text = Vector128.Load(letters);
        Vector128<uint> codes = (text.AsUInt32() >>> 1) & Vector128.Create(0x03030303u);
        wrong |= text ^ Vector128.ShuffleNative(Vector128.Create(0x47544341u).AsByte(), codes.AsByte());
        return (codes * 0x01041040u) >>> 24;
    }

    // Each lane keeps its own two bits of its byte. Folded into a nibble they are the code or four times the code,
    // and the table has the letter in both places.
    [MethodImpl(Jit.Inline)]
    private static Vector128<byte> UnpackSixteen(byte* source, int shift)
    {
        Vector128<byte> bits = Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<ulong>(source) >> shift).AsByte();
        Vector128<uint> own = Vector128.Shuffle(bits, Vector128.Create((byte)0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3)).AsUInt32()
            & Vector128.Create(0xC0300C03u);
        Vector128<uint> nibbles = (own | (own >>> 4)) & Vector128.Create(0x0F0F0F0Fu);
        return Vector128.ShuffleNative(Vector128.Create(0x47544341u, 'C', 'T', 'G').AsByte(), nibbles.AsByte());
    }
}
