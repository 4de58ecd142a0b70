using System.Text;
using Syncmers.Records;

namespace Syncmers.Formats;

/// <param name="Name">The gene's symbol, or its ID again if the annotation gives none.</param>
internal sealed record Gene(string Id, string Name);

/// <summary>
/// Finds the genes of an annotation's transcripts, in a second pass over a file that has been found sound. GTF names
/// the gene on each line, and GFF3 by a chain of parents. In BED, each transcript is a gene of its own.
/// </summary>
internal sealed class GeneNames
{
    /// <summary>Longer than any real chain of parents, so that a circle of them ends.</summary>
    private const int MostGenerations = 8;

    // NCBI gives one transcript_id to many genes, so in GTF a transcript is known by where it starts too.
    private readonly Dictionary<(string Contig, int Start, string Name), Gene> byPlace = [];
    private readonly Dictionary<string, (string Parent, Gene Gene)> features = [];
    private readonly HashSet<long> starts;

    private GeneNames(List<Transcript> transcripts) =>
        starts = [.. transcripts.Select(transcript => transcript.Exons[0].Start + 1L)];

    /// <summary>The gene of each transcript that <see cref="AnnotationFile"/> has read from the same file.</summary>
    public static Gene[] Read(
        string path, List<Transcript> transcripts, IReadOnlyList<Contig> contigs, CancellationToken cancellation)
    {
        var names = new GeneNames(transcripts);
        using LookaheadStream content = AsUtf8(new LookaheadStream(InputFile.Open(path, 1, cancellation)));
        while (content.PeekLine(InputLimits.FastaRecordBytes) is [not (byte)'>', ..] text)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var lines = new Fields(text, (byte)'\r'); lines.HasMore;)
            {
                names.Note(Fields.TrimStart(Fields.TrimEnd(lines.Next().TrimStart("\uFEFF"u8))));
            }

            content.Skip(text.Length);
        }

        var genes = new Gene[transcripts.Count];
        for (int i = 0; i < genes.Length; i++)
        {
            // The part of a transcript beyond the origin of a circle follows the rest, and starts on no line.
            (string name, int contig, _, (int Start, int End)[] exons) = transcripts[i];
            genes[i] = names.byPlace.GetValueOrDefault((contigs[contig].Name, exons[0].Start, name))
                ?? names.AncestorOf(name)
                ?? (i > 0 && transcripts[i - 1].Name == name ? genes[i - 1] : new Gene(name, name));
        }

        return genes;
    }

    private static LookaheadStream AsUtf8(LookaheadStream content) =>
        RecognisedFile.WideEncoding(content.Peek(4)) is { } wide
            ? new LookaheadStream(Encoding.CreateTranscodingStream(content, wide, Encoding.UTF8))
            : content;

    /// <summary>
    /// From attributes such as <c>gene_id "a"; level 2;</c> or <c>ID=a;Name=b</c>. Null if none has a value.
    /// </summary>
    private static string? Value(ReadOnlySpan<byte> attributes, ReadOnlySpan<byte> key)
    {
        for (int from = 0; attributes[from..].IndexOf(key) is >= 0 and int found; from += found + key.Length)
        {
            ReadOnlySpan<byte> rest = attributes[(from + found + key.Length)..];
            if (attributes[..(from + found)].TrimEnd((byte)' ') is [] or [.., (byte)';']
                && rest is [(byte)' ' or (byte)'=', ..])
            {
                rest = rest[1..].TrimStart((byte)' ');
                var values = rest is [(byte)'"', ..] ? new Fields(rest[1..], (byte)'"') : new Fields(rest, (byte)';');
                return Fields.TrimEnd(values.Next()) is [_, ..] value ? Fields.FreeText(value) : null;
            }
        }

        return null;
    }

    private void Note(ReadOnlySpan<byte> line)
    {
        const int ColumnsBeforeAttributes = 4;
        var columns = new Columns(line);
        ReadOnlySpan<byte> contig = columns.Next();
        columns.Next();
        ReadOnlySpan<byte> type = columns.Next();
        if (contig is [(byte)'#', ..] || !Fields.TryNumber(columns.Next(), int.MinValue, int.MaxValue, out long start))
        {
            return;
        }

        // Most lines are exons, and only a transcript's first can say anything that is needed.
        bool startsTranscript = starts.Contains(start);
        bool isPart = type.SequenceEqual("exon"u8) || type.SequenceEqual("CDS"u8);
        if (isPart && !startsTranscript)
        {
            return;
        }

        for (int skipped = 0; skipped < ColumnsBeforeAttributes; skipped++)
        {
            columns.Next();
        }

        ReadOnlySpan<byte> attributes = columns.Last();
        bool isGff3 = attributes.IndexOfAny((byte)'=', (byte)' ') is >= 0 and int sign && attributes[sign] == '=';
        if (isGff3 && !isPart)
        {
            NoteFeature(attributes);
        }
        else if (!isGff3 && startsTranscript
            && Value(attributes, "transcript_id"u8) is { } transcript && Value(attributes, "gene_id"u8) is { } id)
        {
            string name = Value(attributes, "gene_name"u8) ?? Value(attributes, "gene"u8) ?? id;
            (string, int, string) place = (Fields.FreeText(contig), (int)start - 1, transcript);
            if (name != id || !byPlace.ContainsKey(place))
            {
                byPlace[place] = new Gene(id, name);
            }
        }
    }

    private void NoteFeature(ReadOnlySpan<byte> attributes)
    {
        if (Value(attributes, "ID"u8) is not { } feature)
        {
            return;
        }

        // Ensembl's ID has a prefix, and gffread names a gene that has no line of its own.
        string id = Value(attributes, "gene_id"u8) ?? Value(attributes, "geneID"u8) ?? feature;
        string name = Value(attributes, "gene_name"u8) ?? Value(attributes, "Name"u8) ?? id;
        string parent = Value(attributes, "Parent"u8)?.Split(',')[0] ?? "";
        features.TryAdd(feature, (parent, new Gene(Uri.UnescapeDataString(id), Uri.UnescapeDataString(name))));
    }

    /// <summary>
    /// The feature at the top of a chain of parents in GFF3, or null if the file has no line for this one.
    /// </summary>
    private Gene? AncestorOf(string feature)
    {
        Gene? gene = null;
        for (int generation = 0; generation < MostGenerations && feature.Length > 0; generation++)
        {
            if (!features.TryGetValue(feature, out (string Parent, Gene Gene) found))
            {
                return gene is null ? null : new Gene(feature, feature);
            }

            (feature, gene) = found;
        }

        return gene;
    }
}
