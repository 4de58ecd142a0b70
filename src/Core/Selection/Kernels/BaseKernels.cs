using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>The steps of selection that are the same for every scheme, at one vector width.</summary>
internal abstract unsafe class BaseKernels
{
    public static BaseKernels For(VectorWidth width) => width switch
    {
        VectorWidth.Bits512 => new BaseKernels<Simd512<byte>, Vector512<byte>, Simd512<uint>, Vector512<uint>>(),
        VectorWidth.Bits256 => new BaseKernels<Simd256<byte>, Vector256<byte>, Simd256<uint>, Vector256<uint>>(),
        _ => new BaseKernels<Simd128<byte>, Vector128<byte>, Simd128<uint>, Vector128<uint>>(),
    };

    [MethodImpl(Jit.Inline)]
    public static bool IsClean(byte letter) => (uint)(letter - 'A') < 32 & ((0x80045 >> (letter - 'A')) & 1) != 0;

    /// <summary>How many of the leading letters are A, C, G or T.</summary>
    public abstract int CleanLength(byte* bases, int length);

    /// <summary>
    /// Lists the letter and the start of each run that begins from <paramref name="next"/> on, which must not be the
    /// first base. It stops at <paramref name="end"/>, or less than 64 runs after it has <paramref name="wanted"/>.
    /// </summary>
    /// <returns>The number of runs listed.</returns>
    public abstract int ListRuns(byte* bases, ref int next, int end, int wanted, byte* letters, int* starts);

    /// <summary>Packs four bases a byte: the first one highest in <paramref name="forward"/>, and lowest and complemented in <paramref name="reverse"/>.</summary>
    public abstract void Pack(byte* letters, int count, byte* forward, byte* reverse);

    /// <summary>Lists the set bits from <paramref name="from"/> up to <paramref name="to"/>, and may clear the others.</summary>
    /// <returns>How many there are.</returns>
    public abstract int ListMarks(ulong* marks, int from, int to, int* positions);
}

internal sealed unsafe class BaseKernels<TBytes, TByteVector, TQuads, TQuadVector> : BaseKernels
    where TBytes : struct, ISimd<TByteVector, byte>
    where TByteVector : unmanaged
    where TQuads : struct, ISimd<TQuadVector, uint>
    where TQuadVector : unmanaged
{
    [MethodImpl(Jit.Hot)]
    public override int CleanLength(byte* bases, int length)
    {
        // The four letters differ in their low four bits, and no other entry has the low bits of its index.
        Vector128<byte> table = Vector128.Create(1, (byte)'A', 0, (byte)'C', (byte)'T', 0, 0, (byte)'G', 0, 0, 0, 0, 0, 0, 0, 0);
        TByteVector letters = ByteShuffles.Broadcast<TByteVector>((byte*)&table), lowBits = TBytes.Create(15);
        ulong all = ulong.MaxValue >> (64 - TBytes.Lanes);
        int i = 0;
        while (length >= TBytes.Lanes && i < length)
        {
            i = Math.Min(i, length - TBytes.Lanes);
            TByteVector text = TBytes.Load(bases + i);
            ulong clean = TBytes.EqualBits(text, ByteShuffles.Look(letters, TBytes.And(text, lowBits)));
            if (clean != all)
            {
                return i + BitOperations.TrailingZeroCount(~clean);
            }

            i += TBytes.Lanes;
        }

        while (i < length && IsClean(bases[i]))
        {
            i++;
        }

        return i;
    }

    [MethodImpl(Jit.Hot)]
    public override int ListRuns(byte* bases, ref int next, int end, int wanted, byte* letters, int* starts)
    {
        ulong* setBits = ByteShuffles.SetBits;
        int i = next, count = 0;
        for (; i <= end - 64 && count < wanted; i += 64)
        {
            ulong repeats = 0;
            for (int lane = 0; lane < 64; lane += TBytes.Lanes)
            {
                repeats |= TBytes.EqualBits(TBytes.Load(bases + i + lane), TBytes.Load(bases + i + lane - 1)) << lane;
            }

            ByteShuffles.Compress<TByteVector>(~repeats, bases + i, letters + count, setBits);
            ByteShuffles.StoreSetBits<TByteVector>(~repeats, i, starts + count, setBits);
            count += BitOperations.PopCount(~repeats);
        }

        for (; i < end && count < wanted; i++)
        {
            letters[count] = bases[i];
            starts[count] = i;
            count += bases[i] != bases[i - 1] ? 1 : 0;
        }

        next = i;
        return count;
    }

    // Bits 1 and 2 of a letter, each xored with the bit above, are its code. A multiplication then gathers a lane's
    // four codes in its top byte; the partial products never overlap, so nothing carries.
    [MethodImpl(Jit.Hot)]
    public override void Pack(byte* letters, int count, byte* forward, byte* reverse)
    {
        TQuadVector codeBits = TQuads.Create(0x03030303), firstHighest = TQuads.Create(0x40100401), firstLowest = TQuads.Create(0x01041040);
        for (nint quad = 0; 4 * quad < count; quad += TQuads.Lanes)
        {
            TQuadVector text = TQuads.Load((uint*)letters + quad);
            TQuadVector codes = TQuads.And(TQuads.Xor(TQuads.ShiftRight(text, 1), TQuads.ShiftRight(text, 2)), codeBits);
            ByteShuffles.StoreTopBytes(TQuads.Multiply(codes, firstHighest), forward + quad);
            ByteShuffles.StoreTopBytes(TQuads.Multiply(TQuads.Xor(codes, codeBits), firstLowest), reverse + quad);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override int ListMarks(ulong* marks, int from, int to, int* positions)
    {
        ulong* setBits = ByteShuffles.SetBits;
        marks[from >> 6] &= ulong.MaxValue << from;
        marks[to >> 6] &= ~(ulong.MaxValue << to);
        int count = 0;
        for (int i = from & ~63; i < to; i += 64)
        {
            ulong bits = marks[i >> 6];
            ByteShuffles.StoreSetBits<TByteVector>(bits, i, positions + count, setBits);
            count += BitOperations.PopCount(bits);
        }

        return count;
    }
}
