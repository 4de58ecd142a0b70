namespace Syncmers.Indexing;

/// <summary>
/// Follows symbolic links as the system does. .NET's ResolveLinkTarget joins paths as text, and so takes the <c>..</c> of
/// a link in a linked folder to the wrong place.
/// </summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>The path without any link in it, whether or not a file is there.</summary>
    public static string Of(string path)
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
            else if (new FileInfo(next).LinkTarget is { } target)
            {
                Follow(++links <= MostLinks ? target : throw new IOException($"the links in '{path}' form a loop."));
            }
            else
            {
                real = next;
            }
        }

        return real;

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
