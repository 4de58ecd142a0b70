namespace Syncmers.Indexing;

/// <summary>
/// What stands before an index whose name does not end in .syx. minimap2 takes any file that it does not know for
/// sequences, maps nothing and reports success. These bytes are an index of its own format that it cannot use: one
/// without bases, which stops any run that aligns, and with seeds of no length, which stops any other.
/// </summary>
internal static class Minimap2Guard
{
    /// <summary>A cache line, so that the parts of the index stay aligned.</summary>
    public const int Length = IndexFormat.Alignment;

    public static ReadOnlySpan<byte> Magic => "MMI\u0002"u8;

    public static ReadOnlySpan<byte> Bytes =>
        "MMI\u0002"u8
        + "\u0001\0\0\0"u8 // The window.
        + "\0\0\0\0"u8 // The length of seeds.
        + "\0\0\0\0"u8 // The bits of a bucket's number.
        + "\u0001\0\0\0"u8 // The number of contigs.
        + "\u0002\0\0\0"u8 // The flag for an index without bases.
        + "\u001Ban_index_for_Syncmers_alone"u8 // The contig's name, after its length.
        + "\0\0\0\0"u8 // The contig's length.
        + "\0\0\0\0\0\0\0\0"u8; // The one bucket, which is empty.

    public static bool IsNeededBy(string path) => !path.EndsWith(".syx", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a file that starts with these bytes was written by minimap2.</summary>
    public static bool IsForeign(ReadOnlySpan<byte> start) => start.StartsWith(Magic) && !start.StartsWith(Bytes);
}
