namespace Syncmers.Formats;

/// <summary>The @PG line of a mapping run.</summary>
internal static class ProgramLine
{
    public const string Name = "Syncmers";

    /// <summary>The line has no ID and no PP yet: the writer gives it a free ID and chains it to the programs that made the reads.</summary>
    /// <param name="command">The command as it ran. The scheme and the preset stand beside it, since they may come from the index.</param>
    public static string Create(string scheme, string preset, string? command = null)
    {
        string version = typeof(ProgramLine).Assembly.GetName().Version!.ToString(3);
        return $"@PG\tPN:{Name}\tVN:{version}\tDS:{Printable($"preset {preset}, scheme {scheme}")}" + (command is null ? "" : $"\tCL:{Printable(command)}");
    }

    private static string Printable(string text) => string.Join(' ', text.Split(['\t', '\r', '\n', '\0']));
}
