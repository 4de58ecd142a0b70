using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>
/// Looks for a word in DNA. A general search filters by two letters, which one place in sixteen passes. This one
/// tests six letters at 32 places at once, and compares the whole word at the few places that are left.
/// </summary>
internal static unsafe class WordSearch
{
    /// <summary>Whether a word of six or more letters starts at one of so many places from a pointer on.</summary>
    /// <remarks>It may read 32 bytes beyond the last of them.</remarks>
    [MethodImpl(Jit.Hot)]
    public static bool Occurs(byte* word, int length, byte* text, int places)
    {
        for (int at = 0; at < places; at += Vector256<byte>.Count)
        {
            Vector256<byte> equal = Same(word, text + at, 0) & Same(word, text + at, 1) & Same(word, text + at, 2)
                & Same(word, text + at, 3) & Same(word, text + at, 4) & Same(word, text + at, 5);
            for (uint found = equal.ExtractMostSignificantBits(); found != 0; found &= found - 1)
            {
                int start = at + BitOperations.TrailingZeroCount(found);
                if (start < places && ExactMatch.After(word, text + start, length) == length)
                {
                    return true;
                }
            }
        }

        return false;
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<byte> Same(byte* word, byte* text, int letter) =>
        Vector256.Equals(Vector256.Load(text + letter), Vector256.Create(word[letter]));
}
