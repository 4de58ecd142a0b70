namespace Syncmers.Formats;

/// <summary>Reads and changes the fields of a SAM header line.</summary>
internal static class HeaderLine
{
    public static bool Is(string line, string type) => line.StartsWith(type, StringComparison.Ordinal);

    public static string? Field(string line, string key) => Find(line, key) is (int start, int end) ? line[start..end] : null;

    /// <summary>The line with a new value for the field. A new field comes first.</summary>
    public static string With(string line, string key, string value) =>
        Find(line, key) is (int start, int end) ? line[..start] + value + line[end..] : $"{line[..3]}\t{key}:{value}{line[3..]}";

    /// <summary>The @RG line for what a user typed: a name for both ID and SM, or fields parted by tabs or by <c>\t</c>, with or without @RG.</summary>
    public static string ReadGroup(string text)
    {
        string[] fields = text.Replace("\\t", "\t", StringComparison.Ordinal).Split('\t');
        fields = fields[0] == "@RG" ? fields[1..]
            : fields.Length == 1 && !Is(text, "ID:") && !Is(text, "@RG") ? ["ID:" + text, "SM:" + text]
            : fields;

        HashSet<string> keys = [];
        foreach (string field in fields)
        {
            if (field.Length < 4 || !char.IsAsciiLetter(field[0]) || !char.IsAsciiLetterOrDigit(field[1]) || field[2] != ':')
            {
                throw BadReadGroup(text, $"'{field}' is not a field of the form SM:value");
            }

            if (field.AsSpan().ContainsAnyInRange('\0', '\x1F') || (!Is(field, "DS") && field.AsSpan().ContainsAnyExceptInRange(' ', '~')))
            {
                throw BadReadGroup(text, $"its {field[..2]} field holds a character that a SAM header cannot");
            }

            if (!keys.Add(field[..2]))
            {
                throw BadReadGroup(text, $"it has two {field[..2]} fields");
            }
        }

        return keys.Contains("ID") ? "@RG\t" + string.Join('\t', fields) : throw BadReadGroup(text, "it has no ID field");
    }

    /// <summary>A sample's name as SM can hold it: letters beyond ASCII are spelled as in a URL.</summary>
    public static string Sample(string name) => name.Any(char.IsControl)
        ? throw new SyncmersException("InvalidSampleName", "A sample's name cannot hold a tab, a line break or another control character.")
        : string.Concat(name.EnumerateRunes().Select(letter => letter.IsAscii ? letter.ToString() : Uri.EscapeDataString(letter.ToString())));

    private static (int Start, int End)? Find(string line, string key)
    {
        int field = line.IndexOf($"\t{key}:", StringComparison.Ordinal);
        if (field < 0)
        {
            return null;
        }

        int end = line.IndexOf('\t', field + 1);
        return (field + 4, end < 0 ? line.Length : end);
    }

    private static SyncmersException BadReadGroup(string text, string cause) =>
        new("InvalidReadGroup", $"'{text}' is not a read group: {cause}. Give an ID, or a line such as '@RG\\tID:run1\\tSM:sample'.");
}
