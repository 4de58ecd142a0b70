using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Theory;

/// <summary>
/// A view of A, C, G and T under seeded substitutions. What becomes of a base depends on the key and its place alone,
/// so any piece can be made at any time, and every scheme meets the same changes.
/// </summary>
internal sealed class SubstitutedBases(ReadOnlyMemory<byte> bases, double rate, ulong key) : ISequenceWindow
{
    public int Length => bases.Length;

    /// <summary>Uniformly random bases.</summary>
    public static byte[] Random(int length, int randomSeed)
    {
        // Three substitutions in four leave nothing of the original.
        byte[] letters = new byte[length];
        letters.AsSpan().Fill((byte)'A');
        new SubstitutedBases(letters, 0.75, Key(randomSeed, -1)).CopyTo(0, letters);
        return letters;
    }

    /// <summary>The key of one of a seed's independent streams.</summary>
    public static ulong Key(int randomSeed, long stream) => Draw(Draw(0, (uint)randomSeed), (ulong)stream);

    public void CopyTo(int start, Span<byte> destination)
    {
        bases.Span.Slice(start, destination.Length).CopyTo(destination);
        Substitute(start, destination);
    }

    [MethodImpl(Jit.Hot)]
    private void Substitute(int start, Span<byte> piece)
    {
        ulong threshold = (ulong)Math.ScaleB(rate, 64);
        for (int i = 0; i < piece.Length; i++)
        {
            ulong draw = Draw(key, (ulong)(start + i));
            if (draw < threshold)
            {
                // Bits 1 and 2 of the ASCII codes number the letters in the order A, C, T, G.
                piece[i] = "ACTG"u8[((piece[i] >> 1) + 1 + (int)((uint)draw % 3)) & 3];
            }
        }
    }

    /// <summary>Output number <paramref name="index"/> of the SplitMix64 generator.</summary>
    [MethodImpl(Jit.Inline)]
    private static ulong Draw(ulong state, ulong index)
    {
        ulong value = state + ((index + 1) * 0x9E3779B97F4A7C15);
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
