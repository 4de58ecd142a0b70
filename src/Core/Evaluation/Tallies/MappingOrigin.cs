using Syncmers.Formats;
using Syncmers.Records;

namespace Syncmers.Evaluation;

/// <summary>How a set of alignments was made, as far as its header tells. It does not keep an index alive.</summary>
internal sealed class MappingOrigin(AlignmentHeader header)
{
    private static readonly string[] ReferenceEndings = [".fa", ".fasta", ".fna", ".fas", ".syx", ".mmi"];

    private readonly IReadOnlyList<string> lines = header.Lines;
    private readonly IReadOnlyList<string> referenceFiles = (header.Index as SyncmerIndex)?.Sources ?? [];

    /// <summary>For PAF, only those that some read maps to. Alignments with the same header share this list.</summary>
    public IReadOnlyList<Contig> Contigs { get; } = header.Contigs;

    /// <summary>The mapper's name and version.</summary>
    public IEnumerable<string> Programs =>
        MapperLines().Select(line => $"{ProgramOf(line)} {HeaderLine.Field(line, "VN")}".TrimEnd());

    public IEnumerable<string> Commands => MapperLines().Select(line => HeaderLine.Field(line, "CL")).OfType<string>();

    public IEnumerable<string> Presets => MapperLines().Select(PresetOf).OfType<string>();

    /// <summary>The files of the index in memory, or else those that the commands name.</summary>
    public IEnumerable<string> References =>
        referenceFiles.Count > 0 ? referenceFiles : Commands.Select(ReferenceOf).OfType<string>();

    public bool HasAssemblyPreset =>
        Presets.Any(preset => preset.StartsWith("asm", StringComparison.OrdinalIgnoreCase));

    public bool IsOf(AlignmentHeader other) => other.Lines == lines && other.Contigs == Contigs;

    public bool IsSameAs(MappingOrigin other) => other.lines == lines && other.Contigs == Contigs;

    private static string? ProgramOf(string line) => HeaderLine.Field(line, "PN") ?? HeaderLine.Field(line, "ID");

    /// <summary>Our own line describes the run. Other mappers take a preset after -x, -ax or --preset.</summary>
    private static string? PresetOf(string line)
    {
        if (HeaderLine.Field(line, "DS")?.Split(' ', ',') is ["preset", string own, ..])
        {
            return own;
        }

        return Words(HeaderLine.Field(line, "CL") ?? "")
            .SkipWhile(word => word is not ("--preset" or "-x" or ['-', 'a' or 'c', .., 'x']))
            .ElementAtOrDefault(1);
    }

    /// <summary>The value of -Index, or else the first word that is named like a reference.</summary>
    private static string? ReferenceOf(string command)
    {
        List<string> words = Words(command);
        if (words.IndexOf("-Index") is >= 0 and int option)
        {
            // An index that was never saved appears as a variable.
            return words.ElementAtOrDefault(option + 1) is [not '$', ..] file ? file : null;
        }

        return words.Find(word => ReferenceEndings.Contains(
            Path.GetExtension(WriterOptions.IsGzipName(word) ? Path.GetFileNameWithoutExtension(word) : word),
            StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>A command's words, where text in single quotes is one word.</summary>
    private static List<string> Words(string command) =>
    [
        .. command.Replace("''", "\0", StringComparison.Ordinal).Split('\'')
            .SelectMany((part, i) => i % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(word => word.Replace('\0', '\'')),
    ];

    /// <summary>The mapper is taken to be Syncmers, or else the last program that is not samtools.</summary>
    private IEnumerable<string> MapperLines()
    {
        ILookup<string?, string> byProgram = lines.Where(line => HeaderLine.Is(line, "@PG")).ToLookup(ProgramOf);
        return byProgram.Contains(ProgramLine.Name)
            ? byProgram[ProgramLine.Name]
            : byProgram.LastOrDefault(program => program.Key != "samtools") ?? Enumerable.Empty<string>();
    }
}
