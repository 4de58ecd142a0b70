using System.Text;
using Syncmers.Formats;
using Syncmers.Indexing;

namespace Syncmers.Binding;

/// <summary>
/// The cmdlets' rules for files, for the watcher and the workflow that ship with the module. Paths are full paths.
/// </summary>
public static class ScriptFiles
{
    /// <inheritdoc cref="RealPath.Of"/>
    public static string Resolve(string path) => RealPath.Of(path);

    /// <inheritdoc cref="ReadFolder.IsReadFile"/>
    public static bool IsReadFile(string path) => ReadFolder.IsReadFile(path);

    /// <inheritdoc cref="ReadFolder.OtherForms"/>
    public static HashSet<string> OtherForms(string[] files) => ReadFolder.OtherForms(files);

    /// <inheritdoc cref="IndexReader.LooksLikeIndex"/>
    public static bool IsIndex(string path) => !InputFile.IsStandardInput(path) && File.Exists(path) && IndexReader.LooksLikeIndex(path);

    /// <summary>Throws if the output is one of the inputs, under any of its names.</summary>
    public static void RefuseInputs(string output, string[] inputs) => OutputFile.RefuseInputs(output, inputs);

    /// <summary>Replaces a file whole, so that it lasts through a power cut.</summary>
    public static void Write(string path, string text)
    {
        using var file = OutputFile.Create(path, noClobber: false, []);
        file.IsDurable = true;
        file.Stream.Write(Encoding.UTF8.GetBytes(text));
        file.Commit();
    }
}
