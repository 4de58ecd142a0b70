using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Selection;

namespace Syncmers.Binding;

/// <summary>Tab completion for a parameter that takes scheme text.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class SchemeCompleterAttribute() : ArgumentCompleterAttribute(typeof(SchemeTextCompleter));

/// <summary>Offers an example of each kind, and once the text has left the examples, the settings that it lacks.</summary>
internal sealed class SchemeTextCompleter : IArgumentCompleter
{
    private static readonly string[] Examples =
    [
        "syncmer k=15 s=5 at=3,9", "open k=15 s=11", "closed k=15 s=5", "minimizer k=15 w=10", "miniception k=15 w=10 k0=5",
        "mincode k=15 c=5.5", "modulo k=15 c=6", "words k=17 set=W4", "abn k=17 n=2",
    ];

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters)
    {
        string typed = wordToComplete.Trim('\'', '"');
        string[] examples = [.. Examples.Where(example => example.StartsWith(typed, StringComparison.OrdinalIgnoreCase))];
        return (examples.Length > 0 ? examples : Continuations(typed)).Select(text =>
            new CompletionResult($"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'", text, CompletionResultType.ParameterValue, text));
    }

    private static IEnumerable<string> Continuations(string typed)
    {
        string[] terms = typed.Split(' ');
        if (terms.Length < 2 || !Enum.TryParse(terms[0], ignoreCase: true, out SchemeKind kind))
        {
            return [];
        }

        return SchemeText.SettingsOf(kind)
            .Except(terms[..^1].Select(term => term.Split('=')[0]), StringComparer.OrdinalIgnoreCase)
            .SelectMany(Spellings)
            .Where(term => term.StartsWith(terms[^1], StringComparison.OrdinalIgnoreCase))
            .Where(term => term != "strand=smer" || SchemeText.SettingsOf(kind).Contains("s"))
            .Select(term => typed[..^terms[^1].Length] + term);
    }

    private static string[] Spellings(string setting) => setting switch
    {
        "hpc" or "circular" => [setting],
        "order" => ["order=hash", "order=lex"],
        "strand" => ["strand=forward", "strand=kmer", "strand=smer"],
        "set" => ["set=W4", "set=W8"],
        _ => [setting + "="],
    };
}
