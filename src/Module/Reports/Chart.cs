using System.Text;
using static Syncmers.Reports.Markup;

namespace Syncmers.Reports;

/// <summary>An SVG chart. Marks take data coordinates, and a class of the style sheet for their colour.</summary>
internal sealed class Chart(Axis x, Axis y, int width = Chart.HalfWidth, int height = 300)
{
    public const int HalfWidth = 520;
    public const int FullWidth = 1090;

    /// <summary>The style sheet has the colours c0 to c7.</summary>
    public const int ColourCount = 8;

    private const int Left = 68, Right = 20, Top = 22, Bottom = 44;
    private const double LetterWidth = 6.6;

    private readonly StringBuilder marks = new();
    private readonly StringBuilder legend = new();

    public void Line(IEnumerable<(double X, double Y)> points, string style) =>
        marks.Append(Invariant($"<polyline class=\"line {style}\" points=\"{string.Join(' ', points.Select(Point))}\"/>"));

    /// <summary>A line that is filled down to the axis.</summary>
    public void Area(IReadOnlyList<(double X, double Y)> points, string style)
    {
        IEnumerable<(double, double)> outline = [(points[0].X, y.Low), .. points, (points[^1].X, y.Low)];
        marks.Append(Invariant($"<polygon class=\"area {style}\" points=\"{string.Join(' ', outline.Select(Point))}\"/>"));
    }

    /// <summary>Many strokes as one element. Those that coincide on the page are written once.</summary>
    public void Strokes(IEnumerable<((double X, double Y) From, (double X, double Y) To)> strokes, string style) =>
        marks.Append(Invariant($"<path class=\"line {style}\" d=\"{string.Concat(strokes.Select(s => $"M{Point(s.From)} {Point(s.To)}").Distinct())}\"/>"));

    public void Dot(double atX, double atY, string style, string tip) =>
        marks.Append(Invariant($"<circle class=\"{style}\" cx=\"{X(atX):0.#}\" cy=\"{Y(atY):0.#}\" r=\"3.5\"><title>{Escape(tip)}</title></circle>"));

    /// <summary>Points out something that is too small to see.</summary>
    public void Ring(double atX, double atY, string style, string label, string tip) =>
        marks.Append(Invariant($"<g class=\"{style}\" transform=\"translate({X(atX):0.#} {Y(atY):0.#})\"><title>{Escape(tip)}</title>"))
            .Append(Invariant($"<circle class=\"ring\" r=\"9\"/><circle r=\"2.5\"/><text class=\"name\" y=\"-14\">{Escape(label)}</text></g>"));

    /// <summary>A rectangle, never too thin to see.</summary>
    public void Box(double fromX, double toX, double fromY, double toY, string style, string tip, double opacity = 1)
    {
        // The edges are rounded before the width is, so that no hairline opens between neighbours.
        double left = Math.Round(X(fromX), 1), wide = Math.Max(Math.Round(X(toX), 1) - left, 1);
        double tall = Math.Max(Y(fromY) - Y(toY), 1.5);
        marks.Append(Invariant($"<rect class=\"{style}\" x=\"{left:0.#}\" y=\"{Y(fromY) - tall:0.#}\""))
            .Append(Invariant($" width=\"{wide:0.#}\" height=\"{tall:0.#}\""))
            .Append(opacity < 1 ? Invariant($" opacity=\"{opacity:0.##}\"") : "")
            .Append(Invariant($"><title>{Escape(tip)}</title></rect>"));
    }

    /// <summary>A cell of a heat map of reads, shaded by its share of the fullest cell.</summary>
    public void Cell(double fromX, double toX, double fromY, double toY, long reads, long fullest)
    {
        double shade = 0.1 + (0.9 * Math.Pow((double)reads / fullest, 0.6));
        Box(fromX, toX, fromY, toY, "cell c0", Count(reads, "read"), shade);
    }

    public static string ExplainCells(long fullest) =>
        $"A stronger colour means more reads, up to {Number(fullest)} in one cell.";

    /// <summary>Marks off and names a stretch of the x axis, as far as there is room.</summary>
    public void Column(double from, double to, string name) => Band(
        X(to) - X(from), name, Invariant($"M{X(from):0.#} {Top}V{height - Bottom}M{X(to):0.#} {Top}V{height - Bottom}"),
        Invariant($"translate({(X(from) + X(to)) / 2:0.#} {Top - 7})"));

    /// <summary>Marks off and names a stretch of the y axis, as far as there is room.</summary>
    public void Row(double from, double to, string name) => Band(
        Y(from) - Y(to), name, Invariant($"M{Left} {Y(from):0.#}H{width - Right}M{Left} {Y(to):0.#}H{width - Right}"),
        Invariant($"translate({width - Right + 7} {(Y(from) + Y(to)) / 2:0.#}) rotate(90)"));

    public void Key(string style, string name) => legend.Append(Invariant($"<li><i class=\"{style}\"></i>{Escape(name)}</li>"));

    public string ToHtml(string title, bool grid = true)
    {
        var svg = new StringBuilder(Invariant($"<svg viewBox=\"0 0 {width} {height}\" role=\"img\" aria-label=\"{Escape(title)}\">"));
        foreach (double tick in y.Ticks)
        {
            svg.Append(Invariant($"<path class=\"{(grid ? "grid" : "axis")}\" d=\"M{Left - 4} {Y(tick):0.#}H{(grid ? width - Right : Left)}\"/>"))
                .Append(Invariant($"<text class=\"end\" x=\"{Left - 8}\" y=\"{Y(tick) + 4:0.#}\">{y.Label(tick)}</text>"));
        }

        foreach (double tick in x.Ticks)
        {
            svg.Append(Invariant($"<path class=\"axis\" d=\"M{X(tick):0.#} {height - Bottom}v4\"/>"))
                .Append(Invariant($"<text x=\"{X(tick):0.#}\" y=\"{height - Bottom + 18}\">{x.Label(tick)}</text>"));
        }

        return svg.Append(Invariant($"<path class=\"axis\" d=\"M{Left} {height - Bottom}H{width - Right}\"/>"))
            .Append(marks)
            .Append(Invariant($"<text class=\"name\" x=\"{(Left + width - Right) / 2}\" y=\"{height - 6}\">{Escape(x.Title, 70)}</text>"))
            .Append(Invariant($"<text class=\"name\" transform=\"translate(12 {(Top + height - Bottom) / 2}) rotate(-90)\">{Escape(y.Title, 70)}</text></svg>"))
            .Append(legend.Length > 0 ? $"<ul class=\"legend\">{legend}</ul>" : "")
            .ToString();
    }

    private void Band(double size, string name, string edges, string labelPlace)
    {
        if (size >= 6)
        {
            marks.Append(Invariant($"<path class=\"grid\" d=\"{edges}\"/>"));
        }

        int room = (int)((size - 4) / LetterWidth);
        if (room >= Math.Min(name.Length, 8))
        {
            marks.Append(Invariant($"<text transform=\"{labelPlace}\">{Escape(name, room)}</text>"));
        }
    }

    private double X(double value) => Left + (x.Share(value) * (width - Left - Right));

    private double Y(double value) => height - Bottom - (y.Share(value) * (height - Top - Bottom));

    private string Point((double X, double Y) point) => Invariant($"{X(point.X):0.#},{Y(point.Y):0.#}");
}
