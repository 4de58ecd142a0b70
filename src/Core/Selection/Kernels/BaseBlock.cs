using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Selection;

/// <summary>
/// A piece of a stretch of A, C, G and T, small enough for the first-level cache, that slides along the stretch.
/// Its bases are homopolymer-compressed if the scheme asks for it, and packed for both strands.
/// </summary>
internal sealed unsafe class BaseBlock
{
    /// <summary>The longest word that one 64-bit load holds wherever it starts in a byte.</summary>
    public const int ShortWord = 29;

    private readonly BaseKernels kernels;
    private readonly bool hpc;
    private readonly int size;
    private readonly Buffer<byte> letters;
    private readonly Buffer<byte> forward;
    private readonly Buffer<byte> reverse;
    private readonly Buffer<int> starts;
    private byte* bases;
    private int next;
    private int end;
    private int held;

    public BaseBlock(SelectionScheme scheme, BaseKernels kernels)
    {
        this.kernels = kernels;
        hpc = scheme.Hpc;
        size = 2048 + (8 * scheme.Context);
        Capacity = size + 256;
        letters = new(Capacity) { Count = Capacity };
        forward = new(Capacity / 4);
        reverse = new(Capacity / 4);
        starts = new(Capacity) { Count = Capacity };
        for (int i = 0; i < Capacity; i++)
        {
            starts[i] = i;
        }
    }

    /// <summary>Room for an item a base, and for kernels that round a count up.</summary>
    public int Capacity { get; }

    /// <summary>The bases in the block.</summary>
    public int Count { get; private set; }

    /// <summary>Whether the block reaches the end of the stretch.</summary>
    public bool IsLast => next == end;

    /// <summary>Base i of the block, up to and including <see cref="Count"/>, starts at Origin + Starts[i] in the sequence.</summary>
    public int* Starts => starts.Pointer;

    public int Origin => hpc ? 0 : next - held;

    /// <inheritdoc cref="BaseKernels.Pack"/>
    public byte* PackedForward => forward.Pointer;

    /// <inheritdoc cref="BaseKernels.Pack"/>
    public byte* PackedReverse => reverse.Pointer;

    /// <summary>The code of a word of up to <see cref="ShortWord"/> bases; <paramref name="spareBits"/> is 64 less twice its length.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong ShortForward(byte* packed, nuint at, int spareBits) =>
        (BinaryPrimitives.ReverseEndianness(*(ulong*)(packed + (at >> 2))) << (2 * ((int)at & 3))) >> spareBits;

    /// <summary>The code of its reverse complement.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong ShortReverse(byte* packed, nuint at, int spareBits) =>
        ((*(ulong*)(packed + (at >> 2)) >> (2 * ((int)at & 3))) << spareBits) >> spareBits;

    /// <summary>Moves to the start of a stretch that is not empty. The sequence must stay pinned while the block is on it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Begin(byte* sequence, int from, int to)
    {
        bases = sequence;
        end = to;
        letters[0] = bases[from];
        starts[0] = hpc ? from : 0;
        held = 1;
        next = from + 1;
        Fill();
    }

    /// <summary>Drops the first bases and takes in more.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(int dropped)
    {
        held -= dropped;
        new Span<byte>(letters.Pointer + dropped, held).CopyTo(new Span<byte>(letters.Pointer, held));
        if (hpc)
        {
            new Span<int>(Starts + dropped, held).CopyTo(new Span<int>(Starts, held));
        }

        Fill();
    }

    /// <summary>The code of a word of up to 64 bases, as read on one strand or as the smaller of the two.</summary>
    [MethodImpl(Jit.Inline)]
    public UInt128 Word(int at, int length, Reading reading, out bool isReverse)
    {
        if (length > ShortWord)
        {
            return LongWord(at, length, reading, out isReverse);
        }

        ulong ahead = ShortForward(PackedForward, (uint)at, 64 - (2 * length));
        ulong back = ShortReverse(PackedReverse, (uint)at, 64 - (2 * length));
        isReverse = reading == Reading.Reverse | (reading == Reading.Canonical & back < ahead);
        return ahead ^ ((ahead ^ back) & (ulong)-(isReverse ? 1L : 0L));
    }

    [MethodImpl(Jit.Hot)]
    private UInt128 LongWord(int at, int length, Reading reading, out bool isReverse)
    {
        int head = ((length - 1) & 15) + 1;
        UInt128 ahead = ShortForward(PackedForward, (uint)at, 64 - (2 * head));
        UInt128 back = ShortReverse(PackedReverse, (uint)(at + length - head), 64 - (2 * head));
        for (int done = head; done < length; done += 16)
        {
            ahead = (ahead << 32) | ShortForward(PackedForward, (uint)(at + done), 32);
            back = (back << 32) | ShortReverse(PackedReverse, (uint)(at + length - done - 16), 32);
        }

        isReverse = reading == Reading.Reverse || (reading == Reading.Canonical && back < ahead);
        return isReverse ? back : ahead;
    }

    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        if (hpc)
        {
            held += kernels.ListRuns(bases, ref next, end, size - held, letters.Pointer + held, Starts + held);
            starts[held] = end;

            // Until the stretch ends, the last run's end is unknown.
            Count = IsLast ? held : held - 1;
        }
        else
        {
            int taken = Math.Min(size - held, end - next);
            new Span<byte>(bases + next, taken).CopyTo(new Span<byte>(letters.Pointer + held, taken));
            next += taken;
            Count = held += taken;
        }

        kernels.Pack(letters.Pointer, Count, PackedForward, PackedReverse);
    }
}

/// <summary>The strand on which a word is read.</summary>
internal enum Reading
{
    Forward,
    Reverse,

    /// <summary>Whichever gives the alphabetically smaller word.</summary>
    Canonical,
}
