using System.IO.Compression;
using System.IO.Hashing;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>Compresses to BGZF: a series of small gzip members, which any gzip reader also takes. One for each thread.</summary>
internal sealed unsafe class BgzfEncoder
{
    /// <summary>The bytes in every member but the last. Even stored as they are, they fit the limit of 64 KiB.</summary>
    public const int BlockSize = 0xFF00;

    private const int ZlibLevel = 4;

    // Shorter fields do not repay a Huffman table of their own.
    private const int LongField = 500;

    private readonly Buffer<Section> sections = new();
    private SectionDeflater? deflater;
    private byte[]? zlibOutput;

    /// <summary>The empty member that ends a whole file.</summary>
    public static ReadOnlySpan<byte> EndOfFile => [31, 139, 8, 4, 0, 0, 0, 0, 0, 255, 6, 0, 66, 67, 2, 0, 27, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>Appends <paramref name="data"/> to <paramref name="output"/> as whole members.</summary>
    public void Compress(ReadOnlySpan<byte> data, Buffer<byte> output)
    {
        using var deflated = new MemoryStream(zlibOutput ??= new byte[BlockSize + (BlockSize / 4)]);
        for (int start = 0; start < data.Length; start += BlockSize)
        {
            ReadOnlySpan<byte> block = data.Slice(start, Math.Min(BlockSize, data.Length - start));
            deflated.SetLength(0);
            using (var zlib = new DeflateStream(deflated, new ZLibCompressionOptions { CompressionLevel = ZlibLevel }, leaveOpen: true))
            {
                zlib.Write(block);
            }

            PutMember(block, zlibOutput.AsSpan(0, (int)deflated.Length), output);
        }
    }

    /// <summary>The same for whole BAM records. Those of long reads take a much faster route, which knows their fields.</summary>
    public void CompressRecords(Buffer<byte> records, Buffer<byte> output)
    {
        if (FindSections(records) <= records.Count / 2)
        {
            Compress(records.Span, output);
            return;
        }

        deflater ??= new SectionDeflater();
        for (int start = 0, first = 0; start < records.Count; start += BlockSize)
        {
            while (sections[first].End <= start)
            {
                first++;
            }

            int end = Math.Min(start + BlockSize, records.Count);
            PutMember(records.Span[start..end], deflater.Deflate(records.Pointer, start, end, sections.Span[first..]), output);
        }
    }

    private static void PutMember(ReadOnlySpan<byte> plain, ReadOnlySpan<byte> packed, Buffer<byte> output)
    {
        const int Framing = 26;
        const int StoredFraming = 5;
        bool stored = packed.Length > plain.Length + StoredFraming;
        output.Add(EndOfFile[..16]);
        output.PutBinary((ushort)((stored ? plain.Length + StoredFraming : packed.Length) + Framing - 1));
        if (stored)
        {
            output.Add(1);
            output.PutBinary((ushort)plain.Length);
            output.PutBinary((ushort)~plain.Length);
        }

        output.Add(stored ? plain : packed);
        output.PutBinary(Crc32.HashToUInt32(plain));
        output.PutBinary(plain.Length);
    }

    /// <summary>Gives each long field a section, and joins whatever lies between them. Returns the bytes in long fields.</summary>
    private int FindSections(Buffer<byte> records)
    {
        sections.Clear();
        int longBytes = 0;
        int covered = 0;
        for (int start = 0; start < records.Count;)
        {
            var record = (RecordLayout*)(records.Pointer + start);
            int bases = start + record->BasesOffset;
            int tags = start + record->TagsOffset;
            if (record->OperationCount * sizeof(uint) >= LongField)
            {
                // The few bytes before a CIGAR share its table.
                Add(start - covered < LongField ? covered : start, bases, repeats: false);
            }

            if (record->BaseCount >= LongField)
            {
                Add(bases, tags - record->BaseCount, repeats: true);
                Add(tags - record->BaseCount, tags, repeats: false);
            }

            start += record->Size;
            if (start - tags >= 2 * LongField)
            {
                Add(tags, start, repeats: true);
            }
        }

        Add(records.Count, records.Count, repeats: true);
        return longBytes;

        void Add(int from, int to, bool repeats)
        {
            if (from > covered)
            {
                sections.Add(new Section(from, Repeats: true));
            }

            sections.Add(new Section(to, repeats));
            longBytes += to - from;
            covered = to;
        }
    }
}
