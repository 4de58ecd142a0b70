namespace Syncmers;

/// <summary>Sequences laid out for reading. The console shows it in colour; as a string or in a file it is plain.</summary>
public sealed class SequenceView
{
    private readonly string coloured;

    internal SequenceView(string name, string text, string coloured)
    {
        Name = name;
        Text = text;
        this.coloured = coloured;
    }

    /// <summary>The name of the read or sequence.</summary>
    public string Name { get; }

    public string Text { get; }

    /// <summary>The text with the terminal's escape sequences for its colours.</summary>
    public string ToColoredString() => coloured;

    public override string ToString() => Text;
}
