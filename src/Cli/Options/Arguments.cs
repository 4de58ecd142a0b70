namespace Syncmers.Cli;

/// <summary>
/// A command line, read as getopt_long does: options may stand anywhere, short ones may be joined, a long one may be
/// cut short while it stays unique, and the last of a kind counts.
/// </summary>
internal sealed class Arguments
{
    private static readonly OptionValue Present = new("", []);

    private readonly Dictionary<Option, OptionValue> given = [];
    private readonly string[] words;
    private int at;

    private Arguments(string[] words) => this.words = words;

    public List<string> Files { get; } = [];

    /// <summary>Warnings about the options.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>The options that were given, but for the needless ones.</summary>
    public IEnumerable<Option> Options => given.Keys;

    public int Threads => Integer("-t") ?? 3;

    /// <summary>The command, with the quotes that a POSIX shell would need.</summary>
    public string Line => "syncmers " + string.Join(' ', Array.ConvertAll(words, Quoted));

    public static Arguments Read(string[] words)
    {
        var arguments = new Arguments(words);
        arguments.ReadWords();
        return arguments;
    }

    public bool Has(string name) => ValueOf(name) is not null;

    public string? Text(string name) => ValueOf(name)?.Text;

    /// <param name="place">0 for the first value, and 1 for the second.</param>
    public double? Number(string name, int place = 0) =>
        ValueOf(name) is { } value && place < value.Numbers.Length ? value.Numbers[place] : null;

    /// <inheritdoc cref="Number"/>
    public int? Integer(string name, int place = 0) =>
        Number(name, place) is { } number ? (int)Math.Round(number) : null;

    public int[]? Integers(string name) =>
        Integer(name) is not { } first ? null : Integer(name, 1) is { } second ? [first, second] : [first];

    /// <summary>
    /// Drops the options that cannot have an effect. minimap2 accepts them, so each draws only a warning.
    /// </summary>
    public void KeepThoseMetBy(Needs met)
    {
        foreach (Option option in OptionTable.All)
        {
            Needs lacking = option.Needs & ~met;
            if (lacking != Needs.Nothing && given.Remove(option))
            {
                string need = lacking.HasFlag(Needs.Splicing) ? "-x splice"
                    : lacking == Needs.Alignment ? "-a or -c"
                    : lacking == Needs.Sam ? "-a"
                    : "PAF output";
                Remarks.Add($"{option.Name} has no effect without {need}.");
            }
        }
    }

    private static string Quoted(string word)
    {
        bool isPlain = word.Length > 0;
        foreach (char letter in word)
        {
            isPlain &= char.IsAsciiLetterOrDigit(letter) || "-_./:,=+@%".Contains(letter);
        }

        return isPlain ? word : $"'{word.Replace("'", @"'\''")}'";
    }

    private static Option Find(string name)
    {
        if (OptionTable.Find(name) is { } exact)
        {
            return exact;
        }

        List<string> longer = name.Length > 2 ? OptionTable.NamesThatStartWith(name) : [];
        return longer.Count == 1 ? OptionTable.Find(longer[0])!
            : longer.Count > 1 ? throw Command.Refusal($"The option '{name}' could be {string.Join(" or ", longer)}.")
            : throw Command.Refusal($"The option '{name}' is not supported. --help lists those that are.");
    }

    private OptionValue? ValueOf(string name) =>
        given.GetValueOrDefault(OptionTable.Find(name) ?? throw new ArgumentException($"There is no option {name}."));

    private void ReadWords()
    {
        bool takesOptions = true;
        for (; at < words.Length; at++)
        {
            string word = words[at];
            if (!takesOptions || word is not ['-', _, ..])
            {
                Files.Add(word.Length > 0 ? word : throw Command.Refusal("The name of a file is empty."));
            }
            else if (word == "--")
            {
                takesOptions = false;
            }
            else if (word[1] == '-')
            {
                string[] parts = word.Split('=', 2);
                Take(Find(parts[0]), parts[0], parts.Length > 1 ? parts[1] : null);
            }
            else
            {
                ReadShortOptions(word);
            }
        }
    }

    private void ReadShortOptions(string word)
    {
        // FLAIR passes -secondary=no. To minimap2 that is -s with a value that holds no number, and so counts as 0.
        if (word.StartsWith("-secondary=", StringComparison.Ordinal))
        {
            Remarks.Add($"'{word}' lacks a dash, and is read as minimap2 reads it: as -s 0.");
            word = "-s0";
        }

        for (int letter = 1; letter < word.Length; letter++)
        {
            string name = "-" + word[letter];
            Option option = Find(name);
            if (option.TakesValue)
            {
                Take(option, name, letter + 1 < word.Length ? word[(letter + 1)..] : null);
                return;
            }

            Take(option, name, null);
        }
    }

    /// <param name="text">The value, if it stands in the option's own word.</param>
    private void Take(Option option, string name, string? text)
    {
        if (text is not null && !option.TakesValue)
        {
            throw Command.Refusal($"{name} takes no value.");
        }

        if (text is null && option.NeedsValue)
        {
            text = ++at < words.Length ? words[at] : throw Command.Refusal($"{name} needs a value.");
        }

        OptionValue value = option.TakesValue ? OptionValue.Read(option, name, text ?? option.Words![0]) : Present;
        if (option.Treatment == Treatment.Honoured)
        {
            given[option] = value;
        }
        else if (option.Treatment == Treatment.Refused && value.Text != option.Harmless)
        {
            throw Command.Refusal($"The option '{name}' is not supported: {option.Help}.");
        }
    }
}
