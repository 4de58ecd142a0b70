using System.Management.Automation;
using System.Management.Automation.Internal;
using Syncmers.Formats;

namespace Syncmers.Binding;

/// <summary>Resolves users' paths against the PowerShell location, <c>~</c> and drives.</summary>
internal static class Paths
{
    /// <summary>The files that -Path (with wildcards) and -LiteralPath name. Each must exist.</summary>
    public static List<string> InputFiles(this PSCmdlet cmdlet, string[]? patterns, string[]? literals) => cmdlet.InputEntries(patterns, literals).ConvertAll(RefuseFolder);

    /// <summary>One file that must exist, named without wildcards. <c>-</c> and <c>/dev/stdin</c> mean standard input.</summary>
    public static string InputFile(this PSCmdlet cmdlet, string path) => RefuseFolder(Entry(cmdlet, path));

    /// <summary>Like <see cref="InputFiles"/>, with folders too, but for those that go to the cmdlet's <see cref="PipedFolders"/>.</summary>
    public static List<string> InputEntries(this PSCmdlet cmdlet, string[]? patterns, string[]? literals)
    {
        List<string> entries = [];
        foreach (string pattern in patterns ?? [])
        {
            entries.AddRange(Expand(cmdlet, pattern));
        }

        foreach (string literal in literals ?? [])
        {
            string entry = Entry(cmdlet, literal);
            PipedFolders? piped = (cmdlet as SyncmersCmdlet)?.PipedFolders;
            if (piped is not null && IsFolder(entry))
            {
                piped.AddFolder(entry);
            }
            else
            {
                piped?.AddFile(entry);
                entries.Add(entry);
            }
        }

        return entries;
    }

    /// <summary>The entries with each folder replaced by its read files, in one form of the run.</summary>
    /// <param name="references">Files that are no reads, should they lie in such a folder.</param>
    public static List<string> ReadFiles(this Cmdlet cmdlet, List<string> entries, IReadOnlyList<string> references) =>
        entries.Exists(IsFolder) ? ExpandFolders(cmdlet, entries, references) : entries;

    /// <summary>The file system path of a file to be written. <c>-</c> and <c>/dev/stdout</c> mean standard output.</summary>
    public static string FullPath(this PSCmdlet cmdlet, string path) =>
        StandardOutput.IsNamedBy(((SyncmersCmdlet)cmdlet).NoteOutput(path)) ? StandardOutput.Path : Resolve(cmdlet, path);

    /// <summary>A file for -PassThru, with the PSPath by which the next cmdlet's -LiteralPath binds it. Standard output gives nothing.</summary>
    public static PSObject FileItem(this PSCmdlet cmdlet, string file) =>
        file == StandardOutput.Path ? AutomationNull.Value
        : File.Exists(file) ? cmdlet.InvokeProvider.Item.Get([file], force: true, literalPath: true)[0]
        : new PSObject(new FileInfo(file));

    public static string RefuseFolder(string entry) => IsFolder(entry) ? throw Missing(entry, "it is a folder") : entry;

    private static bool IsFolder(string entry) => !Formats.InputFile.IsStandardInput(entry) && Directory.Exists(entry);

    private static List<string> ExpandFolders(Cmdlet cmdlet, List<string> entries, IReadOnlyList<string> references)
    {
        Dictionary<string, string[]> folders = entries.Where(IsFolder).Distinct().ToDictionary(
            folder => folder, folder => ReadFolder.FilesIn(folder).Where(file => !references.Any(reference => FileIdentity.AreSame(file, reference))).ToArray());
        HashSet<string> others = ReadFolder.OtherForms([.. folders.Values.SelectMany(files => files)]);
        if (others.Count > 0)
        {
            cmdlet.WriteWarning(
                $"The run is there as BAM, so {others.Count} other read files are left out, such as '{others.First()}'. If they hold other reads, name them with a wildcard.");
        }

        List<string> files = [.. entries.SelectMany(entry => folders.GetValueOrDefault(entry)?.Where(file => !others.Contains(file)) ?? [entry])];
        string[] empty = [.. folders.Where(folder => folder.Value.Length == 0).Select(folder => folder.Key)];
        const string Cause = "the folder holds no FASTQ, FASTA, SAM or BAM file, and subfolders are not searched";
        Array.ForEach(files.Count > 0 ? empty : throw Missing(empty[0], Cause), folder => cmdlet.WriteWarning($"No reads come from '{folder}': {Cause}."));
        return files;
    }

    /// <summary>The launcher's paths come from another shell. They are full paths, in which a backslash, a colon or a star is text.</summary>
    private static bool HasNativePaths(PSCmdlet cmdlet) => cmdlet.GetVariableValue("SyncmersNativePaths") is true;

    private static string Resolve(PSCmdlet cmdlet, string path)
    {
        if (HasNativePaths(cmdlet))
        {
            return path;
        }

        string file = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem"
            ? file
            : throw new SyncmersException("NotAFile", $"'{path}' belongs to the {provider.Name} provider, not to the file system.", path);
    }

    private static string Entry(PSCmdlet cmdlet, string path)
    {
        if (Formats.InputFile.IsStandardInput(path))
        {
            return path;
        }

        string entry = Resolve(cmdlet, path);
        return Path.Exists(entry) ? entry : throw Missing(entry, "there is no such file");
    }

    private static List<string> Expand(PSCmdlet cmdlet, string pattern)
    {
        // A file that really has brackets in its name wins over the wildcard reading of them.
        if (!WildcardPattern.ContainsWildcardCharacters(pattern) && !pattern.Contains('`') || HasNativePaths(cmdlet) || Path.Exists(Resolve(cmdlet, pattern)))
        {
            return [Entry(cmdlet, pattern)];
        }

        List<string> matches;
        try
        {
            matches = [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _).Where(Path.Exists).Order(StringComparer.Ordinal)];
        }
        catch (ItemNotFoundException)
        {
            matches = [];
        }

        // As in the pipeline, folders count only on their own.
        return matches.FindAll(File.Exists) is [_, ..] files ? files : matches.Count > 0 ? matches : throw Missing(pattern, "no file matches");
    }

    private static SyncmersException Missing(string path, string cause) => new("FileNotFound", $"Cannot read '{path}': {cause}.", path);
}
