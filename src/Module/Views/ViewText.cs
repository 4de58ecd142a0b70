using System.Text;

namespace Syncmers.Views;

/// <summary>The escape sequences of a view's styles.</summary>
internal sealed record Palette(string Strong = "", string Faint = "", string Mismatch = "", string Gap = "", string Highlight = "", string Reset = "");

/// <summary>Writes the plain and the coloured text of a <see cref="SequenceView"/> side by side.</summary>
internal sealed class ViewText(Palette palette)
{
    private readonly StringBuilder plain = new();
    private readonly StringBuilder coloured = new();
    private string style = "";

    public ViewText Add(char letter, string newStyle = "", int times = 1)
    {
        if (newStyle != style)
        {
            coloured.Append(style.Length > 0 ? palette.Reset : "").Append(style = newStyle);
        }

        // A name must not be able to send commands to the terminal.
        letter = char.IsControl(letter) ? '?' : letter;
        plain.Append(letter, times);
        coloured.Append(letter, times);
        return this;
    }

    public ViewText Add(string text, string newStyle = "")
    {
        foreach (char letter in text)
        {
            Add(letter, newStyle);
        }

        return this;
    }

    public ViewText EndLine()
    {
        coloured.Append(style.Length > 0 ? palette.Reset : "").AppendLine();
        plain.AppendLine();
        style = "";
        return this;
    }

    public SequenceView ToView(string name) => new(name, plain.ToString().TrimEnd('\r', '\n'), coloured.ToString().TrimEnd('\r', '\n'));
}
