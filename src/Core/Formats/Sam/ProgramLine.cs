using Syncmers.Records;

namespace Syncmers.Formats;

/// <summary>The @PG line of a mapping run.</summary>
internal static class ProgramLine
{
    public const string Name = "Syncmers";

    /// <summary>
    /// The line to put among <see cref="AlignmentHeader.Lines"/>. It has no ID and no PP yet: the writer gives it a
    /// free ID and chains it to the programs that made the reads.
    /// </summary>
    public static string Create(string scheme, string preset)
    {
        string version = typeof(ProgramLine).Assembly.GetName().Version!.ToString(3);
        return $"@PG\tPN:{Name}\tVN:{version}\tCL:Invoke-ReadMap -Preset {Printable(preset)} -Scheme '{Printable(scheme)}'";
    }

    private static string Printable(string text) => string.Join(' ', text.Split(['\t', '\r', '\n', '\0']));
}
