using Syncmers.Evaluation;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>How an assembly differs from its reference.</summary>
/// <param name="summary">The totals of the same alignments, which also know the contigs that have no record.</param>
internal sealed class AssemblySection(AssemblyTally assembly, MappingSummary summary)
{
    private const int MostRows = 15;
    private const int Long = AssemblyTally.LongIndel;
    private const string NotKnown = "needs base-level alignments";

    private readonly Break[] breaks = [.. assembly.Breaks()];
    private readonly Stretch[] ofReference = [.. assembly.UnalignedOfReference()];
    private readonly Stretch[] ofAssembly = [.. assembly.UnalignedOfAssembly()];

    /// <summary>The bases of contigs that a PAF file leaves out because they did not map.</summary>
    private long UnlistedBases => Math.Max(0, summary.BaseCount - assembly.QueryLength);

    public void WriteTiles(ReportPage page)
    {
        long lacking = Size(ofReference), extra = Size(ofAssembly) + UnlistedBases;
        page.Tiles(
        [
            ("Contigs", Number(summary.ReadCount), $"{Bases(summary.BaseCount)}, N50 {Bases(summary.N50)}"),
            ("Identity where aligned", Percent(assembly.Identity), "each indel counts as one difference"),
            ("Reference not aligned", Bases(lacking), Share(lacking, assembly.ReferenceLength)),
            ("Assembly not aligned", Bases(extra), Share(extra, summary.BaseCount)),
        ]);

        long longInsertions = assembly.Insertions.CountFrom(Long), longDeletions = assembly.Deletions.CountFrom(Long);
        int atOrigin = breaks.Count(item => item.Kind == BreakKind.Origin);
        page.Tiles(
        [
            (
                "Substitutions",
                Number(assembly.Substitutions),
                assembly.Substitutions is null ? NotKnown : "bases that differ"),
            Indels(
                $"Small indels, under {Long} bases",
                assembly.Insertions.Count - longInsertions,
                assembly.Deletions.Count - longDeletions),
            Indels($"Long indels, {Long} bases or more", longInsertions, longDeletions),
            (
                "Breaks",
                Number(breaks.Length),
                atOrigin > 0 ? $"{Number(atOrigin)} at the origin of a circle" : "between alignments of one contig"),
        ]);
    }

    /// <param name="isFromPaf">Whether all that is known comes from a PAF file.</param>
    public void WriteTables(ReportPage page, bool isFromPaf)
    {
        WriteBreaks(page);
        string unnamed =
            isFromPaf ? " A PAF file does not name the sequences that nothing maps to, so they are not counted." : "";
        WriteUnaligned(page, "Not aligned in the reference", ofReference, "deletion", unnamed);
        bool mayLackUnmapped = isFromPaf && summary.UnmappedCount == 0;
        string unlisted =
            UnlistedBases > 0 ? $" Contigs that did not map, and are not named in the file, add {Bases(UnlistedBases)}."
            : mayLackUnmapped ? " A PAF file lists contigs that did not map only with -IncludeUnmapped."
            : "";
        WriteUnaligned(page, "Not aligned in the assembly", ofAssembly, "insertion", unlisted);
    }

    private static long Size(Stretch[] stretches) => stretches.Sum(stretch => (long)stretch.Size);

    private static string Share(long part, long whole) => $"{Percent((double)part / whole)} of {Bases(whole)}";

    private static string First(int count) =>
        count > MostRows ? $" The table has {MostRows} of the {Number(count)}." : "";

    private static void WriteUnaligned(ReportPage page, string title, Stretch[] stretches, string gap, string limit)
    {
        if (stretches.Length == 0)
        {
            page.Finding(title, $"Bases in small {gap}s count as aligned.{limit}", "No stretch is left out.");
            return;
        }

        page.Table(
            title,
            $"Stretches outside every alignment, and long {gap}s, the longest first. Positions count from 1."
                + First(stretches.Length) + limit,
            ["Stretch", "Bases"],
            stretches.OrderByDescending(stretch => stretch.Size).Take(MostRows).Select(Row),
            wide: false);

        static (string[], double?) Row(Stretch stretch) =>
            ([stretch.Size == stretch.Length ? $"{stretch.Name} (all)" : stretch.Region, Number(stretch.Size)], null);
    }

    private static string Explain(Break item) => item.Kind switch
    {
        BreakKind.Origin => "Crosses the origin of a circle",
        BreakKind.OtherSequence => "Goes on in another sequence",
        BreakKind.OtherStrand => "Goes on along the other strand",
        _ => $"Jumps {Bases(Math.Abs((long)item.After.Entry - item.Before.Exit))} "
            + (item.After.Entry > item.Before.Exit != item.Before.IsReverse ? "ahead" : "back"),
    };

    private (string, string, string) Indels(string name, long insertions, long deletions) => assembly.HasBases
        ? (name, Number(insertions + deletions), $"{Count(insertions, "insertion")}, {Count(deletions, "deletion")}")
        : (name, Unknown, NotKnown);

    private void WriteBreaks(ReportPage page)
    {
        if (breaks.Length == 0)
        {
            return;
        }

        page.Table(
            "Breaks",
            "At a break, one alignment of a contig ends and the next begins. It may be a true rearrangement or an "
                + "error of the assembly. A break at the origin only means that a circular genome was opened at "
                + "another place. Positions count from 1."
                + (breaks.Length > MostRows ? $" The table has the {MostRows} between the longest alignments." : ""),
            ["On the contig, after", "Leaves the reference at", "Returns to it at", "What the contig does"],
            breaks.OrderByDescending(item => Math.Min(item.Before.Query.Size, item.After.Query.Size)).Take(MostRows)
                .OrderBy(item => item.Before.Query.Name, StringComparer.Ordinal).ThenBy(item => item.Before.Query.End)
                .Select(item => (Cells(item), (double?)null)));

        static string[] Cells(Break item) =>
        [
            $"{item.Before.Query.Name}:{Number(item.Before.Query.End)}",
            $"{item.Before.Target.Name}:{Number(item.Before.Exit)}",
            $"{item.After.Target.Name}:{Number(item.After.Entry)}",
            Explain(item),
        ];
    }
}
