using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>Resolves users' paths against the PowerShell location, <c>~</c> and drives.</summary>
internal static class Paths
{
    /// <summary>The files that -Path (with wildcards) and -LiteralPath name. Each must exist.</summary>
    public static List<string> InputFiles(this PSCmdlet cmdlet, string[]? patterns, string[]? literals)
    {
        List<string> files = [];
        foreach (string pattern in patterns ?? [])
        {
            files.AddRange(Expand(cmdlet, pattern));
        }

        foreach (string literal in literals ?? [])
        {
            files.Add(cmdlet.InputFile(literal));
        }

        return files;
    }

    /// <summary>One file that must exist, named without wildcards. <c>-</c> and <c>/dev/stdin</c> mean standard input.</summary>
    public static string InputFile(this PSCmdlet cmdlet, string path)
    {
        if (Formats.InputFile.IsStandardInput(path))
        {
            return path;
        }

        string file = cmdlet.FullPath(path);
        return File.Exists(file) ? file : throw Missing(file, Directory.Exists(file) ? "it is a folder" : "there is no such file");
    }

    /// <summary>The file system path of a file that need not exist.</summary>
    public static string FullPath(this PSCmdlet cmdlet, string path)
    {
        string file = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem"
            ? file
            : throw new SyncmersException("NotAFile", $"'{path}' belongs to the {provider.Name} provider, not to the file system.", path);
    }

    /// <summary>A file for -PassThru, with the PSPath by which the next cmdlet's -LiteralPath binds it.</summary>
    public static PSObject FileItem(this PSCmdlet cmdlet, string file) =>
        File.Exists(file) ? cmdlet.InvokeProvider.Item.Get([file], force: true, literalPath: true)[0] : new PSObject(new FileInfo(file));

    private static List<string> Expand(PSCmdlet cmdlet, string pattern)
    {
        // A file that really has brackets in its name wins over the wildcard reading of them.
        if (!WildcardPattern.ContainsWildcardCharacters(pattern) && !pattern.Contains('`') || File.Exists(cmdlet.FullPath(pattern)))
        {
            return [cmdlet.InputFile(pattern)];
        }

        List<string> files;
        try
        {
            files = [.. cmdlet.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists).Order(StringComparer.Ordinal)];
        }
        catch (ItemNotFoundException)
        {
            files = [];
        }

        return files.Count > 0 ? files : throw Missing(pattern, "no file matches");
    }

    private static SyncmersException Missing(string path, string cause) => new("FileNotFound", $"Cannot read '{path}': {cause}.", path);
}
