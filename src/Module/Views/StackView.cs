using System.Globalization;
using System.Text;
using Syncmers.Evaluation;

namespace Syncmers.Views;

/// <summary>
/// Reads stacked under the reference, with a dot for each match. The reference is widened wherever a read has an
/// insertion, and folded wherever no read has a base, as in an intron.
/// </summary>
internal sealed class StackView
{
    private const int LongestName = 20;
    private const int LongestInsertion = 12;
    private const string TargetLabel = "Target";

    private readonly List<ShownAlignment> reads;
    private readonly CancellationToken cancellation;

    // The line of the reference, and beneath it that of a read that has nothing to show there.
    private readonly StringBuilder target = new();
    private readonly StringBuilder blank = new();

    // For each letter of those lines, the position on the contig of the first base at or after it.
    private readonly List<int> positions = [];
    private readonly Dictionary<int, Site> sites = [];

    public StackView(List<ShownAlignment> reads, CancellationToken cancellation)
    {
        this.reads = reads;
        this.cancellation = cancellation;
        foreach (ShownAlignment read in reads)
        {
            foreach ((AlignedColumn column, string letters) in Cells(read))
            {
                Site site = SiteAt(column.Position);
                site.InsertionWidth = column.Span == 0 ? Math.Max(site.InsertionWidth, letters.Length) : site.InsertionWidth;
                if (column.Span > 0 && column.Target != AlignedColumn.Intron && site.Letter is 0 or AlignedColumn.Same or AlignedColumn.Unknown)
                {
                    site.Letter = column.Target;
                }
            }

            SiteAt(read.Columns[^1].Position + read.Columns[^1].Span);
        }

        int[] order = [.. sites.Keys.Order()];
        for (int i = 0; i < order.Length; i++)
        {
            Site site = sites[order[i]];
            site.Offset = target.Length;
            Lay(new string('-', site.InsertionWidth), ' ', order[i]);
            Lay(site.Letter == 0 ? "" : ((char)site.Letter).ToString(), '~', order[i]);
            int next = order[i] + (site.Letter == 0 ? 0 : 1);
            Lay(i + 1 < order.Length && order[i + 1] > next ? ShownAlignment.Folded(order[i + 1] - next) : "", '~', next);
        }

        positions.Add(order[^1]);
    }

    public SequenceView Render(string region, int width, Palette palette)
    {
        (string Label, int Offset, string Line)[] rows = [.. reads.OrderBy(read => read.Columns[0].Position).Select(RowOf)];
        int margin = Math.Min(Math.Max(TargetLabel.Length, rows.Max(row => row.Label.Length)), width / 2) + 1;
        string line = target.ToString();
        ViewText text = new ViewText(palette).Add(region, palette.Strong).Add(string.Create(CultureInfo.InvariantCulture, $": {reads.Count} alignments")).EndLine();
        for (int from = 0, to; from < line.Length; from = to)
        {
            cancellation.ThrowIfCancellationRequested();
            to = Math.Min(line.Length, from + width - margin);
            int open = line.LastIndexOf('[', to - 1, to - from);
            to = open > from && line.IndexOf(']', open) >= to ? open : to;
            text.EndLine().Add(Ruler(line, from, to).Insert(0, " ", margin).ToString().TrimEnd(), palette.Faint).EndLine()
                .Add(TargetLabel.PadRight(margin), palette.Faint).Add(line[from..to], palette.Strong).EndLine();
            foreach ((string label, int offset, string letters) in rows.Where(row => row.Offset < to && row.Offset + row.Line.Length > from))
            {
                text.Add(Shortened(label, margin - 1).PadLeft(margin - 1), palette.Faint).Add(' ', "", 1 + Math.Max(0, offset - from));
                for (int at = Math.Max(from, offset); at < Math.Min(to, offset + letters.Length); at++)
                {
                    char letter = letters[at - offset];
                    text.Add(letter, letter is '.' or '~' or ' ' ? palette.Faint : letter == '-' || line[at] == '-' ? palette.Gap : palette.Mismatch);
                }

                text.EndLine();
            }
        }

        return text.ToView(region);
    }

    /// <summary>The read's columns with what is shown for each. An insertion is one of them, however long.</summary>
    private IEnumerable<(AlignedColumn Column, string Letters)> Cells(ShownAlignment read)
    {
        cancellation.ThrowIfCancellationRequested();
        List<AlignedColumn> columns = read.Columns;
        for (int i = 0, count; i < columns.Count; i += count)
        {
            for (count = 1; columns[i].Span == 0 && i + count < columns.Count && columns[i + count].Span == 0;)
            {
                count++;
            }

            yield return (columns[i], columns[i].IsMatch ? "."
                : count > LongestInsertion ? ShownAlignment.Folded(count)
                : string.Concat(columns.GetRange(i, count).Select(column => (char)column.Read)));
        }
    }

    private static string Shortened(string text, int longest) => text.Length <= longest ? text : $"{text[..(longest / 3)]}…{text[^(longest - (longest / 3) - 1)..]}";

    private (string Label, int Offset, string Line) RowOf(ShownAlignment read)
    {
        AlignedColumn first = read.Columns[0], last = read.Columns[^1];
        Site start = sites[first.Position], end = sites[last.Position + last.Span];
        int from = start.Offset + (first.Span == 0 ? 0 : start.InsertionWidth), to = end.Offset + (last.Span == 0 ? end.InsertionWidth : 0);
        char[] line = new char[to - from];
        blank.CopyTo(from, line, line.Length);
        foreach ((AlignedColumn column, string letters) in Cells(read).Where(cell => !cell.Column.IsIntron))
        {
            Site site = sites[column.Position];
            letters.CopyTo(line.AsSpan(site.Offset + (column.Span == 0 ? 0 : site.InsertionWidth) - from));
        }

        return ($"{Shortened(read.ReadName, LongestName)} {read.Strand}", from, new string(line));
    }

    /// <summary>The 0-based position of the row's first base and of every tenth, as far as there is room.</summary>
    private StringBuilder Ruler(string line, int from, int to)
    {
        var ruler = new StringBuilder();
        for (int at = from; at < to; at++)
        {
            string label = positions[at].ToString(CultureInfo.InvariantCulture);
            bool isBase = line[at] is not ('-' or '[' or ']') && !char.IsAsciiDigit(line[at]);
            if (isBase && (ruler.Length == 0 || (positions[at] % 10 == 0 && ruler.Length < at - from && at + label.Length <= to)))
            {
                ruler.Append(' ', at - from - ruler.Length).Append(label);
            }
        }

        return ruler;
    }

    private Site SiteAt(int position) => sites.TryGetValue(position, out Site? site) ? site : sites[position] = new Site();

    private void Lay(string letters, char beneath, int position)
    {
        target.Append(letters);
        blank.Append(beneath, letters.Length);
        positions.AddRange(Enumerable.Repeat(position, letters.Length));
    }

    /// <summary>A position that some read shows, with the insertions before it.</summary>
    private sealed class Site
    {
        /// <summary>The reference's base, or 0 if no read has a column for it.</summary>
        public byte Letter { get; set; }

        public int InsertionWidth { get; set; }

        /// <summary>Where in the lines it starts.</summary>
        public int Offset { get; set; }
    }
}
