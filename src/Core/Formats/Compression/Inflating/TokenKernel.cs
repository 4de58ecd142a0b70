using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Decodes a block's ordinary tokens by table, and stops before any other: a long code, the block's end, damage, or
/// the last bytes of input. <see cref="Inflater"/> takes those a bit at a time.
/// </summary>
/// <remarks>
/// One refill gives 64 bits, of which a token takes at most 11 + 5 + 11 + 13. That leaves enough to look up the next
/// token before the next refill. Matches are copied in whole vectors, so the output needs <see cref="Overrun"/>.
/// </remarks>
internal sealed unsafe class TokenKernel
{
    /// <summary>The symbols that may be written past the limit.</summary>
    public const int Overrun = TokenEntry.LongestMatch + (2 * Stride);

    private const int TableSize = 1 << 11;
    private const int Stride = 32;
    private const int InputMargin = 3 * sizeof(ulong);

    // First the table of literals and lengths, then that of distances.
    private readonly uint[] tables = GC.AllocateUninitializedArray<uint>(2 * TableSize);

    public void Prepare(BlockCodes codes)
    {
        codes.LiteralsAndLengths.FillTable(tables.AsSpan(0, TableSize), TokenEntry.LiteralsAndLengths);
        codes.Distances.FillTable(tables.AsSpan(TableSize), TokenEntry.Distances);
    }

    /// <summary>Returns where the output now ends.</summary>
    /// <param name="floor">The first symbol that a match may repeat.</param>
    public T* Run<T>(StoredBits input, T* floor, T* output, T* limit)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = input.Bytes;
        if (bytes.Length <= InputMargin)
        {
            return output;
        }

        fixed (byte* first = bytes)
        fixed (uint* table = tables)
        {
            var run = new Bounds
            {
                Input = first,
                InputLimit = first + bytes.Length - InputMargin,
                Bit = input.Position & 7,
                Floor = (byte*)floor,
                Limit = (byte*)limit,
            };
            output = (T*)Decode<T>(&run, table, (byte*)output);
            input.Position = (input.Position & ~7) + run.Bit;
            return output;
        }
    }

    [MethodImpl(Jit.Hot | MethodImplOptions.NoInlining)]
    private static byte* Decode<T>(Bounds* run, uint* table, byte* output)
        where T : unmanaged
    {
        ulong bits = Unsafe.ReadUnaligned<ulong>(run->Input) >> (int)run->Bit;
        uint count = 56 - (uint)run->Bit;
        byte* next = run->Input + 7;
        uint entry = table[bits % TableSize];
        while (next < run->InputLimit && output < run->Limit)
        {
            bits |= Unsafe.ReadUnaligned<ulong>(next) << (int)count;
            next += (count ^ 63) >> 3;
            count |= 56;
            ulong after = bits >> (int)entry;
            if ((entry & TokenEntry.Literal) != 0)
            {
                // A byte that is too many is overwritten by the next token.
                Unsafe.WriteUnaligned(output, (ushort)(entry >> 16));
                output += sizeof(T);
                count -= (byte)entry;
                bits = after;
                entry = table[bits % TableSize];
                continue;
            }

            uint second = table[TableSize + (after % TableSize)];
            nint distance = (nint)TokenEntry.Value(second, after) * sizeof(T);
            byte* source = output - distance;
            if (((entry | second) & TokenEntry.Rare) != 0 || source < run->Floor)
            {
                break;
            }

            byte* end = output + (TokenEntry.Value(entry, bits) * sizeof(T));
            count -= (byte)(entry + second);
            bits = after >> (int)second;
            entry = table[bits % TableSize];
            Repeat<T>(source, output, end);
            output = end;
        }

        run->Bit = (8 * (next - run->Input)) - count;
        return output;
    }

    [MethodImpl(Jit.Inline)]
    private static void Repeat<T>(byte* source, byte* output, byte* end)
        where T : unmanaged
    {
        if (output - source < Stride)
        {
            if (output - source == sizeof(T))
            {
                Vector256<byte> run = Vector256.Create(*(T*)source).AsByte();
                for (; output < end; output += Stride)
                {
                    run.Store(output);
                }

                return;
            }

            // Each store doubles the stretch that holds the repeat, until it fills a vector.
            for (; output - source < Stride && output < end; output += output - source)
            {
                Vector256.Load(source).Store(output);
            }
        }

        do
        {
            Vector256.Load(source).Store(output);
            if (sizeof(T) > 1)
            {
                Vector256.Load(source + Stride).Store(output + Stride);
            }

            source += Stride * sizeof(T);
            output += Stride * sizeof(T);
        }
        while (output < end);
    }

    // What the loop needs seldom or only to compare with, kept in memory so that the rest fits the registers.
    private struct Bounds
    {
        public byte* Input;
        public byte* InputLimit;
        public long Bit;
        public byte* Floor;
        public byte* Limit;
    }
}
