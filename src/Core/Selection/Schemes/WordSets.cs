namespace Syncmers.Selection;

/// <summary>The sets of a <c>words</c> scheme. In a word, r is A or G and y is C or T.</summary>
internal static class WordSets
{
    private const int MaxLength = 16;
    private const string Letters = "acgtry";

    // Minimally overlapping words of Frith, Noé and Kucherov (2020), of density 1/4 and 1/8.
    private const string W4 =
        "rrrrry,rryrry,rryryy,ryrrrr,ryrrry,ryryry,ryyrrr,ryyrry,ryyryr,ryyryy,ryyyry,ryyyyy,yryrry,yyyrrr,yyyrry,yyyyry";

    private const string W8 =
        "rrrrrrry,rryrrryy,ryrrrryr,ryrrrryy,ryrrryry,yrrrrrry,yrrrrryr,yrrrrryy,yrrryrry,yrryrryr,yrryrryy,yryrrryy," +
        "yryrryry,yryrryyr,yryrryyy,yryryryy,yyrrrryr,yyrrrryy,yyrrryry,yyrrryyr,yyrrryyy,yyrryryr,yyrryryy,yyrryyry," +
        "yyrryyyr,yyrryyyy,yyryryyr,yyryryyy,yyryyryy,yyyryyyr,yyyryyyy,yyyyyyyr";

    /// <summary>The checked, sorted and distinct words that a list or a set's name stands for.</summary>
    public static IReadOnlyList<string> Resolve(IReadOnlyList<string>? given, int k)
    {
        string list = string.Join(',', given ?? []).ToLowerInvariant();
        string[] words = (list switch
        {
            "" => throw SchemeText.Invalid("set is missing; give W4, W8, or words such as rry,ryy"),
            "w4" => W4,
            "w8" => W8,
            _ => list,
        }).Split(',');
        foreach (string word in words)
        {
            if (!word.All(Letters.Contains))
            {
                throw SchemeText.Invalid($"set must be W4, W8, or words in the letters a, c, g, t, r and y, not '{word}'");
            }

            if (word.Length == 0 || word.Length > Math.Min(k, MaxLength))
            {
                throw SchemeText.Invalid($"with k={k} a word must have from 1 to {Math.Min(k, MaxLength)} letters, and '{word}' has {word.Length}");
            }
        }

        return Array.AsReadOnly(words.Distinct().Order(StringComparer.Ordinal).ToArray());
    }

    public static string Describe(IReadOnlyList<string> words) => string.Join(',', words) switch
    {
        W4 => "W4",
        W8 => "W8",
        string list => list,
    };

    /// <summary>The share of random k-mers that match; too high if one k-mer can match several words.</summary>
    public static double Density(IReadOnlyList<string> words) =>
        Math.Min(1, words.Sum(word => Math.Pow(0.5, word.Sum(letter => letter is 'r' or 'y' ? 1 : 2))));

    /// <summary>A code of <paramref name="length"/> bases starts with the word if its bits under Mask equal Value.</summary>
    public static (uint Mask, uint Value) Pattern(string word, int length)
    {
        uint mask = 0, value = 0;
        for (int i = 0; i < word.Length; i++)
        {
            // Purines and pyrimidines differ in the low bit of their codes.
            int letter = Letters.IndexOf(word[i], StringComparison.Ordinal);
            int shift = 2 * (length - 1 - i);
            mask |= (letter < 4 ? 3u : 1u) << shift;
            value |= (uint)(letter & 3) << shift;
        }

        return (mask, value);
    }
}
