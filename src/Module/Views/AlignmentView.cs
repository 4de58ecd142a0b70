using System.Runtime.InteropServices;
using Syncmers.Evaluation;
using static System.FormattableString;

namespace Syncmers.Views;

/// <summary>The base-by-base view. Each row gives the 0-based boundaries at which it starts and ends.</summary>
internal static class AlignmentView
{
    private const string TargetLabel = "Target ", ReadLabel = "Read   ";

    public static SequenceView Unmapped(ReadAlignment alignment, Palette palette) => new ViewText(palette)
        .Add(alignment.ReadName, palette.Strong)
        .Add(Invariant($" ({alignment.ReadLength} bases) is unmapped: {alignment.UnmappedReason ?? UnmappedReason.Unknown}"))
        .EndLine()
        .ToView(alignment.ReadName);

    public static SequenceView Render(ShownAlignment shown, int width, Palette palette)
    {
        var text = new ViewText(palette);
        ReadOnlySpan<AlignedColumn> columns = CollectionsMarshal.AsSpan(shown.Columns);
        int matches = shown.Columns.Count(column => column.IsMatch), aligned = shown.Columns.Count(column => !column.IsIntron);
        int introns = shown.Columns.Count(column => column.Target == AlignedColumn.Intron);
        text.Add(ReadLabel, palette.Faint).Add(shown.ReadName, palette.Strong).Add($" {shown.ReadPlace}, strand {shown.Strand}").EndLine()
            .Add(TargetLabel, palette.Faint).Add(shown.TargetName, palette.Strong).Add($" {shown.TargetPlace}").EndLine()
            .Add(Invariant($"{shown.Kind}, MAPQ {shown.MappingQuality}, {matches} of {aligned} columns match ({(double)matches / Math.Max(aligned, 1):0.0%})"))
            .Add(introns == 0 ? "" : Invariant($", {introns} intron{(introns == 1 ? "" : "s")}")).EndLine();

        int read = shown.ReadPosition, step = shown.Strand == "-" ? -1 : 1;
        int readEnd = step < 0 ? read : read + shown.Columns.Count(HasRead);
        int digits = Invariant($"{Math.Max(columns.IsEmpty ? 0 : columns[^1].Position + columns[^1].Span, readEnd)}").Length;
        int perRow = Math.Max(10, (width - TargetLabel.Length - (2 * digits) - 2) / 10 * 10);
        for (int count; !columns.IsEmpty; columns = columns[count..])
        {
            count = 1;
            for (int used = WidthOf(columns[0]); count < columns.Length && (used += WidthOf(columns[count])) <= perRow;)
            {
                count++;
            }

            ReadOnlySpan<AlignedColumn> row = columns[..count];
            text.EndLine().Add(TargetLabel + Invariant($"{row[0].Position} ").PadLeft(digits + 1), palette.Faint);
            foreach (AlignedColumn column in row)
            {
                _ = column.Target == AlignedColumn.Intron ? text.Add(ShownAlignment.Folded(column.Span), palette.Faint) : text.Add((char)column.Target, StyleOf(column));
            }

            text.Add(Invariant($" {row[^1].Position + row[^1].Span}"), palette.Faint).EndLine().Add(new string(' ', TargetLabel.Length + digits + 1));
            foreach (AlignedColumn column in row)
            {
                bool isMismatch = !column.IsMatch && !column.IsGap && !column.IsIntron;
                text.Add(column.IsMatch ? '|' : isMismatch ? '*' : ' ', isMismatch ? palette.Mismatch : palette.Faint, WidthOf(column));
            }

            text.EndLine().Add(ReadLabel + Invariant($"{read} ").PadLeft(digits + 1), palette.Faint);
            foreach (AlignedColumn column in row)
            {
                text.Add((char)column.Read, StyleOf(column), WidthOf(column));
                read += HasRead(column) ? step : 0;
            }

            text.Add(Invariant($" {read}"), palette.Faint).EndLine();
        }

        return text.ToView(shown.ReadName);

        string StyleOf(AlignedColumn column) => column.IsMatch ? "" : column.IsIntron ? palette.Faint : column.IsGap ? palette.Gap : palette.Mismatch;
    }

    private static bool HasRead(AlignedColumn column) => column.Read is not (AlignedColumn.Gap or AlignedColumn.Intron);

    private static int WidthOf(AlignedColumn column) => column.Target == AlignedColumn.Intron ? ShownAlignment.Folded(column.Span).Length : 1;
}
