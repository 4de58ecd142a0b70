using System.Globalization;

namespace Syncmers.Cli;

/// <summary>An option's value, checked: its text, and its one or two numbers if it takes any.</summary>
internal sealed record OptionValue(string Text, double[] Numbers)
{
    /// <param name="name">The option as it was typed.</param>
    public static OptionValue Read(Option option, string name, string text)
    {
        if (option.Value is "STR" or "FILE")
        {
            return text.Length > 0 ? new(text, []) : throw Command.Refusal($"The value of {name} is empty.");
        }

        if (option.Words is { } words)
        {
            string word = Array.IndexOf(words, "yes") < 0 ? text : text switch { "y" => "yes", "n" => "no", _ => text };
            return Array.IndexOf(words, word) >= 0 ? new(word, []) : throw Misfit(string.Join('|', words));
        }

        string[] parts = text.Split(',', option.Value.Contains(',') ? 2 : 1);
        double[] numbers = new double[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            numbers[i] = NumberOf(parts[i], option.Value) ?? throw Misfit(option.Value);
            double least = i == 0 ? option.Least : 0;
            if (numbers[i] < least || numbers[i] > option.Most)
            {
                string limit = numbers[i] < least ? $"at least {least}" : $"at most {option.Most}";
                throw Command.Refusal($"The value of {name} is out of range. It is {parts[i]}, and must be {limit}.");
            }
        }

        return new(text, numbers);

        SyncmersException Misfit(string kind) => Command.Refusal($"{name} takes {kind}, not '{text}'.");
    }

    private static double? NumberOf(string text, string kind)
    {
        bool takesUnit = kind.StartsWith("NUM", StringComparison.Ordinal) && text.Length > 0;
        double unit = !takesUnit
            ? 1
            : text[^1] switch { 'k' or 'K' => 1e3, 'm' or 'M' => 1e6, 'g' or 'G' => 1e9, _ => 1 };
        NumberStyles style = kind.StartsWith("INT", StringComparison.Ordinal)
            ? NumberStyles.Integer
            : NumberStyles.Float;
        bool isNumber =
            double.TryParse(unit > 1 ? text[..^1] : text, style, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number * unit : null;
    }
}
