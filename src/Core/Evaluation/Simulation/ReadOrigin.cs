using System.Globalization;

namespace Syncmers.Evaluation;

/// <summary>
/// Where a simulated read came from. Its name says so, as <c>id!contig!start!end!strand</c> with 0-based,
/// half-open coordinates, which is the form that paftools reads.
/// </summary>
internal static class ReadOrigin
{
    public static string Name(string id, string contig, int start, int end, bool isReverse) =>
        string.Create(CultureInfo.InvariantCulture, $"{id}!{contig}!{start}!{end}!{(isReverse ? '-' : '+')}");

    /// <summary>
    /// Whether a mapped read lies on its own contig and strand, with an overlap of at least a tenth of the union of
    /// the true and the reported interval. Null if its name gives no origin.
    /// </summary>
    /// <param name="otherContig">The contig of the origin, if that is not where the read was placed.</param>
    public static bool? IsCorrect(ReadAlignment alignment, out ReadOnlySpan<char> otherContig)
    {
        // The numbers are taken from the right, because a contig's name may itself hold the separator.
        ReadOnlySpan<char> name = alignment.ReadName;
        otherContig = default;
        if (name is not [.., '!', '+' or '-'])
        {
            return null;
        }

        ReadOnlySpan<char> rest = name[..^2];
        if (!TakeNumber(ref rest, out long end) || !TakeNumber(ref rest, out long start) || rest.IndexOf('!') is not (>= 0 and int separator) || separator == rest.Length - 1)
        {
            return null;
        }

        long overlap = Math.Min(end, alignment.TargetEnd) - Math.Max(start, alignment.TargetStart);
        long union = Math.Max(end, alignment.TargetEnd) - Math.Min(start, alignment.TargetStart);
        otherContig = rest[(separator + 1)..].SequenceEqual(alignment.TargetName) ? default : rest[(separator + 1)..];
        return otherContig.IsEmpty && alignment.IsReverse == (name[^1] == '-') && overlap >= (union + 9) / 10;
    }

    private static bool TakeNumber(ref ReadOnlySpan<char> text, out long number)
    {
        int separator = text.LastIndexOf('!');
        bool isNumber = long.TryParse(text[(separator + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out number);
        text = text[..Math.Max(separator, 0)];
        return isNumber && separator >= 0;
    }
}
