using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>The byte moves that selection needs and that each instruction set spells differently. Stores may overhang by a vector.</summary>
internal static unsafe class ByteShuffles
{
    /// <summary>As an index of <see cref="Look"/>, gives a zero byte.</summary>
    public const byte Zero = 0x80;

    // Entry m holds the indices of the set bits of m, a byte each.
    private static readonly Buffer<ulong> SetBitTable = BuildSetBitTable();

    /// <summary>For <see cref="StoreSetBits"/> and <see cref="Compress"/>; fetch it once, outside the loop.</summary>
    public static ulong* SetBits => SetBitTable.Pointer;

    /// <summary>Fills a vector with copies of 16 bytes.</summary>
    [MethodImpl(Jit.Inline)]
    public static TVector Broadcast<TVector>(byte* source)
        where TVector : unmanaged
    {
        if (sizeof(TVector) == 64)
        {
            return Unsafe.BitCast<Vector512<uint>, TVector>(
                Avx512F.IsSupported ? Avx512F.BroadcastVector128ToVector512((uint*)source) : Vector512.Create(Vector128.Load((uint*)source)));
        }

        return sizeof(TVector) == 32
            ? Unsafe.BitCast<Vector256<byte>, TVector>(Avx2.IsSupported ? Avx2.BroadcastVector128ToVector256(source) : Vector256.Create(Vector128.Load(source)))
            : Unsafe.BitCast<Vector128<byte>, TVector>(Vector128.Load(source));
    }

    /// <summary>Replaces each index, from 0 to 15, with that byte of a table from <see cref="Broadcast"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static TVector Look<TVector>(TVector table, TVector indices)
        where TVector : unmanaged
    {
        if (sizeof(TVector) == 64)
        {
            Vector512<byte> from = Unsafe.BitCast<TVector, Vector512<byte>>(table), at = Unsafe.BitCast<TVector, Vector512<byte>>(indices);
            return Unsafe.BitCast<Vector512<byte>, TVector>(Avx512BW.IsSupported ? Avx512BW.Shuffle(from, at) : Vector512.Shuffle(from, at));
        }
        else if (sizeof(TVector) == 32)
        {
            Vector256<byte> from = Unsafe.BitCast<TVector, Vector256<byte>>(table), at = Unsafe.BitCast<TVector, Vector256<byte>>(indices);
            return Unsafe.BitCast<Vector256<byte>, TVector>(Avx2.IsSupported ? Avx2.Shuffle(from, at) : Vector256.Shuffle(from, at));
        }
        else
        {
            Vector128<byte> from = Unsafe.BitCast<TVector, Vector128<byte>>(table), at = Unsafe.BitCast<TVector, Vector128<byte>>(indices);
            return Unsafe.BitCast<Vector128<byte>, TVector>(Ssse3.IsSupported ? Ssse3.Shuffle(from, at) : Vector128.Shuffle(from, at));
        }
    }

    /// <summary>Stores the highest byte of each 32-bit lane.</summary>
    [MethodImpl(Jit.Inline)]
    public static void StoreTopBytes<TVector>(TVector lanes, byte* destination)
        where TVector : unmanaged
    {
        if (sizeof(TVector) == 64)
        {
            Vector512<uint> wide = Unsafe.BitCast<TVector, Vector512<uint>>(lanes);
            if (Avx512F.IsSupported)
            {
                Avx512F.ConvertToVector128Byte(wide >> 24).Store(destination);
            }
            else
            {
                StoreTopBytes(wide.GetLower(), destination);
                StoreTopBytes(wide.GetUpper(), destination + 8);
            }
        }
        else if (sizeof(TVector) == 32)
        {
            Vector256<byte> wide = Unsafe.BitCast<TVector, Vector256<byte>>(lanes);
            ((uint*)destination)[0] = TopBytes(wide.GetLower());
            ((uint*)destination)[1] = TopBytes(wide.GetUpper());
        }
        else
        {
            *(uint*)destination = TopBytes(Unsafe.BitCast<TVector, Vector128<byte>>(lanes));
        }
    }

