using System.Collections;
using System.Management.Automation;
using System.Management.Automation.Language;
using Syncmers.Mapping;

namespace Syncmers.Binding;

/// <summary>
/// Like <see cref="SchemeTransformationAttribute"/>, and also takes a preset's name for the scheme that it gives a small
/// reference. Cmdlets that index have -Preset, which chooses by the reference's real size.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class SchemeOrPresetTransformationAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) => new SchemeTransformationAttribute().Transform(
        engineIntrinsics, Unwrap(inputData) is IList items ? items.Cast<object?>().Select(Resolve).ToArray() : Resolve(inputData));

    private static object? Resolve(object? value) =>
        Unwrap(value) is string text && Preset.Names.Contains(text, StringComparer.OrdinalIgnoreCase) ? Preset.Named(text).SchemeFor(0) : value;

    private static object? Unwrap(object? value) => value is PSObject wrapper ? wrapper.BaseObject : value;
}

/// <summary>Offers the presets' names, and then scheme text.</summary>
internal sealed class SchemeOrPresetCompleter : IArgumentCompleter
{
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName, string parameterName, string wordToComplete, CommandAst commandAst, IDictionary fakeBoundParameters) =>
        new PresetCompleter().CompleteArgument(commandName, parameterName, wordToComplete, commandAst, fakeBoundParameters)
            .Concat(new SchemeTextCompleter().CompleteArgument(commandName, parameterName, wordToComplete, commandAst, fakeBoundParameters));
}
