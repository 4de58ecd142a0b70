using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Mapping;

namespace Syncmers.Binding;

/// <summary>Offers the presets, each with its scheme as the tool tip.</summary>
internal class PresetCompleter : IArgumentCompleter
{
    protected virtual IEnumerable<string> Names => Preset.Names;

    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Names
            .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name, name, CompletionResultType.ParameterValue, SchemeOf(name)));

    protected virtual string SchemeOf(string name) => Preset.Named(name).SchemeFor(0).ToString();
}
