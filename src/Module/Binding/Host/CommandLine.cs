using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Text;

namespace Syncmers.Binding;

/// <summary>A running cmdlet as one line of PowerShell, with the values that its variables and expressions had.</summary>
internal static class CommandLine
{
    public static string Of(PSCmdlet cmdlet)
    {
        // PowerShell binds named parameters before positional ones, which read better in front.
        StringBuilder inputs = new(cmdlet.MyInvocation.MyCommand.Name), options = new();
        foreach ((string name, object? value) in cmdlet.MyInvocation.BoundParameters)
        {
            StringBuilder line = name is "Index" or "Path" or "LiteralPath" ? inputs : options;
            if (value is SwitchParameter flag)
            {
                line.Append(" -").Append(name).Append(flag ? "" : ":$false");
            }
            else if (value is not null)
            {
                line.Append(" -").Append(name).Append(' ').Append(Literal(value) ?? "$" + name);
            }
        }

        return inputs.Append(options).ToString();
    }

    /// <summary>Null for an object that exists only in memory.</summary>
    private static string? Literal(object? value) => value switch
    {
        string text => Quoted(text),
        PSObject { BaseObject: PSCustomObject } flat => Literal(flat.Properties["Path"]?.Value),
        PSObject wrapper => Literal(wrapper.BaseObject),
        SyncmerIndex index => Literal(index.Path),
        FileSystemInfo file => Quoted(file.FullName),
        PathInfo or SelectionScheme => Quoted(value.ToString()!),
        IList items => Literals(items),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        _ => null,
    };

    private static string? Literals(IList items)
    {
        string[] literals = new string[items.Count];
        for (int i = 0; i < literals.Length; i++)
        {
            if (Literal(items[i]) is not { } literal)
            {
                return null;
            }

            literals[i] = literal;
        }

        return string.Join(',', literals);
    }

    private static string Quoted(string text)
    {
        bool isWord = text is [not ('-' or '.' or (>= '0' and <= '9')), ..], hasControl = false;
        foreach (char letter in text)
        {
            isWord &= char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '/' or '-' or ':';
            hasControl |= char.IsControl(letter);
        }

        return isWord ? text
            : hasControl ? $"\"{string.Concat(text.Select(Escaped))}\""
            : $"'{System.Management.Automation.Language.CodeGeneration.EscapeSingleQuotedStringContent(text)}'";
    }

    private static string Escaped(char letter) => letter switch
    {
        '\t' => "`t",
        '`' or '$' or '"' or '\u201C' or '\u201D' or '\u201E' => $"`{letter}",
        _ => char.IsControl(letter) ? $"`u{{{(int)letter:x}}}" : letter.ToString(),
    };
}
