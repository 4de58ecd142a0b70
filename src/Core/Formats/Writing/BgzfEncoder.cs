using System.IO.Compression;
using System.IO.Hashing;
using Syncmers.Simd;

namespace Syncmers.Formats;

/// <summary>Compresses to BGZF: a series of small gzip members, which any gzip reader also takes. One for each thread.</summary>
internal sealed class BgzfEncoder
{
    /// <summary>The bytes in every member but the last. Even stored as they are, they fit the limit of 64 KiB.</summary>
    public const int BlockSize = 0xFF00;

    private readonly MemoryStream deflated = new();

    /// <summary>The empty member that ends a whole file.</summary>
    public static ReadOnlySpan<byte> EndOfFile => [31, 139, 8, 4, 0, 0, 0, 0, 0, 255, 6, 0, 66, 67, 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>Appends <paramref name="data"/> to <paramref name="output"/> as whole members.</summary>
    public void Compress(ReadOnlySpan<byte> data, Buffer<byte> output)
    {
        for (int start = 0; start < data.Length; start += BlockSize)
        {
            ReadOnlySpan<byte> block = data.Slice(start, Math.Min(BlockSize, data.Length - start));
            deflated.SetLength(0);
            using (var deflater = new DeflateStream(deflated, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
            {
                deflater.Write(block);
            }

            output.Add(EndOfFile[..16]);
            output.PutBinary((ushort)(deflated.Length + 25));
            output.Add(deflated.GetBuffer().AsSpan(0, (int)deflated.Length));
            output.PutBinary(Crc32.HashToUInt32(block));
            output.PutBinary(block.Length);
        }
    }
}
