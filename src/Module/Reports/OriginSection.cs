using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>Names the reference, the preset and the command behind a report's alignments.</summary>
internal static class OriginSection
{
    private const int MostOfAKind = 5;
    private const string NotRecorded =
        "Not recorded in the file. SAM and BAM have a header for this, and PAF has none.";

    public static void Write(ReportPage page, IReadOnlyList<MappingOrigin> origins)
    {
        if (origins.Count == 0)
        {
            return;
        }

        string[] commands = [.. origins.SelectMany(origin => origin.Commands)];
        page.Facts(
        [
            .. Lines("Reference", origins.Select(Reference)),
            .. Lines("Mapper", origins.SelectMany(origin => origin.Programs)),
            .. Lines("Preset", origins.SelectMany(origin => origin.Presets)),
            .. Lines("Command", commands.Length > 0 ? commands : [NotRecorded]),
        ]);
    }

    private static string Reference(MappingOrigin origin)
    {
        string files = string.Join(", ", origin.References.Distinct());
        string size = Bases(origin.Contigs.Sum(contig => (double)contig.Length));
        string contigs = origin.Contigs switch
        {
            [] => "no sequence is named",
            [{ } only] => $"{size} in one sequence, {only.Name}",
            _ => $"{size} in {Count(origin.Contigs.Count, "sequence")}, of which the first is {origin.Contigs[0].Name}",
        };

        // Without a header, only the sequences that some read maps to are known.
        return files.Length > 0 ? $"{files} ({contigs})"
            : origin.Programs.Any() || origin.Contigs.Count == 0 ? contigs
            : $"at least {contigs}";
    }

    private static IEnumerable<(string, string)> Lines(string name, IEnumerable<string> texts)
    {
        string[] distinct = [.. texts.Distinct()];
        IEnumerable<string> shown =
            distinct.Length > MostOfAKind ? [.. distinct[..MostOfAKind], "and others"] : distinct;
        return shown.Select((text, i) => (i == 0 ? name : "", text));
    }
}
