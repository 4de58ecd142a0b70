namespace Syncmers.Cli;

internal enum Treatment
{
    /// <summary>It has the effect that minimap2's manual gives it.</summary>
    Honoured,

    /// <summary>It is accepted, since it cannot change a right result.</summary>
    Needless,

    /// <summary>It would change the result, and Syncmers has no counterpart.</summary>
    Refused,
}

/// <summary>What an option needs beside it to have an effect.</summary>
[Flags]
internal enum Needs
{
    Nothing = 0,
    Alignment = 1,
    Sam = 2,
    Paf = 4,
    Splicing = 8,
}

/// <summary>One of minimap2's options.</summary>
/// <param name="names">Its names, with spaces between them. The code asks for it by the first.</param>
/// <param name="value">
/// As help shows it: nothing; STR or FILE; INT, FLOAT or NUM, which may end in k, M or G, with <c>[,INT]</c> for a
/// second value; words with | between them; or such words in <c>[=...]</c>, where the first is meant if none is given.
/// </param>
/// <param name="help">What it does, or why it is needless or refused.</param>
internal sealed class Option(string names, string value, string help)
{
    public string[] Names { get; } = names.Split(' ');

    public string Name => Names[0];

    public string Value => value;

    public string Help => help;

    public Treatment Treatment { get; init; }

    public Needs Needs { get; init; }

    public double Least { get; init; }

    public double Most { get; init; } = double.MaxValue;

    /// <summary>For a refused option, the value that asks for nothing special and is therefore accepted.</summary>
    public string? Harmless { get; init; }

    public bool TakesValue => value.Length > 0;

    public bool NeedsValue => TakesValue && value[0] != '[';

    /// <summary>The words that it takes, or null if it takes numbers or any text.</summary>
    public string[]? Words => value.Contains('|') ? value.Trim('[', '=', ']').Split('|') : null;
}
