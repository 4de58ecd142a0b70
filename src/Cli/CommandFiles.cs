using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>The files that a command line names, as full paths. The inputs exist.</summary>
internal sealed class CommandFiles
{
    public CommandFiles(Arguments arguments, IRunHost host)
    {
        List<string> inputs = OperatingSystem.IsWindows() ? Wildcards.Expand(arguments.Files) : arguments.Files;
        if (inputs.Count < (arguments.Has("-d") ? 1 : 2))
        {
            throw Command.Refusal("Give a reference and reads, or a reference and -d. --help says more.");
        }

        if (inputs.FindAll(InputFile.IsStandardInput).Count > 1)
        {
            throw Command.Refusal("'-' is given twice, and standard input can be read only once.");
        }

        Reference = Input(inputs[0]);
        Annotation = arguments.Text("--junc-bed") is { } annotation ? RefuseFolder(Input(annotation)) : null;
        References = Annotation is null ? [Reference] : [Reference, Annotation];
        Reads = host.ReadFiles(inputs[1..].ConvertAll(Input), References);
        Output = OutputPath(arguments.Text("-o") ?? "-");
        SavedIndex = arguments.Text("-d") is { } saved ? OutputPath(saved) : null;
        if (SavedIndex == Output && Reads.Count > 0)
        {
            throw Command.Refusal("The index of -d and the alignments cannot go to the same place.");
        }
    }

    /// <summary>A file or, for overlaps, a folder too.</summary>
    public string Reference { get; }

    public bool HasOwnIndex => !InputFile.IsStandardInput(Reference) && IndexReader.LooksLikeIndex(Reference);

    public string? Annotation { get; }

    /// <summary>The reference and the annotation.</summary>
    public List<string> References { get; }

    public List<string> Reads { get; }

    public string Output { get; }

    public string? SavedIndex { get; }

    public List<string> Inputs => [.. References, .. Reads];

    public static string RefuseFolder(string entry) =>
        FileSteps.IsFolder(entry) ? throw FileSteps.Missing(entry, "it is a folder") : entry;

    private static string Input(string path)
    {
        if (InputFile.IsStandardInput(path))
        {
            return path;
        }

        string entry = FullPath(path);
        return Path.Exists(entry) ? entry : throw FileSteps.Missing(entry, "there is no such file");
    }

    private static string OutputPath(string path) =>
        StandardOutput.IsNamedBy(path) ? StandardOutput.Path : FullPath(path);

    private static string FullPath(string path)
    {
        const string Up = "/../";
        path = Path.IsPathRooted(path) ? path : Path.Join(Environment.CurrentDirectory, path);

        // .NET would take the ".." after a linked folder for text.
        while (!OperatingSystem.IsWindows() && path.IndexOf(Up, StringComparison.Ordinal) is >= 0 and int at)
        {
            string folder = FileIdentity.FollowLinks(path[..(at + 1)]);
            path = Path.Join(Path.GetDirectoryName(folder) ?? folder, path[(at + Up.Length)..]);
        }

        return Path.GetFullPath(path);
    }
}
