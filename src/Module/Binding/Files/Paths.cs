using System.Management.Automation;
using System.Management.Automation.Internal;
using Syncmers.Formats;
using Syncmers.Runs;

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
            if (piped is not null && FileSteps.IsFolder(entry))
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

    /// <inheritdoc cref="FileSteps.ReadFiles"/>
    public static List<string> ReadFiles(this Cmdlet cmdlet, List<string> entries, IReadOnlyList<string> references) =>
        new CmdletHost(cmdlet).ReadFiles(entries, references);

    /// <summary>The file system path of a file to be written. <c>-</c> and <c>/dev/stdout</c> mean standard output.</summary>
    public static string FullPath(this PSCmdlet cmdlet, string path) =>
        StandardOutput.IsNamedBy(((SyncmersCmdlet)cmdlet).NoteOutput(path)) ? StandardOutput.Path : Resolve(cmdlet, path);

    /// <summary>A file for -PassThru, with the PSPath by which the next cmdlet's -LiteralPath binds it. Standard output gives nothing.</summary>
    public static PSObject FileItem(this PSCmdlet cmdlet, string file) =>
        file == StandardOutput.Path ? AutomationNull.Value
        : File.Exists(file) ? cmdlet.InvokeProvider.Item.Get([file], force: true, literalPath: true)[0]
        : new PSObject(new FileInfo(file));

    public static string RefuseFolder(string entry) =>
        FileSteps.IsFolder(entry) ? throw FileSteps.Missing(entry, "it is a folder") : entry;

    private static string Resolve(PSCmdlet cmdlet, string path)
    {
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
        return Path.Exists(entry) ? entry : throw FileSteps.Missing(entry, "there is no such file");
    }

    private static List<string> Expand(PSCmdlet cmdlet, string pattern)
    {
        // A file that really has brackets in its name wins over the wildcard reading of them.
        if (!WildcardPattern.ContainsWildcardCharacters(pattern) && !pattern.Contains('`')
            || Path.Exists(Resolve(cmdlet, pattern)))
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
        return matches.FindAll(File.Exists) is [_, ..] files ? files : matches.Count > 0
            ? matches : throw FileSteps.Missing(pattern, "no file matches");
    }
}
