using System.IO.Compression;
using System.Text;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Tests.Formats;

public class EncodingTests : WriterFixture
{
    [Fact]
    public void Bases_and_qualities_are_coded_as_the_specification_says_at_every_length()
    {
        const string Letters = "=ACMGRSVTWYHKDBN";
        var random = new Random(1);
        for (int step = 0; step < 200; step++)
        {
            (int length, bool reverse) = (step / 2, step % 2 == 1);
            string bases = new(random.GetItems(Letters.AsSpan(1), length));
            string shown = reverse ? TestData.ReverseComplement(bases) : bases;
            byte[] packed = Output(output => SequenceCoding.PackBases(TestData.Bytes(bases), reverse, output));
            Assert.Equal(shown.Chunk(2).Select(pair => (byte)((Letters.IndexOf(pair[0]) << 4) | (pair.Length > 1 ? Letters.IndexOf(pair[1]) : 0))), packed);
            Assert.Equal(TestData.Bytes(shown), Output(output => SequenceCoding.UnpackBases(packed, length, output)));

            byte[] text = [.. bases.Select(_ => (byte)random.Next(33, 127))];
            byte[] turned = reverse ? [.. Enumerable.Reverse(text)] : text;
            byte[] qualities = Output(output => SequenceCoding.PackQualities(text, reverse, output));
            Assert.Equal(turned.Select(letter => (byte)(letter - 33)), qualities);
            Assert.Equal(turned, Output(output => SequenceCoding.UnpackQualities(qualities, output)));
        }
    }

    [Fact]
    public void Cigar_text_is_right_for_short_and_long_operations()
    {
        int[] lengths = [.. Enumerable.Range(0, 1100), 99_999, (1 << 28) - 1];
        uint[] operations = [.. lengths.SelectMany(length => Enumerable.Range(0, 9).Select(kind => Cigar.Pack((uint)kind, length)))];
        string expected = string.Concat(lengths.SelectMany(length => "MIDNSHP=X".Select(letter => $"{length}{letter}")));
        Assert.Equal(expected, Encoding.ASCII.GetString(Output(output => CigarText.Append(operations, output))));
    }

    [Fact]
    public unsafe void Zlib_inflates_whatever_the_section_deflater_makes()
    {
        var deflater = new SectionDeflater();
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            byte[] data = Patchwork(random, seed < 40 ? seed + 1 : random.Next(1, 65_536));
            Section[] sections = [.. Enumerable.Range(0, random.Next(12)).Select(_ => random.Next(data.Length) + 1).Append(data.Length)
                .Distinct().Order().Select(end => new Section(end, random.Next(2) == 0))];
            fixed (byte* start = data)
            {
                byte[] packed = deflater.Deflate(start, 0, data.Length, sections).ToArray();
                Assert.True(data.AsSpan().SequenceEqual(ReadAll(new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress))), $"seed {seed}");
            }
        }
    }

    [Fact]
    public void Data_that_cannot_be_compressed_still_fits_its_members()
    {
        byte[] data = new byte[(2 * BgzfEncoder.BlockSize) + 1];
        new Random(2).NextBytes(data);
        byte[] packed = Output(output => new BgzfEncoder().Compress(data, output));
        Assert.InRange(packed.Length, data.Length, data.Length + (3 * 31));
        Assert.Equal(data, ReadAll(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)));
    }

    [ToolFact("samtools")]
    public void Bam_is_about_as_small_as_samtools_makes_it()
    {
        string ours = Write("a.bam", RandomAlignments(6, 300, TwoContigs));
        View("-b", "-o", PathOf("b.bam"), ours);
        Assert.InRange((double)new FileInfo(ours).Length / new FileInfo(PathOf("b.bam")).Length, 0.5, 1.15);
    }

    /// <summary>Runs, copies from near and far, noise, and bytes so unevenly frequent that codes reach their length limit.</summary>
    private static byte[] Patchwork(Random random, int length)
    {
        byte[] data = new byte[length];
        for (int next = 0; next < length;)
        {
            int kind = random.Next(5);
            int distance = random.GetItems([1, 2, 32_768, 32_769, 1 + random.Next(next + 1)], 1)[0];
            for (int end = Math.Min(length, next + 1 + random.Next(1 << random.Next(16))); next < end; next++)
            {
                data[next] = kind switch
                {
                    0 => (byte)random.Next(256),
                    1 => (byte)int.TrailingZeroCount(random.Next()),
                    2 => (byte)random.Next(2),
                    _ => next >= distance ? data[next - distance] : (byte)7,
                };
            }
        }

        return data;
    }

    private static byte[] Output(Action<Buffer<byte>> write)
    {
        var output = new Buffer<byte>();
        write(output);
        return output.Span.ToArray();
    }

    private static byte[] ReadAll(Stream stream)
    {
        using var all = new MemoryStream();
        stream.CopyTo(all);
        return all.ToArray();
    }
}
