namespace Syncmers.Binding;

/// <summary>
/// The folders that came down the pipeline. Among files they are passed over, since Get-ChildItem -Recurse sends each
/// folder and then its files. On their own they count as if they had been named.
/// </summary>
internal sealed class PipedFolders
{
    private readonly List<string> folders = [];
    private readonly HashSet<string?> parents = [];

    /// <summary>The folders, if no file came with them.</summary>
    public List<string> Alone => parents.Count == 0 ? folders : [];

    /// <summary>The folders that were passed over although none of their files came.</summary>
    public List<string> Missed => parents.Count == 0 ? [] : folders.FindAll(folder => !parents.Contains(folder) && Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Any());

    public void AddFolder(string folder) => folders.Add(Path.TrimEndingDirectorySeparator(folder));

    public void AddFile(string file) => parents.Add(Path.GetDirectoryName(file));
}
