using System.Text;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>An HTML page of cards. Every method takes plain text and escapes it.</summary>
internal sealed class ReportPage(string title)
{
    private readonly StringBuilder body = new();

    public void Heading(string text) => body.Append(Invariant($"<h2>{Escape(text)}</h2>\n"));

    public void Tiles(IEnumerable<(string Name, string Value, string Detail)> tiles) =>
        body.Append("<dl class=\"tiles\">")
            .AppendJoin("", tiles.Select(tile => $"<div><dt>{Escape(tile.Name)}</dt><dd>{Escape(tile.Value)}</dd><dd>{Escape(tile.Detail)}</dd></div>"))
            .Append("</dl>\n");

    /// <summary>Names and longer texts, one pair to a line.</summary>
    public void Facts(IEnumerable<(string Name, string Text)> facts) =>
        body.Append("<dl class=\"facts\">")
            .AppendJoin("", facts.Select(fact => $"<dt>{Escape(fact.Name)}</dt><dd>{Escape(fact.Text, 2000)}</dd>"))
            .Append("</dl>\n");

    /// <summary>A card with one sentence in place of a chart or a table that would have only one entry.</summary>
    public void Finding(string name, string note, string finding) =>
        Card(name, note, $"<p class=\"finding\">{Escape(finding)}</p>", wide: false);

    public void Figure(string name, string note, Chart chart, bool wide = false, bool grid = true) => Card(name, note, chart.ToHtml(name, grid), wide);

    /// <summary>A table with names in its first column and numbers in the others. A row's bar is a share from 0 to 1.</summary>
    public void Table(
        string name,
        string note,
        string[] columns,
        IEnumerable<(string[] Cells, double? Bar)> rows,
        bool wide = true,
        bool endsInText = false)
    {
        var table = new StringBuilder($"<div class=\"scroll\"><table{(endsInText ? " class=\"worded\"" : "")}><tr>")
            .AppendJoin("", columns.Select(column => $"<th>{Escape(column)}</th>")).Append("</tr>");
        foreach ((string[] cells, double? bar) in rows)
        {
            table.Append("\n<tr>")
                .AppendJoin("", cells.Select(cell => $"<td>{Escape(cell)}</td>"))
                .Append(bar is double share ? Invariant($"<td class=\"bar\"><i class=\"c0\" style=\"width:{100 * share:0.#}%\"></i></td>") : "")
                .Append("</tr>");
        }

        Card(name, note, table.Append("</table></div>").ToString(), wide);
    }

    public string ToHtml()
    {
        using var styles = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("Syncmers.Reports.report.css")!);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)}</title>
            <style>
            {styles.ReadToEnd()}</style>
            </head>
            <body>
            <main>
            <header><h1>{Escape(title)}</h1><p>Syncmers {typeof(ReportPage).Assembly.GetName().Version!.ToString(3)}</p></header>
            {body}</main>
            </body>
            </html>

            """;
    }

    private void Card(string name, string note, string content, bool wide) =>
        body.Append(wide ? "<section class=\"wide\">" : "<section>")
            .Append(Invariant($"<h3>{Escape(name)}</h3><p>{Escape(note, 800)}</p>{content}</section>\n"));
}
