using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Seeding;

/// <summary>
/// Two-bit codes read straight off upper-case ASCII, for k-mers that are compared but never stored or ordered.
/// </summary>
internal static class QuickCode
{
    /// <summary>The bit in which the codes of complementary bases differ.</summary>
    public const int Complement = 2;

    private const int PlainBases = (1 << ('A' & 31)) | (1 << ('C' & 31)) | (1 << ('G' & 31)) | (1 << ('T' & 31));

    [MethodImpl(Jit.Inline)]
    public static int Of(byte letter) => (letter >> 1) & 3;

    /// <summary>All ones for A, C, G and T, and zero for any other letter.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PlainMask(byte letter) => -((PlainBases >> letter) & 1);
}
