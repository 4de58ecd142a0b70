using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace Syncmers.Records;

/// <summary>Walks the fields of a line. A field that is not what it should be throws <see cref="InvalidDataException"/>.</summary>
internal ref struct Fields(ReadOnlySpan<byte> line, byte separator = (byte)'\t')
{
    /// <summary>The fields that have not been taken.</summary>
    public ReadOnlySpan<byte> Rest { get; private set; } = line;

    public bool HasMore { get; private set; } = !line.IsEmpty;

    public static bool IsNumber(ReadOnlySpan<byte> field) => TryNumber(field, 0, long.MaxValue, out _);

    public static bool TryNumber(ReadOnlySpan<byte> field, long min, long max, out long value) =>
        Utf8Parser.TryParse(field, out value, out int used) && used == field.Length && value >= min && value <= max;

    /// <summary>The start of some input, made safe to print in a message.</summary>
    public static string Show(ReadOnlySpan<byte> text)
    {
        const int Shown = 40;
        text = TrimEnd(text);
        var result = new StringBuilder();
        foreach (byte letter in text[..Math.Min(text.Length, Shown)])
        {
            result.Append(letter is >= 32 and < 127 ? ((char)letter).ToString() : $"\\x{letter:X2}");
        }

        return text.Length > Shown ? result + "..." : result.ToString();
    }

    public static bool IsBlank(byte letter) => letter is (byte)' ' or (byte)'\t' or (byte)'\r' or (byte)'\n';

    public static ReadOnlySpan<byte> TrimEnd(ReadOnlySpan<byte> text)
    {
        int end = text.Length;
        while (end > 0 && IsBlank(text[end - 1]))
        {
            end--;
        }

        return text[..end];
    }

    public static ReadOnlySpan<byte> TrimStart(ReadOnlySpan<byte> text)
    {
        int start = 0;
        while (start < text.Length && IsBlank(text[start]))
        {
            start++;
        }

        return text[start..];
    }

    /// <summary>The name of a read or a contig.</summary>
    public static string Name(ReadOnlySpan<byte> name)
    {
        if (name.Length > InputLimits.NameBytes)
        {
            throw InputLimits.Exceeded("the name", InputLimits.NameBytes);
        }

        foreach (byte letter in name)
        {
            if (letter is < 32 or 127)
            {
                throw new InvalidDataException($"the name '{Show(name)}' holds a control character.");
            }
        }

        return name.IsEmpty ? throw new InvalidDataException("the name is empty.")
            : Utf8.IsValid(name) ? Encoding.UTF8.GetString(name)
            : throw new InvalidDataException($"the name '{Show(name)}' is not UTF-8; save the file as UTF-8.");
    }

    /// <summary>Free text: UTF-8, or else Latin-1, which keeps every byte.</summary>
    public static string FreeText(ReadOnlySpan<byte> text) => (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);

    /// <summary>The next field, or nothing after the last.</summary>
    public ReadOnlySpan<byte> Next()
    {
        int end = Rest.IndexOf(separator);
        ReadOnlySpan<byte> field = end < 0 ? Rest : Rest[..end];
        Rest = end < 0 ? default : Rest[(end + 1)..];
        HasMore = end >= 0;
        return field;
    }

    public ReadOnlySpan<byte> Text(string what) =>
        !HasMore ? throw new InvalidDataException($"the record is cut off before its {what}.")
        : Next() is { IsEmpty: false } field ? field
        : throw new InvalidDataException($"the {what} is empty.");

    public int Number(string what, int min = 0, int max = int.MaxValue)
    {
        ReadOnlySpan<byte> field = Text(what);
        return TryNumber(field, min, max, out long value)
            ? (int)value
            : throw new InvalidDataException(FormattableString.Invariant($"the {what} is '{Show(field)}', not a whole number from {min} to {max}."));
    }
}
