using System.IO.Compression;
using System.IO.Hashing;

namespace Syncmers.Tests.Formats;

/// <summary>Random gzip files of every form that the format allows, and ways to damage them.</summary>
internal static class GzipSamples
{
    public static ReadOnlySpan<byte> PlainHeader => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3];

    public static byte[] File(Random random, int mostText) =>
        [.. Enumerable.Range(0, random.Next(3) == 0 ? random.Next(1, 8) : 1).SelectMany(_ => Member(random, mostText))];

    /// <summary>Reads with runs of qualities, so that it has literals and matches of all lengths.</summary>
    public static byte[] Fastq(Random random, int length)
    {
        List<byte> text = [];
        while (text.Count < length)
        {
            int bases = random.Next(1, 2000);
            text.AddRange([.. "@read\n"u8, .. random.GetItems("ACGT"u8, bases), .. "\n+\n"u8]);
            text.AddRange([.. random.GetItems("IIIIIIIIIIIID<7+"u8, bases), (byte)'\n']);
        }

        return [.. text.Take(length)];
    }

    public static byte[] Trailer(byte[] text) =>
        [.. BitConverter.GetBytes(Crc32.HashToUInt32(text)), .. BitConverter.GetBytes(text.Length)];

    /// <summary>The deflate data of each part and then of the end. A block ends with each, on a whole byte.</summary>
    public static List<byte[]> Deflate(IEnumerable<byte[]> parts, ZLibCompressionOptions options)
    {
        var output = new MemoryStream();
        List<int> cuts = [0];
        using (var deflate = new DeflateStream(output, options, leaveOpen: true))
        {
            foreach (byte[] part in parts)
            {
                deflate.Write(part);
                deflate.Flush();
                cuts.Add((int)output.Length);
            }
        }

        // Of no text, DeflateStream writes nothing at all.
        byte[] whole = output.Length == 0 ? [3, 0] : output.ToArray();
        return [.. cuts.Zip([.. cuts.Skip(1), whole.Length], (start, end) => whole[start..end])];
    }

    public static byte[] Damage(Random random, byte[] file)
    {
        // Headers and trailers are few bytes, so they get a share of their own.
        int near = random.Next(Math.Min(file.Length - 2, 60));
        int at = random.Next(4) switch { 0 => 2 + near, 1 => file.Length - 1 - near, _ => random.Next(2, file.Length) };
        return random.Next(6) switch
        {
            0 => file[..at],
            1 => [.. file[..at], .. file[random.Next(at, file.Length)..]],
            2 => [.. file[..at], .. Noise(random, random.Next(1, 20)), .. file[at..]],
            3 => [.. file, .. file[..random.Next(12)], .. Noise(random, random.Next(3))],
            _ => [.. file[..at], (byte)(file[at] ^ (1 << random.Next(8))), .. file[(at + 1)..]],
        };
    }

    private static byte[] Member(Random random, int mostText)
    {
        byte[] text = [.. Enumerable.Range(0, random.Next(5)).SelectMany(_ => Text(random, random.Next(mostText / 4)))];
        var options = new ZLibCompressionOptions
        {
            CompressionLevel = random.Next(10),
            CompressionStrategy = random.Next(2) == 0
                ? default
                : random.GetItems(Enum.GetValues<ZLibCompressionStrategy>(), 1)[0],
        };
        IEnumerable<byte[]> parts = text.Chunk(random.Next(3) == 0 ? mostText : random.Next(100, 9000));
        return [.. Header(random), .. Deflate(parts, options).SelectMany(part => part), .. Trailer(text)];
    }

    private static byte[] Header(Random random)
    {
        int flags = random.Next(2) * random.Next(32);
        byte[] extra = Noise(random, random.Next(300));
        byte[] header =
        [
            0x1F, 0x8B, 8, (byte)flags, .. Noise(random, 6),
            .. (flags & 4) == 0 ? [] : BitConverter.GetBytes((ushort)extra.Length).Concat(extra),
            .. (flags & 8) == 0 ? [] : "reads.fq\0"u8,
            .. (flags & 16) == 0 ? [] : "a comment\0"u8,
        ];
        return (flags & 2) == 0 ? header : [.. header, .. BitConverter.GetBytes((ushort)Crc32.HashToUInt32(header))];
    }

    private static byte[] Text(Random random, int length) => random.Next(7) switch
    {
        0 => Noise(random, length),
        1 => Repeat(Noise(random, random.Next(1, 70)), length),
        2 => Repeat(Noise(random, random.Next(32_000, 32_769)), length),

        // Rare bytes get codes of up to 15 bits.
        3 => [.. Enumerable.Range(0, length).Select(_ => (byte)(int.TrailingZeroCount(random.Next()) + 120))],

        // Stored as it is, deflate data has true block headers in false places.
        4 => [.. Deflate(Fastq(random, length).Chunk(3000), new()).SelectMany(part => part)],
        _ => Fastq(random, length),
    };

    private static byte[] Repeat(byte[] unit, int length) =>
        [.. Enumerable.Range(0, length).Select(i => unit[i % unit.Length])];

    private static byte[] Noise(Random random, int length)
    {
        byte[] bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }
}
