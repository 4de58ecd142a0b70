using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Syncmers.Hardware;

namespace Syncmers.Indexing;

/// <summary>
/// Opens a .syx file. The checksum catches damage. Look-ups trust the arrays without bounds checks, so their structure
/// is checked as well: a faulty file with a right checksum must not crash the shell either.
/// </summary>
internal sealed unsafe class IndexReader
{
    private readonly string path;
    private readonly MappedFile file;
    private readonly Crew crew;
    private readonly Section[] parts = new Section[IndexFormat.PartCount];
    private IndexScan scan;

    private IndexReader(string path, MappedFile file, Crew crew)
    {
        this.path = path;
        this.file = file;
        this.crew = crew;
    }

    /// <summary>
    /// Whether a file is meant as an index of ours. minimap2's counts as sequences. It never reads from a pipe.
    /// </summary>
    public static bool LooksLikeIndex(string path)
    {
        ReadOnlySpan<byte> start = StartOf(path);
        return path.EndsWith(".syx", StringComparison.OrdinalIgnoreCase)
            ? !Minimap2Guard.IsForeign(start)
            : start.StartsWith(IndexFormat.Magic[..4]) || start.StartsWith(Minimap2Guard.Bytes);
    }

    /// <summary>
    /// The first bytes of a regular file, enough to tell an index by. A pipe gives none, and loses none.
    /// </summary>
    public static byte[] StartOf(string path)
    {
        if (LengthOf(path) == 0)
        {
            return [];
        }

        using FileStream stream = OpenShared(path);
        byte[] start = new byte[Minimap2Guard.Length];
        return stream.CanSeek ? start[..RandomAccess.Read(stream.SafeFileHandle, start, 0)] : [];
    }

    /// <summary>A file's length, through any links. Pipes and devices have none.</summary>
    public static long LengthOf(string path) => new FileInfo(RealPath.Of(path)) is { Exists: true } file ? file.Length : 0;

