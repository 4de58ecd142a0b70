using System.Globalization;
using System.Text;

namespace Syncmers.Selection;

/// <summary>Reads and writes scheme text: a kind, then settings in any order and any case.</summary>
internal static class SchemeText
{
    // Indexed by the values of their enums.
    private static readonly string[] Kinds = ["syncmer", "open", "closed", "minimizer", "miniception", "mincode", "modulo", "words", "abn"];
    private static readonly string[] Orders = ["hash", "lex"];
    private static readonly string[] Strands = ["forward", "kmer", "smer"];

    public static string NameOf(SchemeKind kind) => Kinds[(int)kind];

    /// <summary>The settings that a kind takes, its own parameters first.</summary>
    public static string[] SettingsOf(SchemeKind kind) => kind switch
    {
        SchemeKind.Minimizer => ["k", "w", "downsample", "hpc", "order", "strand"],
        SchemeKind.Miniception => ["k", "w", "k0", "downsample", "hpc", "order", "strand"],
        SchemeKind.Mincode or SchemeKind.Modulo => ["k", "c", "prefix", "downsample", "window", "hpc", "order", "strand"],
        SchemeKind.Words => ["k", "set", "downsample", "window", "hpc", "order", "strand"],
        SchemeKind.Abn => ["k", "n", "downsample", "window", "hpc", "order", "strand"],
        _ => ["k", "s", "at", "circular", "prefix", "downsample", "window", "hpc", "order", "strand"],
    };

    public static SchemeSettings Read(string? text)
    {
        string[] terms = (text ?? "").ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (terms.Length == 0)
        {
            throw Invalid("the text is empty; write, for example, 'syncmer k=15 s=5 at=3,9'");
        }

        var settings = new SchemeSettings((SchemeKind)Choice("the kind", terms[0], Kinds));
        List<string> seen = [];
        for (int i = 1; i < terms.Length; i++)
        {
            string[] parts = terms[i].Split('=', 2);
            if (seen.Contains(parts[0]))
            {
                throw Invalid($"{parts[0]} is given twice");
            }

            seen.Add(parts[0]);
            Apply(settings, parts[0], parts.Length > 1 ? parts[1] : null);
        }

        return settings;
    }

    public static string Write(SchemeSettings settings)
    {
        var text = new StringBuilder(NameOf(settings.Kind));
        foreach (string term in Terms(settings))
        {
            text.Append(' ').Append(term);
        }

        return text.ToString();
    }

    /// <summary>The settings that are present, each as <c>name=value</c> or as a bare name.</summary>
    public static List<string> Terms(SchemeSettings settings)
    {
        List<string> terms = [];
        Add("k", settings.K);
        Add("s", settings.S);
        Add("at", settings.Positions is null ? null : List(settings.Positions));
        Add("w", settings.W);
        Add("k0", settings.K0);
        Add("c", settings.C);
        Add("n", settings.N);
        Add("set", settings.Words is null ? null : WordSets.Describe(settings.Words));
        Flag("circular", settings.Circular);
        Add("prefix", settings.Prefix);
        Add("downsample", settings.Downsample);
        Add("window", settings.Window);
        Flag("hpc", settings.Hpc);
        Add("order", settings.Order is { } order ? Orders[(int)order] : null);
        Add("strand", settings.Strand is { } strand ? Strands[(int)strand] : null);
        return terms;

        void Add(string name, object? value) => Flag($"{name}={Convert.ToString(value, CultureInfo.InvariantCulture)}", value is not null);

        void Flag(string term, bool present)
        {
            if (present)
            {
                terms.Add(term);
            }
        }
    }

    public static string List(IReadOnlyList<int> numbers)
    {
        var text = new StringBuilder();
        for (int i = 0; i < numbers.Count; i++)
        {
            text.Append(i > 0 ? "," : "").Append(numbers[i].ToString(CultureInfo.InvariantCulture));
        }

        return text.ToString();
    }

    public static SyncmersException Invalid(string cause) => new("InvalidScheme", $"Invalid scheme: {cause}.");

    public static SyncmersException NotASetting(SchemeKind kind, string name) =>
        Invalid($"{NameOf(kind)} has no setting '{name}'; it takes {string.Join(", ", SettingsOf(kind))}");

    private static void Apply(SchemeSettings settings, string name, string? value)
    {
        _ = name switch
        {
            "k" => settings.K = Whole(name, value),
            "s" => settings.S = Whole(name, value),
            "at" => settings.Positions = WholeNumbers(name, value),
            "w" => settings.W = Whole(name, value),
            "k0" => settings.K0 = Whole(name, value),
            "c" => settings.C = Real(name, value),
            "n" => settings.N = Whole(name, value),
            "set" => settings.Words = (value ?? "").Split(','),
            "circular" => settings.Circular = Bare(name, value),
            "prefix" => settings.Prefix = Whole(name, value),
            "downsample" => settings.Downsample = Real(name, value),
            "window" => settings.Window = Whole(name, value),
            "hpc" => settings.Hpc = Bare(name, value),
            "order" => settings.Order = (KmerOrder)Choice(name, value, Orders),
            "strand" => (object?)(settings.Strand = (StrandMode)Choice(name, value, Strands)),
            _ => throw NotASetting(settings.Kind, name),
        };
    }

    private static int Whole(string name, string? value) =>
        int.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw Invalid($"{name} needs a whole number after '=', not '{value}'");

    private static int[] WholeNumbers(string name, string? value)
    {
        string[] items = (value ?? "").Split(',');
        int[] numbers = new int[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            numbers[i] = items[i].Length > 0
                ? Whole(name, items[i])
                : throw Invalid($"{name} needs numbers with commas and no spaces between them, such as {name}=3,9, not '{value}'");
        }

        return numbers;
    }

    private static double Real(string name, string? value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw Invalid($"{name} needs a number such as 2.5 after '=', not '{value}'");

    private static bool Bare(string name, string? value) =>
        value is null ? true : throw Invalid($"{name} takes no value; write it alone, or leave it out");

    private static int Choice(string name, string? value, string[] choices) =>
        Array.IndexOf(choices, value) is >= 0 and int index
            ? index
            : throw Invalid($"{name} must be one of {string.Join(", ", choices)}, not '{value}'");
}
