using System.Runtime.InteropServices;
using Syncmers.Hardware;

namespace Syncmers.Formats;

/// <summary>
/// Builds the .bai of a sorted BAM file as it is written, or the .csi if a contig is longer than the 2^29 bases that
/// a .bai can address. A place in the file is its BGZF member's offset, shifted left by 16, plus the offset within it.
/// </summary>
internal sealed unsafe class BamIndex
{
    private const int WindowShift = 14;
    private const int BaiDepth = 5;

    private readonly ContigIndex?[] contigs;
    private readonly int depth = BaiDepth;
    private readonly List<long> members = [];
    private long unplacedCount;

    public BamIndex(IReadOnlyList<Contig> reference)
    {
        contigs = new ContigIndex?[reference.Count];
        foreach (Contig contig in reference)
        {
            depth = contig.Length > 1 << 29 ? BaiDepth + 1 : depth;
        }
    }

    public string Extension => IsCsi ? ".csi" : ".bai";

    private bool IsCsi => depth > BaiDepth;

    /// <summary>Where tools look for the index of a BAM file.</summary>
    public static string[] PossibleNames(string path) => path.EndsWith(".bam", StringComparison.OrdinalIgnoreCase)
        ? [path + ".bai", path + ".csi", path[..^4] + ".bai", path[..^4] + ".csi"]
        : [path + ".bai", path + ".csi"];

    /// <summary>The indexes that lie beside a BAM file, or beside the file that it links to.</summary>
    public static string[] Existing(string path) => Array.FindAll([.. PossibleNames(path), .. PossibleNames(FileIdentity.FollowLinks(path))], File.Exists);

    /// <summary>Takes in a sealed block that is written at <paramref name="offset"/>.</summary>
    public void Add(AlignmentBlock block, long offset)
    {
        members.Clear();
        for (int start = 0; start < block.Bytes.Length; start += MemoryMarshal.Read<ushort>(block.Bytes[(start + 16)..]) + 1)
        {
            members.Add(offset + start);
        }

        for (int start = 0, end; start < block.Records.Count; start = end)
        {
            var record = (RecordLayout*)(block.Records.Pointer + start);
            end = start + record->Size;
            if (record->TargetId < 0)
            {
                unplacedCount++;
            }
            else
            {
                Add(record, Place(start), end < block.Records.Count ? Place(end) : (offset + block.Bytes.Length) << 16);
            }
        }
    }

    public void Write(Stream stream)
    {
        var output = new Buffer<byte>();
        output.Add(IsCsi ? "CSI\u0001"u8 : "BAI\u0001"u8);
        if (IsCsi)
        {
            output.PutBinary(WindowShift);
            output.PutBinary(depth);
            output.PutBinary(0); // No auxiliary data.
        }

        output.PutBinary(contigs.Length);
        foreach (ContigIndex? contig in contigs)
        {
            Write(contig ?? new ContigIndex(), output);
        }

        output.PutBinary(unplacedCount);
        if (IsCsi)
        {
            Buffer<byte> plain = output;
            new BgzfEncoder().Compress(plain.Span, output = new Buffer<byte>());
            output.Add(BgzfEncoder.EndOfFile);
            GC.KeepAlive(plain);
        }

        stream.Write(output.Span);
        stream.Flush();
        GC.KeepAlive(output);
    }

    private long Place(int offset) => (members[offset / BgzfEncoder.BlockSize] << 16) + (offset % BgzfEncoder.BlockSize);

    private void Add(RecordLayout* record, long from, long to)
    {
        long limit = 1L << (WindowShift + (3 * depth));
        long start = Math.Clamp(record->Position, 0, limit - 1);
        long end = Math.Clamp(record->End(), start + 1, limit);
        ContigIndex contig = contigs[record->TargetId] ??= new ContigIndex { From = from };
        contig.To = to;
        contig.UnmappedCount += (record->Flags & RecordLayout.Unmapped) == 0 ? 0 : 1;
        contig.RecordCount++;

        // Records come in order of their starts, so a window not reached yet has no earlier record than this one.
        while (contig.Windows.Count <= (end - 1) >> WindowShift)
        {
            contig.Windows.Add(from);
        }

        List<long> chunks = CollectionsMarshal.GetValueRefOrAddDefault(contig.Bins, RecordLayout.BinOf(start, end, depth), out _) ??= [];
        if (chunks.Count > 0 && chunks[^1] >> 16 == from >> 16)
        {
            chunks[^1] = to;
        }
        else
        {
            chunks.AddRange(from, to);
        }
    }

    private void Write(ContigIndex contig, Buffer<byte> output)
    {
        output.PutBinary(contig.RecordCount == 0 ? 0 : contig.Bins.Count + 1);
        foreach ((int bin, List<long>? chunks) in contig.Bins)
        {
            WriteBin(bin, contig.Windows[FirstWindow(bin)], CollectionsMarshal.AsSpan(chunks), output);
        }

        if (contig.RecordCount > 0)
        {
            // The pseudo-bin that samtools idxstats reads.
            WriteBin(RecordLayout.FirstBin(depth + 1) + 1, 0, [contig.From, contig.To, contig.RecordCount - contig.UnmappedCount, contig.UnmappedCount], output);
        }

        if (!IsCsi)
        {
            output.PutBinary(contig.Windows.Count);
            output.Add(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(contig.Windows)));
        }
    }

    private void WriteBin(int bin, long firstOverlap, ReadOnlySpan<long> chunks, Buffer<byte> output)
    {
        output.PutBinary(bin);
        if (IsCsi)
        {
            output.PutBinary(firstOverlap);
        }

        output.PutBinary(chunks.Length / 2);
        output.Add(MemoryMarshal.AsBytes(chunks));
    }

    private int FirstWindow(int bin)
    {
        int level = depth;
        while (bin < RecordLayout.FirstBin(level))
        {
            level--;
        }

        return (bin - RecordLayout.FirstBin(level)) << (3 * (depth - level));
    }

    private sealed class ContigIndex
    {
        /// <summary>By bin, the places where its stretches of records start and end, in turn.</summary>
        public Dictionary<int, List<long>?> Bins { get; } = [];

        /// <summary>For each 16 kb, the place of the first record that reaches it or lies beyond it.</summary>
        public List<long> Windows { get; } = [];

        public long From { get; init; }

        public long To { get; set; }

        public long RecordCount { get; set; }

        public long UnmappedCount { get; set; }
    }
}