    public static SyncmerIndex Open(string path, Crew crew)
    {
        if (LengthOf(path) == 0)
        {
            throw Refusal(path, "is not a Syncmers index: it is empty, or not a regular file.");
        }

        using FileStream stream = OpenShared(path);
        var file =
            new MappedFile(stream, StartOf(path).AsSpan().StartsWith(Minimap2Guard.Bytes) ? Minimap2Guard.Length : 0);
        try
        {
            var reader = new IndexReader(path, file, crew);
            reader.ReadHeader();
            reader.VerifyChecksum();
            return reader.ReadIndex();
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream OpenShared(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, bufferSize: 0);

    private static SyncmersException Refusal(string path, string cause) => new("MalformedInput", $"'{path}' {cause}", path);

    /// <summary>Whether every bucket lies within its partition, and every partition within the table.</summary>
    private static bool AreBucketsSound(SeedTable seeds, long offsetDrops)
    {
        int buckets = seeds.Layout.BucketsPerPartition;
        long* starts = (long*)seeds.Sections[0].Pointer;
        uint* offsets = (uint*)seeds.Sections[1].Pointer;
        for (int partition = 0; partition < seeds.Layout.PartitionCount; partition++, offsets += buckets + 1)
        {
            long first = starts[partition], end = starts[partition + 1];
            if (first < 0 || end < first || end > seeds.Count || end - first > int.MaxValue
                || offsets[0] != 0 || offsets[buckets] != end - first)
            {
                return false;
            }

            // Offsets may drop only where they start again from 0.
            offsetDrops -= partition > 0 && offsets[-1] > 0 ? 1 : 0;
        }

        return offsetDrops == 0;
    }

    /// <summary>For a reference of more than 2^32 bases, where the tags hold a part of each position.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool AreLongPositionsSound(SeedTable seeds, int partition, long totalLength)
    {
        long* starts = (long*)seeds.Sections[0].Pointer + partition;
        long lastHit = (2 * totalLength) - 1;

        // Any difference that is negative leaves its sign here.
        long signs = 0;
        for (long entry = starts[0], end = starts[1]; entry < end; entry++)
        {
            signs |= lastHit - seeds.HitAt(entry);
        }

        return signs >= 0;
    }

    private void ReadHeader()
    {
        var header = new ReadOnlySpan<byte>(file.Pointer, (int)Math.Min(file.Length, IndexFormat.HeaderLength));
        if (!IndexFormat.Magic.StartsWith(header[..Math.Min(header.Length, IndexFormat.Magic.Length)]))
        {
            throw Refusal(path, Minimap2Guard.IsForeign(header)
                ? "is a minimap2 index (.mmi), whose seeds Syncmers cannot use. New-SyncmerIndex indexes its sequences."
                : "is not a Syncmers index. New-SyncmerIndex -OutFile makes one from a FASTA file.");
        }

        if (header.Length < IndexFormat.HeaderLength)
        {
            throw Refusal(path, "is cut off: it ends inside the index's header.");
        }

        uint mark = MemoryMarshal.Read<uint>(header[12..]);
        if (mark == 0x04030201)
        {
            throw Refusal(path, "was written on a machine with the other byte order. Build the index again here.");
        }

        uint version = MemoryMarshal.Read<uint>(header[8..]);
        Require(mark == IndexFormat.ByteOrderMark && version > 0, "its header is not valid");
        if (version > IndexFormat.Version)
        {
            throw Refusal(path, $"has index format {version}, newer than the format {IndexFormat.Version} that this Syncmers reads. Update Syncmers, or build the index again.");
        }

        long end = IndexFormat.HeaderLength;
        for (int i = 0; i < parts.Length; i++)
        {
            long length = MemoryMarshal.Read<long>(header[(IndexFormat.LengthsOffset + (i * sizeof(long)))..]);
            Require(length is >= 0 and < 1L << 48, "its header is not valid");
            parts[i] = new Section(file.Pointer + end, length, file);
            end += IndexFormat.Padded(length);
        }

        end += IndexFormat.TrailerLength;
        if (file.Length < end)
        {
            throw Refusal(path, $"is cut off: it has {file.Length} of the {end} bytes that its header promises. Copy or build the index again.");
        }

        Require(file.Length == end, "it is longer than its header says");
    }

    private void VerifyChecksum()
    {
        var covered = new Section(file.Pointer, file.Length - sizeof(ulong), file);
        scan = IndexScan.Of(covered, Part(IndexPart.Offsets), Part(IndexPart.Positions), crew);
        Require(scan.Checksum == *(ulong*)(covered.Pointer + covered.Length), "its checksum does not match");
    }

    private SyncmerIndex ReadIndex()
    {
        Section description = Part(IndexPart.Description);
        using var reader = new BinaryReader(new UnmanagedMemoryStream(description.Pointer, description.Length), Encoding.UTF8);
        try
        {
            SelectionScheme scheme = ParseScheme(reader.ReadString());
            string preset = reader.ReadString();
            byte flags = reader.ReadByte();
            int partitionBits = reader.ReadByte(), bucketBits = reader.ReadByte(), cutoff = reader.ReadInt32();
            PackedReference reference = ReadReference(reader);
            SeedTable seeds = ReadSeeds(new SeedLayout(partitionBits, bucketBits, SeedLayout.HighBitsFor(reference.TotalLength)), cutoff, reference.TotalLength);
            var options = new IndexOptions(scheme, preset) { HasCustomScheme = (flags & IndexFormat.CustomSchemeFlag) != 0 };
            ulong[]? frequent = (flags & IndexFormat.WeightedFlag) != 0 ? ReadArray<ulong>(IndexPart.FrequentKmers) : null;
            return new SyncmerIndex(options, reference, seeds, frequent) { Path = path, Sources = [path] };
        }
        catch (Exception exception) when (exception is IOException or FormatException)
        {
            throw Damaged("its description is not valid");
        }
    }

    private SelectionScheme ParseScheme(string text)
    {
        try
        {
            return SelectionScheme.Parse(text);
        }
        catch (SyncmersException problem)
        {
            throw Refusal(path, $"has a scheme that this Syncmers cannot use. {problem.Message}");
        }
    }

    private PackedReference ReadReference(BinaryReader reader)
    {
        int count = reader.ReadInt32();
        Require(count > 0 && count <= reader.BaseStream.Length, "its number of contigs is not valid");
        var contigs = new Contig[count];
        var names = new HashSet<string>(count, StringComparer.Ordinal);
        for (int i = 0; i < count; i++)
        {
            Contig contig = contigs[i] = new Contig(reader.ReadString(), reader.ReadInt32(), reader.ReadBoolean());
            Require(
                contig.Length is > 0 and <= PackedReference.MaxContigLength && ReferenceBuilder.FaultOfName(contig.Name) is null && names.Add(contig.Name),
                "a contig's name or length is not valid");
        }

        var reference = new PackedReference(contigs, Part(IndexPart.Bases), ReadArray<LetterRun>(IndexPart.LetterRuns));
        Require(reference.Bases.Length == (reference.TotalLength + 3) / 4, "its bases do not match its contigs");
        long previousEnd = 0;
        foreach (LetterRun run in reference.Runs)
        {
            Require(
                run.Start >= previousEnd && run.Length > 0 && run.Start <= reference.TotalLength - run.Length && run.Letter is >= 'A' and <= 'Z',
                "its ambiguous bases are not valid");
            previousEnd = run.End;
        }

        return reference;
    }

    private SeedTable ReadSeeds(SeedLayout layout, int cutoff, long totalLength)
    {
        var seeds = new SeedTable(layout, cutoff, Part(IndexPart.PartitionStarts), Part(IndexPart.Offsets), Part(IndexPart.Tags), Part(IndexPart.Positions));
        Require(
            layout is { PartitionBits: >= 1 and <= SeedLayout.MaxPartitionBits, BucketBits: <= SeedLayout.MaxBucketBits, HighPositionBits: <= SeedLayout.MaxHighPositionBits }
                && cutoff > 0
                && Part(IndexPart.PartitionStarts).Length == (layout.PartitionCount + 1L) * sizeof(long)
                && Part(IndexPart.Offsets).Length == layout.OffsetCount * sizeof(uint)
                && Part(IndexPart.Tags).Length == seeds.Count * sizeof(ushort),
            "the sizes of its seed table do not agree");

        const string PointsOutside = "its seed table points outside itself or the reference";
        Require(AreBucketsSound(seeds, scan.OffsetDrops) && scan.GreatestPosition < totalLength, PointsOutside);
        if (layout.HighPositionBits > 0)
        {
            crew.Stage(1, 1).Run(layout.PartitionCount, (_, partition) =>
                Require(AreLongPositionsSound(seeds, partition, totalLength), PointsOutside));
        }

        return seeds;
    }

    private T[] ReadArray<T>(IndexPart part)
        where T : unmanaged
    {
        Section section = Part(part);
        Require(section.Length % sizeof(T) == 0 && section.Length / sizeof(T) <= Array.MaxLength, "its header is not valid");
        return new ReadOnlySpan<T>(section.Pointer, (int)(section.Length / sizeof(T))).ToArray();
    }

    private Section Part(IndexPart part) => parts[(int)part];

    private void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw Damaged(cause);
        }
    }

    private SyncmersException Damaged(string cause) => Refusal(path, $"is damaged: {cause}. Copy or build the index again.");
}
