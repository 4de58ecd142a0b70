using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Mapping;

namespace Syncmers.Binding;

/// <summary>Offers the presets, each with its scheme as the tool tip.</summary>
internal sealed class PresetCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        Preset.Names
            .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name, name, CompletionResultType.ParameterValue, Preset.Named(name).SchemeFor(0).ToString()));
}
