using System.Text;
using Syncmers.Indexing;

namespace Syncmers.Formats;

/// <summary>
/// The reference that samtools needs for CRAM, as a FASTA file. Nothing is done until the file is asked for.
/// </summary>
/// <param name="bases">They must outlive this.</param>
/// <param name="sources">The files that the bases came from.</param>
internal sealed class CramReference(PackedReference bases, IReadOnlyList<string> sources) : IDisposable
{
    private const int Piece = 1 << 20;

    private readonly Lock gate = new();
    private string? fasta;
    private string? folder;

    public IReadOnlyList<Contig> Contigs => bases.Contigs;

    /// <summary>
    /// The user's own file if samtools can index it, since a CRAM file notes where its reference lies. Otherwise a
    /// temporary copy.
    /// </summary>
    public string Fasta(CancellationToken cancellation)
    {
        lock (gate)
        {
            return fasta ??= sources is [string only] && TryIndex(only, cancellation) && HasAllContigs(only)
                ? only
                : WriteCopy(cancellation);
        }
    }

    public void Dispose()
    {
        if (folder is not null)
        {
            Leftovers.Delete(folder);
        }
    }

    /// <summary>Makes the .fai file that samtools would make anyway, unless there is one that is up to date.</summary>
    private static bool TryIndex(string path, CancellationToken cancellation)
    {
        if (InputFile.IsStandardInput(path) || IndexReader.StartOf(path) is not [(byte)'>', ..])
        {
            return false;
        }

        if (File.Exists(path + ".fai"))
        {
            return File.GetLastWriteTimeUtc(RealPath.Of(path + ".fai")) >= File.GetLastWriteTimeUtc(RealPath.Of(path));
        }

        try
        {
            using var indexing =
                new Samtools(["faidx", path], _ => { }, cause => new("SamtoolsFailed", cause), cancellation);
            indexing.CopyTo(Stream.Null);
            return true;
        }
        catch (SyncmersException)
        {
            // Its folder may be read-only, or its lines of unequal length.
            return false;
        }
    }

    /// <summary>Records may have been renamed or cut on their way from the file to the index.</summary>
    private bool HasAllContigs(string path)
    {
        HashSet<string> listed =
            [.. File.ReadLines(path + ".fai").Select(line => string.Join('\t', line.Split('\t').Take(2)))];
        return Contigs.All(contig => listed.Contains($"{contig.Name}\t{contig.Length}"));
    }

    private string WriteCopy(CancellationToken cancellation)
    {
        Leftovers.Add(folder ??= Directory.CreateTempSubdirectory("syncmers-").FullName);
        string path = Path.Join(folder, "reference.fa");
        using FileStream file = File.Create(path);
        var index = new StringBuilder();
        byte[] letters = new byte[Piece];
        foreach ((int number, Contig contig) in Contigs.Index())
        {
            // Each contig is one line.
            file.Write(Encoding.UTF8.GetBytes($">{contig.Name}\n"));
            index.AppendJoin('\t', contig.Name, contig.Length, file.Position, contig.Length, contig.Length + 1);
            index.Append('\n');
            for (long at = bases.StartOf(number), end = at + contig.Length; at < end; at += Piece)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<byte> piece = letters.AsSpan(0, (int)Math.Min(Piece, end - at));
                bases.CopyTo(at, piece);
                file.Write(piece);
            }

            file.WriteByte((byte)'\n');
        }

        File.WriteAllText(path + ".fai", index.ToString());
        return path;
    }
}
