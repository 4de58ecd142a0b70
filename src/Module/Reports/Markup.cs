using System.Globalization;
using System.Net;

namespace Syncmers.Reports;

/// <summary>Text and numbers as a report writes them, the same under every culture.</summary>
internal static class Markup
{
    public const string Unknown = "–";

    /// <summary>Text that is safe in an element or a quoted attribute, cut in the middle if it is too long.</summary>
    public static string Escape(string text, int longest = 200)
    {
        if (text.Length > longest)
        {
            text = $"{text[..(longest / 2)]}…{text[^((longest - 1) / 2)..]}";
        }

        // Rebuilding from runes mends a surrogate pair that the cut has split.
        return WebUtility.HtmlEncode(string.Concat(text.EnumerateRunes().Select(rune => rune.Value < ' ' ? " " : rune.ToString())));
    }

    public static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    public static string Number(double? value, string format = "#,0.####") =>
        value is double number && double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : Unknown;

    /// <summary>To two decimals, or as many more as keep a share that is not all or nothing from looking so.</summary>
    public static string Percent(double? fraction)
    {
        const double RoundingError = 1e-12;
        double distance = fraction is double share ? Math.Min(Math.Abs(share), Math.Abs(1 - share)) : 0;
        int decimals = distance > RoundingError ? Math.Max(2, (int)Math.Ceiling(-Math.Log10(100 * distance))) : 2;
        return Number(fraction, $"0.{new string('#', decimals)}%");
    }

    /// <summary>1,500 as "1.5k".</summary>
    public static string Short(double value) => Scaled(value, "0.###", "");

    /// <summary>1,500 as "1.5 kb".</summary>
    public static string Bases(double count) => Scaled(count, "0.#", " ") + "b";

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    private static string Scaled(double value, string format, string gap) => value switch
    {
        >= 1e12 => $"{Number(value / 1e12, format)}{gap}T",
        >= 1e9 => $"{Number(value / 1e9, format)}{gap}G",
        >= 1e6 => $"{Number(value / 1e6, format)}{gap}M",
        >= 1e3 => $"{Number(value / 1e3, format)}{gap}k",
        _ => Number(value, format) + gap,
    };
}
