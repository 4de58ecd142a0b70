using System.Runtime.CompilerServices;
using Syncmers.Formats;
using Syncmers.Hardware;

namespace Syncmers.Evaluation;

/// <summary>
/// An annotation's genes and transcripts, numbered in the file's order, and found by position. For one thread.
/// </summary>
internal sealed class GeneModel
{
    private const int BinBits = 12;

    private readonly Dictionary<string, int> contigIds;
    private readonly List<int>?[]?[] bins;
    private readonly List<int> found = [];
    private readonly long[] foundInSearch;
    private long search;

    /// <param name="genes">The gene of each transcript.</param>
    public GeneModel(IReadOnlyList<Contig> contigs, List<Transcript> transcripts, Gene[] genes)
    {
        Contigs = contigs;
        Transcripts = transcripts;
        contigIds = contigs.Index().ToDictionary(contig => contig.Item.Name, contig => contig.Index);
        bins = new List<int>?[]?[contigs.Count];
        foundInSearch = new long[transcripts.Count];
        GeneOf = new int[transcripts.Count];
        RowOf = new int[transcripts.Count];
        Dictionary<string, int> geneIds = [];
        Dictionary<(int, string), int> rows = [];
        for (int id = 0; id < transcripts.Count; id++)
        {
            if (geneIds.TryAdd(genes[id].Id, Genes.Count))
            {
                Genes.Add(genes[id]);
            }

            GeneOf[id] = geneIds[genes[id].Id];
            rows.TryAdd((GeneOf[id], transcripts[id].Name), id);
            RowOf[id] = rows[(GeneOf[id], transcripts[id].Name)];
            File(id);
        }
    }

    public IReadOnlyList<Contig> Contigs { get; }

    public List<Transcript> Transcripts { get; }

    public List<Gene> Genes { get; } = [];

    /// <summary>For each transcript, the number of its gene.</summary>
    public int[] GeneOf { get; }

    /// <summary>
    /// For each transcript, the first of its name and gene. Copies, as on X and Y, are counted together.
    /// </summary>
    public int[] RowOf { get; }

    public static GeneModel Read(
        string path, IReadOnlyList<Contig> contigs, Action<string>? warn, CancellationToken stop)
    {
        if (InputFile.IsStandardInput(path) || FileIdentity.IsPipeOrDevice(path))
        {
            throw new SyncmersException(
                "UnsupportedOption", $"The annotation '{path}' must be a file, not a pipe.", path);
        }

        List<Transcript> transcripts = AnnotationFile.ReadTranscripts(path, contigs, stop, warn);
        return new GeneModel(contigs, transcripts, GeneNames.Read(path, transcripts, contigs, stop));
    }

    /// <summary>The number of a contig of this name and length, or null.</summary>
    public int? IdOf(Contig contig) =>
        contigIds.TryGetValue(contig.Name, out int id) && Contigs[id].Length == contig.Length ? id : null;

    /// <summary>
    /// The transcripts with an exon in or near any of the stretches, each once. Valid until the next call.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public List<int> Near(int contig, ReadOnlySpan<(int Start, int End)> stretches)
    {
        found.Clear();
        search++;
        List<int>?[] ofContig = bins[contig] ?? [];
        int bin = 0;
        foreach ((int start, int end) in stretches)
        {
            for (bin = Math.Max(bin, start >> BinBits); bin <= (end - 1) >> BinBits && bin < ofContig.Length; bin++)
            {
                for (int i = 0; ofContig[bin] is { } ids && i < ids.Count; i++)
                {
                    if (foundInSearch[ids[i]] != search)
                    {
                        foundInSearch[ids[i]] = search;
                        found.Add(ids[i]);
                    }
                }
            }
        }

        return found;
    }

    private void File(int id)
    {
        Transcript transcript = Transcripts[id];
        List<int>?[] ofContig =
            bins[transcript.Contig] ??= new List<int>?[(Contigs[transcript.Contig].Length >> BinBits) + 1];
        int bin = 0;
        foreach ((int start, int end) in transcript.Exons)
        {
            for (bin = Math.Max(bin, start >> BinBits); bin <= (end - 1) >> BinBits; bin++)
            {
                (ofContig[bin] ??= []).Add(id);
            }
        }
    }
}
