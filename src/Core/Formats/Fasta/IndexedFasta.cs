using System.Text;
using Syncmers.Hardware;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>
/// Reads stretches of a FASTA file by way of its .fai index. Nothing in an index names its file, so it is believed
/// only while the titles, line ends and last bases stand where it says. For one thread.
/// </summary>
internal sealed class IndexedFasta : IContigBases, IDisposable
{
    private const int Piece = 1 << 16;

    private readonly string path;
    private readonly SeekableText text;
    private readonly List<FastaEntry> entries;
    private readonly HashSet<int> verified = [];
    private readonly Buffer<byte> lines = new();
    private readonly Buffer<byte> bases = new();

    private IndexedFasta(string path, string indexPath, string? blockIndex)
    {
        this.path = path;
        IndexPath = indexPath;
        entries = FastaIndex.Read(indexPath);
        Contigs = entries.ConvertAll(entry => entry.Contig);
        text = new SeekableText(path, blockIndex);
    }

    public IReadOnlyList<Contig> Contigs { get; }

    public string IndexPath { get; }

    /// <summary>Null unless the file is FASTA with a .fai beside it, and is plain or else has a .gzi too.</summary>
    public static IndexedFasta? TryOpen(string path, CancellationToken cancellation)
    {
        bool isFile = !InputFile.IsStandardInput(path) && !FileIdentity.IsPipeOrDevice(path);
        if (!isFile || Beside(path, ".fai") is not { } indexPath)
        {
            return null;
        }

        string? blockIndex;
        using (RecognisedFile file = RecognisedFile.Open(path, "FASTA", 1, cancellation))
        {
            blockIndex = file.Input.IsBgzf ? Beside(path, ".gzi") : null;
            if (file.Kind != ContentKind.Fasta || file.IsConverted || (file.Input.IsGzip && blockIndex is null))
            {
                return null;
            }
        }

        IndexedFasta? fasta = null;
        try
        {
            // The last contig shows a file that has grown, or any change of length further up.
            fasta = new IndexedFasta(path, indexPath, blockIndex);
            fasta.Verify(fasta.entries.Count - 1);
            return fasta;
        }
        catch (InvalidDataException damage)
        {
            fasta?.Dispose();
            throw Misfit(path, indexPath, damage);
        }
    }

    public void CopyBases(int contig, int start, Span<byte> destination)
    {
        try
        {
            Verify(contig);
            for (int done = 0, count; done < destination.Length; done += count)
            {
                count = Math.Min(Piece, destination.Length - done);
                CopyPiece(entries[contig], start + done, destination.Slice(done, count));
            }
        }
        catch (InvalidDataException damage)
        {
            throw Misfit(path, IndexPath, damage);
        }
    }

    public void Dispose() => text.Dispose();

    /// <summary>An index beside the file, or beside the one that it links to.</summary>
    private static string? Beside(string path, string extension) =>
        Array.Find([path + extension, FileIdentity.FollowLinks(path) + extension], File.Exists);

    private static SyncmersException Misfit(string path, string indexPath, InvalidDataException damage) => new(
        "WrongIndex",
        $"The index '{indexPath}' is damaged, or was not made from '{path}' as it is now: {damage.Message} "
            + "Delete it, or make it again with samtools faidx.",
        indexPath);

    private void CopyPiece(FastaEntry entry, int start, Span<byte> destination)
    {
        long from = entry.OffsetOf(start), to = entry.OffsetOf(start + destination.Length - 1) + 1;
        ReadOnlySpan<byte> piece = text.Read(from, lines.Sized((int)(to - from)));
        int taken = Bases.Normalise(piece, bases.Sized(piece.Length), out int written, Machine.BestWidth);
        if (taken < piece.Length && piece[taken] != '>')
        {
            string cause = Bases.NotABase(piece[taken], (long)start + written).Message;
            throw SyncmersException.Malformed(path, $"contig '{entry.Contig.Name}'", cause);
        }

        if (written != destination.Length)
        {
            throw new InvalidDataException($"the lines of '{entry.Contig.Name}' are not as long as it says.");
        }

        bases.Span[..written].CopyTo(destination);
    }

    private void Verify(int contig)
    {
        if (verified.Contains(contig))
        {
            return;
        }

        FastaEntry entry = entries[contig];
        if (!FollowsItsTitle(entry))
        {
            throw new InvalidDataException($"'{entry.Contig.Name}' does not start where it says.");
        }

        if (entry.Contig.Length > 0 && !EndsThere(entry, isLast: contig == entries.Count - 1))
        {
            throw new InvalidDataException($"'{entry.Contig.Name}' does not end where it says, or is not the last.");
        }

        verified.Add(contig);
    }

    private bool FollowsItsTitle(FastaEntry entry)
    {
        int size = (int)Math.Min(entry.Offset, Piece);
        ReadOnlySpan<byte> before = text.Read(entry.Offset - size, lines.Sized(size));
        if (before.Length < size || before[^1] != '\n')
        {
            return false;
        }

        ReadOnlySpan<byte> title = before[(before[..^1].LastIndexOf((byte)'\n') + 1)..];
        return title[0] == '>' && new TitleLine(title).Name.SequenceEqual(Encoding.UTF8.GetBytes(entry.Contig.Name));
    }

    private bool EndsThere(FastaEntry entry, bool isLast)
    {
        ReadOnlySpan<byte> tail = text.Read(entry.End - 1, lines.Sized(Piece));
        if (tail.IsEmpty || Fields.IsBlank(tail[0]))
        {
            return false;
        }

        ReadOnlySpan<byte> next = Fields.TrimStart(tail[1..]);
        return isLast ? next.IsEmpty : next is [(byte)'>', ..];
    }
}
