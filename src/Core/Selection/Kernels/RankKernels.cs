using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// Ranks a block's words and compares the ranks, one word a lane. Arrays of ranks are passed as bytes, so that the
/// rules need not know the lane's type. Every kernel may read and write up to 64 lanes past its count.
/// </summary>
internal abstract unsafe class RankKernels(int laneBytes)
{
    public int LaneBytes => laneBytes;

    /// <summary>Kernels for words of <paramref name="length"/> bases, in the narrowest lanes that hold them.</summary>
    public static RankKernels For(VectorWidth width, int length, KmerOrder order) => KmerHash.LaneBits(length) switch
    {
        16 => For<ushort>(width, length, order),
        32 => For<uint>(width, length, order),
        _ => For<ulong>(width, length, order),
    };

    /// <summary>Ranks the first <paramref name="count"/> words.</summary>
    public abstract void Rank(BaseBlock block, Reading reading, int count, byte* ranks);

    /// <summary>Sets bit i if the least of ranks[i + offset], over the offsets, equals targets[i].</summary>
    public abstract void MarkEqual(byte* ranks, ReadOnlySpan<int> offsets, byte* targets, int count, ulong* marks);

    /// <summary>Sets least[i] to the minimum of ranks[i] to ranks[i + span - 1], or to its complement. It may work in place.</summary>
    [MethodImpl(Jit.Hot)]
    public void SlideMinimum(byte* ranks, int span, int count, byte* least, bool complement = false)
    {
        // Each pass joins four minima of one width into a minimum of up to four times that width.
        int covered = 1;
        do
        {
            int wider = Math.Min(4 * covered, span), last = wider - covered;
            JoinFour(ranks, Math.Min(covered, last), Math.Min(2 * covered, last), last, count + span - wider, least, complement && wider == span);
            ranks = least;
            covered = wider;
        }
        while (covered < span);
    }

    protected abstract void JoinFour(byte* ranks, int second, int third, int fourth, int count, byte* least, bool complement);

    private static RankKernels For<T>(VectorWidth width, int length, KmerOrder order)
        where T : unmanaged, IBinaryInteger<T> => width switch
        {
            VectorWidth.Bits512 => new RankKernels<Simd512<T>, Vector512<T>, T>(length, order),
            VectorWidth.Bits256 => new RankKernels<Simd256<T>, Vector256<T>, T>(length, order),
            _ => new RankKernels<Simd128<T>, Vector128<T>, T>(length, order),
        };
}

internal sealed unsafe class RankKernels<TSimd, TVector, T>(int length, KmerOrder order) : RankKernels(sizeof(T))
    where TSimd : struct, ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly WordLayout layout = new(length, sizeof(T));

    [MethodImpl(Jit.Hot)]
    public override void Rank(BaseBlock block, Reading reading, int count, byte* ranks)
    {
        if (sizeof(T) == sizeof(ulong) && length > 32)
        {
            for (int i = 0; i < count; i++)
            {
                ((ulong*)ranks)[i] = KmerHash.Rank(block.Word(i, length, reading, out _), length, order);
            }

            return;
        }

        (ulong firstMultiplier, ulong secondMultiplier) = KmerHash.RankMultipliers(8 * sizeof(T));
        TVector first = Repeat(firstMultiplier), second = Repeat(secondMultiplier), ones = Repeat(ulong.MaxValue);
        TVector hideForward = Repeat(reading == Reading.Reverse ? ulong.MaxValue : 0);
        TVector hideReverse = Repeat(reading == Reading.Forward ? ulong.MaxValue : 0);
        byte* forward = block.PackedForward, reverse = block.PackedReverse + layout.ReverseOffset;
        byte* forwardPlan = layout.Forward, reversePlan = layout.Reverse;
        int spareBits = (8 * sizeof(T)) - (2 * length);
        bool hashed = order == KmerOrder.Hash;
        for (nint i = 0; i < count; i += TSimd.Lanes)
        {
            // Only a vector of two lanes can start inside a packed byte.
            nint phase = TSimd.Lanes < 4 ? (i & 3) * sizeof(T) : 0;
            TVector ahead = TSimd.Or(Words(forward + (i >> 2), forwardPlan + phase, spareBits), hideForward);
            TVector back = TSimd.Or(Words(reverse + (i >> 2), reversePlan + phase, spareBits), hideReverse);
            TVector x = TSimd.ShiftRight(TSimd.Min(ahead, back), spareBits);
            if (hashed)
            {
                x = TSimd.Multiply(x, first);
                x = TSimd.Xor(TSimd.Multiply(TSimd.Xor(x, TSimd.ShiftRight(x, 4 * sizeof(T))), second), ones);
            }

            TSimd.Store(x, (T*)ranks + i);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void MarkEqual(byte* ranks, ReadOnlySpan<int> offsets, byte* targets, int count, ulong* marks)
    {
        T* first = (T*)ranks + offsets[0], last = (T*)ranks + offsets[^1];
        for (nint i = 0; i < count;)
        {
            ulong bits = 0;
            for (int lane = 0; lane < 64; lane += TSimd.Lanes, i += TSimd.Lanes)
            {
                TVector least = TSimd.Min(TSimd.Load(first + i), TSimd.Load(last + i));
                for (int middle = 1; middle < offsets.Length - 1; middle++)
                {
                    least = TSimd.Min(least, TSimd.Load((T*)ranks + offsets[middle] + i));
                }

                bits |= TSimd.EqualBits(least, TSimd.Load((T*)targets + i)) << lane;
            }

            *marks++ = bits;
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void JoinFour(byte* ranks, int second, int third, int fourth, int count, byte* least, bool complement)
    {
        T* a = (T*)ranks, b = a + second, c = a + third, d = a + fourth;
        TVector flip = Repeat(complement ? ulong.MaxValue : 0);
        for (nint i = 0; i < count; i += TSimd.Lanes)
        {
            TVector joined = TSimd.Min(TSimd.Min(TSimd.Load(a + i), TSimd.Load(b + i)), TSimd.Min(TSimd.Load(c + i), TSimd.Load(d + i)));
            TSimd.Store(TSimd.Xor(joined, flip), (T*)least + i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector Repeat(ulong value) => TSimd.Create(T.CreateTruncating(value));

    /// <summary>A word at the top of each lane, with the bases that follow it below. <see cref="WordLayout"/> explains the plan.</summary>
    [MethodImpl(Jit.Inline)]
    private static TVector Words(byte* packed, byte* plan, int spareBits)
    {
        TVector window = ByteShuffles.Broadcast<TVector>(packed);
        TVector shift = TSimd.Load((T*)(plan + WordLayout.Shifts));
        TVector words = TSimd.Multiply(ByteShuffles.Look(window, TSimd.Load((T*)plan)), shift);
        if (spareBits < 6)
        {
            TVector spill = TSimd.Multiply(ByteShuffles.Look(window, TSimd.Load((T*)(plan + WordLayout.Spills))), shift);
            words = TSimd.Or(words, TSimd.ShiftRight(spill, 8));
        }

        return words;
    }
}
