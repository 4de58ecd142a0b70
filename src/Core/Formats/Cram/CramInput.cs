using System.Buffers.Binary;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>Turns a stream of CRAM into one of BAM records.</summary>
internal static class CramInput
{
    /// <summary>
    /// The magic, the version and the file's name. The container of the header follows, with its length first.
    /// </summary>
    private const int DefinitionLength = 26;

    /// <summary>More than the fields that stand between a container's length and its content.</summary>
    private const int ContainerFields = 1024;

    /// <summary>The length of the container that ends a file.</summary>
    private const int EndLength = 38;

    /// <summary>That container's position on the reference, which spells EOF.</summary>
    private static ReadOnlySpan<byte> EndMark => [0xE0, (byte)'E', (byte)'O', (byte)'F'];

    public static bool StartsWithMagic(ReadOnlySpan<byte> start) =>
        start.StartsWith("CRAM"u8) && start is [_, _, _, _, < 9, ..];

    /// <param name="reference">Without one, samtools finds only a local file that the header names.</param>
    public static Stream Open(
        string path, LookaheadStream cram, CramReference? reference, CancellationToken cancellation)
    {
        HashSet<string> given = [.. reference?.Contigs.Select(contig => contig.Name) ?? []];
        List<string> contigLines = ContigLines(path, cram, cancellation);
        List<string> lacking = contigLines.FindAll(line => !given.Contains(HeaderLine.Field(line, "SN") ?? ""));
        string advice = lacking is [string first, ..]
            ? $" Give the reference that it was written with, which has the contig '{HeaderLine.Field(first, "SN")}'."
            : "";
        if (lacking.Select(line => HeaderLine.Field(line, "UR")).FirstOrDefault(IsRemote) is { } address)
        {
            throw Failure(
                path, $"samtools would fetch its reference from '{address}', and no network is used.{advice}");
        }

        string[] choice = lacking.Count < contigLines.Count ? ["-T", reference!.Fasta(cancellation)] : [];
        var bam = new Samtools(
            ["view", "--no-PG", "-u", .. choice, "-"],
            input => Copy(path, cram, input),
            cause => Failure(path, cause + advice),
            cancellation,
            cram);
        return new BgzfReader(new LookaheadStream(bam), threads: 1, endsFile: true);
    }

    /// <summary>
    /// Whether a place begins with a scheme such as https: or s3:, and not with a drive's letter or file:.
    /// </summary>
    private static bool IsRemote(string? place)
    {
        string local = place is not null && place.StartsWith("file:", StringComparison.Ordinal)
            ? place["file:".Length..]
            : place ?? "";
        return local.IndexOf(':') is > 1 and int colon && !local.AsSpan(0, colon).ContainsAny('/', '\\');
    }

    private static List<string> ContigLines(string path, LookaheadStream cram, CancellationToken cancellation)
    {
        ReadOnlySpan<byte> start = cram.Peek(DefinitionLength + sizeof(int));
        int length = start.Length == DefinitionLength + sizeof(int)
            ? BinaryPrimitives.ReadInt32LittleEndian(start[DefinitionLength..])
            : 0;
        byte[] header = cram.Peek(
            DefinitionLength + ContainerFields + Math.Clamp(length, 0, InputLimits.RecordBytes / 2)).ToArray();
        using var text = new StreamReader(
            new Samtools(
                ["view", "--no-PG", "-H", "-"],
                input => Offer(header, input),
                cause => Failure(path, cause),
                cancellation));
        return [.. text.ReadToEnd().Split('\n').Where(line => HeaderLine.Is(line, "@SQ"))];
    }

    private static void Offer(byte[] header, Stream input)
    {
        try
        {
            input.Write(header);
        }
        catch (IOException)
        {
            // samtools has had all that it needs, or its exit code tells otherwise.
        }
    }

    /// <summary>samtools only warns of a file that is cut off between two containers.</summary>
    private static void Copy(string path, Stream cram, Stream input)
    {
        byte[] buffer = new byte[EndLength + (1 << 16)];
        for (int read; (read = cram.Read(buffer.AsSpan(EndLength))) > 0;)
        {
            input.Write(buffer, EndLength, read);
            buffer.AsSpan(read, EndLength).CopyTo(buffer);
        }

        if (buffer.AsSpan(0, EndLength).IndexOf(EndMark) < 0)
        {
            throw SyncmersException.Malformed(path, "at its end", "the file is cut off: CRAM's end marker is missing.");
        }
    }

    private static SyncmersException Failure(string path, string cause) =>
        new("SamtoolsFailed", $"Cannot read the CRAM file '{path}': {cause}", path);
}
