using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Selection;

namespace Syncmers.Indexing;

/// <summary>
/// A seed while the table is built, in one word. From the top: the 16 bits of its hash that follow the partition's,
/// of which the first will choose its bucket; its tag (16 bits); and the low bits of its position (32).
/// </summary>
internal static class SeedWord
{
    public const int TagShift = 32;

    [MethodImpl(Jit.Inline)]
    public static ulong Of(in SeedSite seed, long origin, int partitionBits, int fingerprintMask)
    {
        long position = origin + seed.Start;
        int tag = SeedLayout.Fingerprint(seed.Hash, fingerprintMask)
            | ((int)(position >> 32) << 1)
            | (seed.EndAndStrand & 1);
        return ((seed.Hash << partitionBits) & (0xFFFFUL << 48)) | ((ulong)(uint)tag << TagShift) | (uint)position;
    }
}
