namespace Syncmers.Cli;

/// <summary>
/// Expands * and ? in the names of files and folders, which the shells of Windows leave to each program.
/// </summary>
internal static class Wildcards
{
    private static readonly EnumerationOptions Plainly = new() { MatchType = MatchType.Simple };

    /// <summary>
    /// Each word's matches in name order. A word that matches nothing stays, so that an error can name it.
    /// </summary>
    public static List<string> Expand(List<string> words) =>
        [.. words.SelectMany(word => Matches(word).Order(StringComparer.Ordinal).DefaultIfEmpty(word))];

    private static IEnumerable<string> Matches(string pattern)
    {
        // The root of a long path, \\?\C:\, holds a question mark.
        if (!pattern.AsSpan(Path.GetPathRoot(pattern)?.Length ?? 0).ContainsAny('*', '?'))
        {
            return [pattern];
        }

        string name = Path.GetFileName(pattern);
        string parent = Path.GetDirectoryName(pattern) is [_, ..] given ? given : ".";
        return Matches(parent).Where(Directory.Exists).SelectMany(folder => name.AsSpan().ContainsAny('*', '?')
            ? Directory.EnumerateFileSystemEntries(folder, name, Plainly)
            : new[] { Path.Join(folder, name) }.Where(Path.Exists));
    }
}
