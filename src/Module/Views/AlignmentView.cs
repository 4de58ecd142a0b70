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

    public static SequenceView Render(ReadAlignment alignment, ReadOnlySpan<AlignedColumn> columns, int width, Palette palette)
    {
        var text = new ViewText(palette);
        int matches = 0;
        foreach (AlignedColumn column in columns)
        {
            matches += column.IsMatch ? 1 : 0;
        }

        text.Add(ReadLabel, palette.Faint).Add(alignment.ReadName, palette.Strong)
            .Add(Invariant($" {alignment.ReadStart}-{alignment.ReadEnd} of {alignment.ReadLength}, strand {alignment.Strand}")).EndLine()
            .Add(TargetLabel, palette.Faint).Add(alignment.TargetName!, palette.Strong)
            .Add(Invariant($" {alignment.TargetStart}-{alignment.TargetEnd} of {alignment.TargetLength}")).EndLine()
            .Add(Invariant($"{alignment.Kind}, MAPQ {alignment.MappingQuality}, {matches} of {columns.Length} columns match"))
            .Add(Invariant($" ({(double)matches / Math.Max(columns.Length, 1):0.0%})")).EndLine();

        int digits = Invariant($"{Math.Max(alignment.TargetEnd, alignment.ReadEnd)}").Length;
        int perRow = Math.Max(10, (width - TargetLabel.Length - (2 * digits) - 2) / 10 * 10);
        int target = alignment.TargetStart, read = alignment.IsReverse ? alignment.ReadEnd : alignment.ReadStart;
        for (int from = 0; from < columns.Length; from += perRow)
        {
            ReadOnlySpan<AlignedColumn> row = columns.Slice(from, Math.Min(perRow, columns.Length - from));
            text.EndLine();
            WriteRow(row, TargetLabel, column => column.Target, ref target, 1);
            text.Add(new string(' ', TargetLabel.Length + digits + 1));
            foreach (AlignedColumn column in row)
            {
                text.Add(column.IsMatch ? '|' : column.IsGap ? ' ' : '*', column.IsMatch || column.IsGap ? palette.Faint : palette.Mismatch);
            }

            text.EndLine();
            WriteRow(row, ReadLabel, column => column.Read, ref read, alignment.IsReverse ? -1 : 1);
        }

        return text.ToView(alignment.ReadName);

        void WriteRow(ReadOnlySpan<AlignedColumn> row, string label, Func<AlignedColumn, byte> letterOf, ref int position, int step)
        {
            text.Add(label + Invariant($"{position} ").PadLeft(digits + 1), palette.Faint);
            foreach (AlignedColumn column in row)
            {
                text.Add((char)letterOf(column), column.IsMatch ? "" : column.IsGap ? palette.Gap : palette.Mismatch);
                position += letterOf(column) == AlignedColumn.Gap ? 0 : step;
            }

            text.Add(Invariant($" {position}"), palette.Faint).EndLine();
        }
    }
}
