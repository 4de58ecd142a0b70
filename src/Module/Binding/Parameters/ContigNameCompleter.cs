using System.Collections;
using System.Collections.ObjectModel;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Formats;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>Offers the contigs of the reference that the command line names: as many as can be read in a second.</summary>
internal sealed class ContigNameCompleter : IArgumentCompleter
{
    private const int MostNames = 500;

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var names = new NameCollector(wordToComplete.Trim('\'', '"'), patience);
        try
        {
            // Reading a pipe would take its content away from the command.
            foreach (string file in Files(fakeBoundParameters).Where(file => IndexReader.LengthOf(file) > 0))
            {
                SequenceFile.ReadContigs(file, names, patience.Token);
            }
        }
        catch (Exception problem) when (problem is OperationCanceledException or RuntimeException || ErrorRecords.From(problem) is not null)
        {
            // The command itself reports a bad file.
        }

        return names.Found.Select(name => new CompletionResult(Quoted(name), name, CompletionResultType.ParameterValue, name));
    }

    private static string Quoted(string name) => char.IsAsciiLetter(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-')
        ? name
        : $"'{CodeGeneration.EscapeSingleQuotedStringContent(WildcardPattern.Escape(name))}'";

    private static Collection<string> Files(IDictionary parameters)
    {
        string parameter = parameters.Contains("LiteralPath") ? "LiteralPath" : "Path";
        if (parameters[parameter] is not { } paths)
        {
            return [];
        }

        using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
        return shell.AddCommand(@"Microsoft.PowerShell.Management\Convert-Path").AddParameter(parameter, paths).AddParameter("ErrorAction", "Ignore").Invoke<string>();
    }

    private sealed class NameCollector(string prefix, CancellationTokenSource enough) : IContigSink
    {
        public List<string> Found { get; } = [];

        public void Begin(string name, string place)
        {
            if (Found.Count == MostNames)
            {
                enough.Cancel();
            }
            else if (name.Length > 0 && name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            {
                Found.Add(name);
            }
        }

        public void Append(ReadOnlySpan<byte> bases)
        {
        }

        public void End()
        {
        }
    }
}