    /// <summary>Lists <paramref name="origin"/> plus the index of each set bit, with no branch on single bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static void StoreSetBits<TVector>(ulong bits, int origin, int* destination, ulong* setBits)
        where TVector : unmanaged
    {
        if (sizeof(TVector) == 64 && Avx512Vbmi2.IsSupported)
        {
            Vector512<byte> indices = Avx512Vbmi2.Compress(Vector512<byte>.Zero, Spread(bits), Vector512<byte>.Indices);
            Vector512<int> first = Vector512.Create(origin);
            (Avx512F.ConvertToVector512Int32(indices.GetLower().GetLower()) + first).Store(destination);
            (Avx512F.ConvertToVector512Int32(indices.GetLower().GetUpper()) + first).Store(destination + 16);
            if (BitOperations.PopCount(bits) > 32)
            {
                (Avx512F.ConvertToVector512Int32(indices.GetUpper().GetLower()) + first).Store(destination + 32);
                (Avx512F.ConvertToVector512Int32(indices.GetUpper().GetUpper()) + first).Store(destination + 48);
            }

            return;
        }

        for (int stop = origin + 64; origin != stop; origin += 8, bits >>= 8)
        {
            ulong* indices = setBits + (byte)bits;
            if (sizeof(TVector) >= 32 && Avx2.IsSupported)
            {
                (Avx2.ConvertToVector256Int32((byte*)indices) + Vector256.Create(origin)).Store(destination);
            }
            else
            {
                Vector128<short> shorts = Vector128.WidenLower(Vector128.CreateScalarUnsafe(*indices).AsSByte());
                (Vector128.WidenLower(shorts) + Vector128.Create(origin)).Store(destination);
                (Vector128.WidenUpper(shorts) + Vector128.Create(origin)).Store(destination + 4);
            }

            destination += BitOperations.PopCount((byte)bits);
        }
    }

    /// <summary>Of 64 bytes, copies those whose bit is set.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Compress<TVector>(ulong bits, byte* source, byte* destination, ulong* setBits)
        where TVector : unmanaged
    {
        if (sizeof(TVector) == 64 && Avx512Vbmi2.IsSupported)
        {
            Avx512Vbmi2.Compress(Vector512<byte>.Zero, Spread(bits), Vector512.Load(source)).Store(destination);
            return;
        }

        for (byte* stop = source + 64; source != stop; source += 8, bits >>= 8)
        {
            Vector128<ulong> eight = Vector128.CreateScalarUnsafe(*(ulong*)source);
            *(ulong*)destination = Look(eight, Vector128.CreateScalarUnsafe(setBits[(byte)bits])).ToScalar();
            destination += BitOperations.PopCount((byte)bits);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static uint TopBytes(Vector128<byte> lanes) => Look(lanes.AsUInt32(), Vector128.Create(0x0F0B0703u)).ToScalar();

    /// <summary>A byte of ones for each set bit. .NET has no way to load a mask register from an integer.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector512<byte> Spread(ulong bits)
    {
        const ulong Next = 0x0101010101010101;
        Vector512<byte> owners = Vector512.Create(0, Next, 2 * Next, 3 * Next, 4 * Next, 5 * Next, 6 * Next, 7 * Next).AsByte();
        Vector512<byte> ownBit = Vector512.Create(0x8040201008040201).AsByte();
        return Vector512.Equals(Avx512BW.Shuffle(Vector512.Create(bits).AsByte(), owners) & ownBit, ownBit);
    }

    private static Buffer<ulong> BuildSetBitTable()
    {
        var table = new Buffer<ulong>(256) { Count = 256 };
        table[0] = 0;
        for (int bits = 1; bits < 256; bits++)
        {
            table[bits] = (table[bits & (bits - 1)] << 8) | (uint)BitOperations.TrailingZeroCount(bits);
        }

        return table;
    }
}
