namespace Syncmers.Reports;

/// <summary>One axis of a chart: its range, and round values to mark on it.</summary>
internal sealed record Axis(string Title, double Low, double High, IReadOnlyList<double> Ticks, Func<double, string> Label, bool IsLogarithmic)
{
    /// <summary>An axis widened to round values at both ends.</summary>
    public static Axis Linear(string title, double low, double high, Func<double, string>? label = null, double leastStep = 0)
    {
        high = high > low ? high : low + Math.Max(leastStep, low == 0 ? 1 : low / 10);
        double step = Math.Max(leastStep, RoundUp((high - low) / 6));
        double first = Math.Floor((low / step) + 1e-9), last = Math.Max(first + 1, Math.Ceiling((high / step) - 1e-9));
        double[] ticks = [.. Enumerable.Range(0, (int)(last - first) + 1).Select(i => (first + i) * step)];
        return new Axis(title, first * step, last * step, ticks, label ?? Markup.Short, false);
    }

    /// <summary>An axis over exactly a stretch of bases.</summary>
    public static Axis Positions(string title, long length)
    {
        Axis rounded = Linear(title, 0, length, leastStep: 1);
        return rounded with { High = Math.Max(length, 1), Ticks = [.. rounded.Ticks.Where(tick => tick <= length)] };
    }

    public static Axis Logarithmic(string title, double low, double high, Func<double, string>? label = null)
    {
        int first = (int)Math.Floor(Math.Log10(low)), last = (int)Math.Ceiling(Math.Log10(high));
        double[] multiples = high / low > 1000 ? [1] : [1, 2, 5];
        double[] all = [.. Enumerable.Range(first, last - first + 2).SelectMany(power => multiples.Select(m => m * Math.Pow(10, power)))];
        double bottom = all.Last(tick => tick <= low * (1 + 1e-9)), top = all.First(tick => tick >= high && tick > bottom);
        return new Axis(title, bottom, top, [.. all.Where(tick => tick >= bottom && tick <= top)], label ?? Markup.Short, true);
    }

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) =>
        Math.Clamp(IsLogarithmic ? Math.Log(Math.Max(value, Low) / Low) / Math.Log(High / Low) : (value - Low) / (High - Low), 0, 1);

    private static double RoundUp(double step)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return power * ((step / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }
}
