namespace Syncmers.Indexing;

/// <summary>
/// Follows symbolic links as the system does. .NET's ResolveLinkTarget joins paths as text, and so takes the <c>..</c> of
/// a link in a linked folder to the wrong place.
/// </summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The path without any link in it, whether or not a file is there.</summary>
    public static string Of(string path) => Of(path, OperatingSystem.IsWindows());

    /// <summary>
    /// A link's target on Windows. .NET drops the prefix of a target that names a volume by its GUID, which then looks
    /// relative. A folder in which a whole volume is mounted counts as no link, as on Unix.
    /// </summary>
    public static string? OnWindows(string? target) => target?.Split('\\', 2) switch
    {
        [var first, ..] when !first.StartsWith("Volume", StringComparison.OrdinalIgnoreCase) => target,
        [var first, ..] when !Guid.TryParseExact(first.AsSpan("Volume".Length), "B", out _) => target,
        [_, not ""] => $@"\\?\{target}",
        _ => null,
    };

    /// <param name="isWindows">Whether to read links as Windows has them.</param>
    public static string Of(string path, bool isWindows)
    {
        Stack<string> ahead = new();
        string real = "";
        Follow(Path.GetFullPath(path));
        for (int links = 0; ahead.TryPop(out string? name);)
        {
            string next = Path.Join(real, name);
            if (name is "." or "..")
            {
                real = !Directory.Exists(real) ? throw new DirectoryNotFoundException($"A link in '{path}' leads through '{real}', which is no folder.")
                    : name == "." ? real
                    : Path.GetDirectoryName(real) ?? real;
            }
            else if (TargetOf(next) is { } target)
            {
                Follow(++links <= MostLinks ? target : throw new IOException($"the links in '{path}' form a loop."));
            }
            else
            {
                real = next;
            }
        }

        return real;

        string? TargetOf(string link) =>
            isWindows ? OnWindows(new FileInfo(link).LinkTarget) : new FileInfo(link).LinkTarget;

        void Follow(string target)
        {
            string root = Path.GetPathRoot(target) ?? "";
            real = root.Length > 0 ? root : real;
            string[] names = target[root.Length..].Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
            for (int i = names.Length - 1; i >= 0; i--)
            {
                ahead.Push(names[i]);
            }
        }
    }
}
