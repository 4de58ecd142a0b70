using System.Collections;
using System.Collections.ObjectModel;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Formats;
using Syncmers.Hardware;
using Syncmers.Indexing;
using Syncmers.Records;

namespace Syncmers.Binding;

/// <summary>Offers the contigs of the files that the command line names: as many as can be read in a second.</summary>
internal class ContigNameCompleter : IArgumentCompleter
{
    private const int MostNames = 500;

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        var names = new NameCollector(wordToComplete.Trim('\'', '"'), patience);
        try
        {
            // Reading a pipe would take its content away from the command.
            foreach (string file in Files(fakeBoundParameters).Where(file => IndexReader.LengthOf(file) > 0))
            {
                Collect(file, names, patience.Token);
            }
        }
        catch (Exception problem) when (problem is OperationCanceledException or RuntimeException || ErrorRecords.From(
            problem) is not null)
        {
            // The command itself reports a bad file.
        }

        return names.Found.Distinct()
            .Select(name => new CompletionResult(Quoted(name), name, CompletionResultType.ParameterValue, name));
    }

    /// <summary>The name as the parameter must be given it, before any quotes.</summary>
    protected virtual string Escape(string name) => WildcardPattern.Escape(name);

    private static void Collect(string file, NameCollector names, CancellationToken patience)
    {
        if (Listed(file, patience) is not { } contigs)
        {
            SequenceFile.ReadContigs(file, names, patience);
            return;
        }

        foreach (Contig contig in contigs)
        {
            names.Begin(contig.Name, "");
        }
    }

    /// <summary>The contigs that a header or an index lists, or null if the file has to be read for them.</summary>
    private static IReadOnlyList<Contig>? Listed(string file, CancellationToken patience)
    {
        if (IndexReader.LooksLikeIndex(file))
        {
            using SyncmerIndex index = IndexReader.Open(file, new Crew(Environment.ProcessorCount, null, patience));
            return index.Contigs;
        }

        if (FileContent.HoldsAlignments(file, patience) == true)
        {
            using AlignmentFile alignments = AlignmentFile.Open(file, patience);
            return alignments.Header.Contigs;
        }

        using IndexedFasta? fasta = IndexedFasta.TryOpen(file, patience);
        return fasta?.Contigs;
    }

    private static Collection<string> Files(IDictionary parameters)
    {
        if (Array.Find(["LiteralPath", "Path", "Reference"], name => parameters[name] is not null) is not { } given)
        {
            return [];
        }

        using var shell = PowerShell.Create(RunspaceMode.CurrentRunspace);
        return shell.AddCommand(@"Microsoft.PowerShell.Management\Convert-Path")
            .AddParameter(given == "LiteralPath" ? given : "Path", parameters[given])
            .AddParameter("ErrorAction", "Ignore")
            .Invoke<string>();
    }

    private string Quoted(string name) =>
        char.IsAsciiLetter(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-')
            ? name
            : $"'{CodeGeneration.EscapeSingleQuotedStringContent(Escape(name))}'";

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
