using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>Writes a .syx file from front to back, so a pipe will do as well.</summary>
internal sealed unsafe class IndexWriter
{
    /// <summary>
    /// Linux caches a file in pages no larger than the writes that made it. Whole huge pages spare whoever maps it
    /// next nearly all page faults and most misses of the address cache (TLB).
    /// </summary>
    private const int Piece = PinnedMemory.HugePage;

    private readonly byte[] piece = GC.AllocateUninitializedArray<byte>(Piece);
    private readonly XxHash3 block = new();
    private readonly List<ulong> blockHashes = [];
    private readonly Stream stream;
    private readonly Action<long, double?>? progress;
    private readonly CancellationToken cancellation;
    private long written;
    private int held;

    private IndexWriter(Stream stream, Action<long, double?>? progress, CancellationToken cancellation)
    {
        this.stream = stream;
        this.progress = progress;
        this.cancellation = cancellation;
    }

    /// <param name="progress">Told the bytes so far and their share of the file.</param>
    /// <param name="prefix">Bytes that go before the index, and are no part of it.</param>
    public static void Write(
        SyncmerIndex index,
        Stream stream,
        Action<long, double?>? progress = null,
        ReadOnlySpan<byte> prefix = default,
        CancellationToken cancellation = default)
    {
        using IDisposable lease = index.Lease();
        byte[] description = Describe(index);
        ReadOnlySpan<ulong> frequent = index.FrequentHashes;
        ReadOnlySpan<LetterRun> runs = index.Reference.Runs;
        fixed (void* descriptionBytes = description, frequentBytes = frequent, runBytes = runs)
        {
            var writer = new IndexWriter(stream, progress, cancellation);
            writer.Send(prefix);
            writer.WriteParts(
            [
                new Section((byte*)descriptionBytes, description.Length, lease),
                new Section((byte*)frequentBytes, (long)frequent.Length * sizeof(ulong), lease),
                new Section((byte*)runBytes, (long)runs.Length * sizeof(LetterRun), lease),
                index.Reference.Bases,
                .. index.Seeds.Sections,
            ]);
        }
    }

    private static byte[] Describe(SyncmerIndex index)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(index.Scheme.ToString());
        writer.Write(index.Preset);
        writer.Write((byte)((index.HasCustomScheme ? IndexFormat.CustomSchemeFlag : 0) | (index.IsWeighted ? IndexFormat.WeightedFlag : 0)));
        writer.Write((byte)index.Seeds.Layout.PartitionBits);
        writer.Write((byte)index.Seeds.Layout.BucketBits);
        writer.Write(index.Seeds.FrequentCutoff);
        writer.Write(index.ContigCount);
        foreach (Contig contig in index.Contigs)
        {
            writer.Write(contig.Name);
            writer.Write(contig.Length);
            writer.Write(contig.IsCircular);
        }

        return bytes.ToArray();
    }

    private void WriteParts(Section[] parts)
    {
        var header = new byte[IndexFormat.HeaderLength];
        IndexFormat.Magic.CopyTo(header);
        MemoryMarshal.Write(header.AsSpan(8), IndexFormat.Version);
        MemoryMarshal.Write(header.AsSpan(12), IndexFormat.ByteOrderMark);
        long total = IndexFormat.HeaderLength;
        for (int i = 0; i < parts.Length; i++)
        {
            total += IndexFormat.Padded(parts[i].Length);
            MemoryMarshal.Write(header.AsSpan(IndexFormat.LengthsOffset + (i * sizeof(long))), parts[i].Length);
        }

        Put(header);
        foreach (Section part in parts)
        {
            for (long done = 0; done < part.Length; done += Piece)
            {
                cancellation.ThrowIfCancellationRequested();
                Put(new ReadOnlySpan<byte>(part.Pointer + done, (int)Math.Min(Piece, part.Length - done)));
                progress?.Invoke(written, (double)written / total);
            }

            Put(new byte[IndexFormat.Padded(written) - written]);
        }

        Put(new byte[NativeBlock.Overhang]);
        if (written % IndexFormat.HashBlock != 0)
        {
            blockHashes.Add(block.GetCurrentHashAsUInt64());
        }

        Send(BitConverter.GetBytes(IndexFormat.Checksum(CollectionsMarshal.AsSpan(blockHashes))));
        stream.Write(piece.AsSpan(0, held));
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int length = (int)Math.Min(bytes.Length, IndexFormat.HashBlock - (written % IndexFormat.HashBlock));
            block.Append(bytes[..length]);
            Send(bytes[..length]);
            bytes = bytes[length..];
            written += length;
            if (written % IndexFormat.HashBlock == 0)
            {
                blockHashes.Add(block.GetCurrentHashAsUInt64());
                block.Reset();
            }
        }
    }

    /// <summary>Writes whole pieces, and holds back the rest.</summary>
    private void Send(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int length = Math.Min(bytes.Length, Piece - held);
            bytes[..length].CopyTo(piece.AsSpan(held));
            bytes = bytes[length..];
            held = (held + length) % Piece;
            if (held == 0)
            {
                stream.Write(piece);
            }
        }
    }
}
