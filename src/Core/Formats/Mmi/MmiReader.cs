using System.Runtime.CompilerServices;
using System.Text;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Takes the contigs out of an index that minimap2 wrote, and passes over its seeds. The file is one or more parts,
/// each with a header, the contigs' names and lengths, the buckets of seeds, and then the bases at four bits each.
/// </summary>
internal sealed class MmiReader
{
    private const int NoBasesFlag = 2;
    private const int MostBucketBits = 30;
    private const int Piece = 1 << 16;

    private readonly string path;
    private readonly BinaryReader file;
    private readonly long size;
    private readonly CancellationToken cancellation;
    private int contigCount;

    private MmiReader(string path, BinaryReader file, CancellationToken cancellation) =>
        (this.path, this.file, size, this.cancellation) = (path, file, file.BaseStream.Length, cancellation);

    /// <summary>It never reads from a pipe, where minimap2 takes no index either.</summary>
    public static bool IsMmi(string path) =>
        !InputFile.IsStandardInput(path) && Minimap2Guard.IsForeign(IndexReader.StartOf(path));

    public static void ReadContigs(string path, IContigSink sink, CancellationToken cancellation)
    {
        using var file =
            new BinaryReader(File.Open(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        var reader = new MmiReader(path, file, cancellation);
        try
        {
            while (file.BaseStream.Position < reader.size)
            {
                reader.ReadPart(sink);
            }
        }
        catch (EndOfStreamException)
        {
            throw reader.Refusal("is cut off");
        }
    }

    private void ReadPart(IContigSink sink)
    {
        bool hasMagic = file.ReadBytes(Minimap2Guard.Magic.Length).AsSpan().SequenceEqual(Minimap2Guard.Magic);
        Skip(2 * sizeof(int)); // The window, and the length of seeds.
        (int bucketBits, int count, int flags) = (file.ReadInt32(), file.ReadInt32(), file.ReadInt32());
        if (!hasMagic || bucketBits is < 0 or > MostBucketBits || count <= 0)
        {
            throw Refusal("is damaged");
        }

        if ((flags & NoBasesFlag) != 0)
        {
            throw Refusal("holds no sequences, as with --idx-no-seq");
        }

        List<Contig> contigs = [];
        while (contigs.Count < count)
        {
            string name = Encoding.UTF8.GetString(file.ReadBytes(file.ReadByte()));
            contigs.Add(
                new Contig(name, file.ReadInt32() is >= 0 and int length ? length : throw Refusal("is damaged")));
        }

        for (int bucket = 0; bucket < 1 << bucketBits; bucket++)
        {
            Skip(sizeof(long) * (long)file.ReadUInt32()); // The places of seeds that have several.
            Skip(2 * sizeof(long) * (long)file.ReadUInt32()); // The keys and values of the hash table.
        }

        ReadBases(contigs, sink);
    }

    /// <summary>
    /// The contigs lie end to end, the earlier base in the low half of a byte, and fill whole words of four bytes.
    /// </summary>
    private void ReadBases(List<Contig> contigs, IContigSink sink)
    {
        long bytesLeft = (contigs.Sum(contig => (long)contig.Length) + 7) / 8 * 4;
        byte[] codes = new byte[Piece / 2], letters = new byte[Piece];
        Span<byte> ready = default;
        foreach (Contig contig in contigs)
        {
            sink.Begin(contig.Name, $"contig {++contigCount}");
            for (int left = contig.Length; left > 0;)
            {
                if (ready.IsEmpty)
                {
                    int count = (int)Math.Min(codes.Length, bytesLeft);
                    file.BaseStream.ReadExactly(codes, 0, count);
                    bytesLeft -= count;
                    ready = Spell(codes.AsSpan(0, count), letters);
                }

                int taken = Math.Min(left, ready.Length);
                sink.Append(ready[..taken]);
                ready = ready[taken..];
                left -= taken;
            }

            sink.End();
        }
    }

    [MethodImpl(Jit.Hot)]
    private Span<byte> Spell(ReadOnlySpan<byte> codes, Span<byte> letters)
    {
        cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<byte> alphabet = "ACGTN???????????"u8;
        for (int i = 0; i < codes.Length; i++)
        {
            letters[2 * i] = alphabet[codes[i] & 15];
            letters[(2 * i) + 1] = alphabet[codes[i] >> 4];
        }

        letters = letters[..(2 * codes.Length)];
        return letters.Contains((byte)'?') ? throw Refusal("is damaged") : letters;
    }

    private void Skip(long bytes)
    {
        if (bytes > 0 && file.BaseStream.Seek(bytes, SeekOrigin.Current) > size)
        {
            throw new EndOfStreamException();
        }
    }

    private SyncmersException Refusal(string fault) =>
        new(
            "MalformedInput",
            $"'{path}' is a minimap2 index that {fault}. Give the reference's FASTA file instead.",
            path);
}
