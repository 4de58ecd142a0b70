using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Writes a CIGAR as text. Noisy reads have an operation every few bases, so each is one table look-up and one store.</summary>
internal static unsafe class CigarText
{
    private const int ShortLimit = 256;

    // By packed operation: its text, of at most four bytes, then the length of that text in the top byte.
    private static readonly ulong[] ShortOperations = Tabulate();

    [MethodImpl(Jit.Hot)]
    public static void Append(ReadOnlySpan<uint> operations, Buffer<byte> output)
    {
        const int Piece = 4096;
        const int LongestText = 10;
        fixed (ulong* table = ShortOperations)
        {
            for (int start = 0; start < operations.Length; start += Piece)
            {
                byte* next = output.Reserve(Piece * LongestText);
                foreach (uint operation in operations.Slice(start, Math.Min(Piece, operations.Length - start)))
                {
                    if (operation < ShortLimit << 4)
                    {
                        ulong entry = table[operation];
                        *(uint*)next = (uint)entry;
                        next += entry >> 56;
                    }
                    else
                    {
                        next += Spell(operation, next);
                    }
                }

                output.Count = (int)(next - output.Pointer);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Spell(uint operation, byte* text)
    {
        System.Buffers.Text.Utf8Formatter.TryFormat(operation >> 4, new Span<byte>(text, 9), out int digits);
        text[digits] = Cigar.Letters[(int)Cigar.Kind(operation)];
        return digits + 1;
    }

    private static ulong[] Tabulate()
    {
        ulong[] table = new ulong[ShortLimit << 4];
        for (uint operation = 0; operation < table.Length; operation++)
        {
            if (Cigar.Kind(operation) <= Cigar.Mismatch)
            {
                ulong text = 0;
                ulong length = (ulong)Spell(operation, (byte*)&text);
                table[operation] = text | (length << 56);
            }
        }

        return table;
    }
}
