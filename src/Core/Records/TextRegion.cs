using System.Globalization;

namespace Syncmers.Records;

/// <summary>
/// A stretch of a contig as samtools and IGV write it, 1-based and inclusive: <c>chr1</c>, <c>chr1:1,001-2,000</c>, or
/// <c>chr1:1001</c> for the rest of the contig. A name may hold colons, so the text is also taken as a name as it stands.
/// </summary>
internal sealed class TextRegion
{
    /// <summary>Names the records that have no position.</summary>
    public const string Unplaced = "*";

    private readonly (int Start, int End)? range = (0, int.MaxValue);

    public TextRegion(string text)
    {
        Name = Text = text.Trim();
        int colon = Text.LastIndexOf(':');
        if (colon > 0 && Text is not ['{', .., '}'])
        {
            Name = Text[..colon];
            range = ParseRange(Text[(colon + 1)..]);
        }

        Name = Name is ['{', .. string braced, '}'] ? braced : Name;
    }

    public string Text { get; }

    /// <summary>The contig, unless <see cref="Text"/> is itself one.</summary>
    public string Name { get; }

    /// <summary>The 0-based, half-open stretch that is meant of a contig, which may reach beyond its end; null for another contig.</summary>
    public (int Start, int End)? On(string contig) => contig == Text ? (0, int.MaxValue) : contig == Name ? range : null;

    /// <summary>
    /// The stretch of the contig that it means, cut at the contig's end. One beyond the end is refused.
    /// </summary>
    public (int Start, int End) Within(Contig contig, string? path = null)
    {
        (int start, int end) = On(contig.Name)!.Value;
        return start < Math.Max(contig.Length, 1)
            ? (start, Math.Min(end, contig.Length))
            : throw Refusal($"'{contig.Name}' has only {contig.Length} bases.", path);
    }

    /// <summary>Refuses a region that does not name exactly one of the contigs.</summary>
    /// <param name="path">The file that they come from, if there is one.</param>
    public void Require(AlignmentHeader header, string? path)
    {
        bool isName = header.HasContig(Text), hasName = header.HasContig(Name);
        string? cause = isName ? (hasName && Name != Text && range is not null ? $"both '{Name}' and '{Text}' are contigs. Put the name in braces, as in {{{Name}}}:1-100." : null)
            : hasName ? (range is null ? "write it as CONTIG:FIRST-LAST, where positions count from 1 and the first is not beyond the last." : null)
            : $"{(path is null ? "the reference" : $"'{path}'")} has no contig '{Name}'.{Advice(header)}";
        if (cause is not null)
        {
            throw Refusal(cause, path);
        }
    }

    public SyncmersException Refusal(string cause, string? path = null) => new("InvalidRegion", $"Cannot use the region '{Text}': {cause}", path);

    private static (int, int)? ParseRange(string text)
    {
        string[] ends = text.Split('-', 2);
        long? first = ends[0].Length == 0 ? 1 : ParsePosition(ends[0]), last = ends is [_, { Length: > 0 } end] ? ParsePosition(end) : long.MaxValue;
        return first <= last && last > 0 ? ((int)Math.Clamp(first.Value - 1, 0, int.MaxValue - 1), (int)Math.Min(last.Value, int.MaxValue)) : null;
    }

    /// <summary>A whole number such as 1500000, 1,500,000 or 1.5M.</summary>
    private static long? ParsePosition(string text)
    {
        int unit = char.ToUpperInvariant(text[^1]) switch { 'K' => 1_000, 'M' => 1_000_000, 'G' => 1_000_000_000, _ => 1 };
        NumberStyles style = NumberStyles.AllowThousands | (unit == 1 ? 0 : NumberStyles.AllowDecimalPoint);
        return decimal.TryParse(unit == 1 ? text : text[..^1], style, CultureInfo.InvariantCulture, out decimal number) && number < 1e18m / unit && decimal.IsInteger(number * unit)
            ? (long)(number * unit)
            : null;
    }

    // PowerShell cuts chr1:1,000-2,000 into three regions unless it is quoted.
    private string Advice(AlignmentHeader header) =>
        Text.Length >= 3 && Text.All(letter => char.IsAsciiDigit(letter) || letter == '-') ? " Put quotes around a region that has commas."
        : header.Contigs.Count > 0 ? $" Its first is '{header.Contigs[0].Name}'."
        : "";
}
