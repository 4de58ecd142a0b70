using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Seeding;

/// <summary>
/// A read has two strands: as it was sequenced, and its reverse complement. Chains count along their own.
/// </summary>
internal static class Strand
{
    /// <summary>Copies a stretch of one strand.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Copy(ReadOnlySpan<byte> read, bool isReverse, Interval stretch, Span<byte> destination)
    {
        if (isReverse)
        {
            Bases.ReverseComplement(read.Slice(read.Length - stretch.End, stretch.Length), destination);
        }
        else
        {
            read.Slice(stretch.Start, stretch.Length).CopyTo(destination);
        }
    }
}
