using System.Collections;
using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>Rebuilds sequence records that a job or remoting has flattened, and passes anything else on unchanged.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class FlatRecordTransformationAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        (inputData is PSObject wrapper ? wrapper.BaseObject : inputData) is IList items ? items.Cast<object?>().Select(Rebuild).ToArray() : Rebuild(inputData);

    private static object? Rebuild(object? value)
    {
        if (value is not PSObject { BaseObject: PSCustomObject } flat || !flat.TypeNames.Contains($"Deserialized.{typeof(SequenceRecord).FullName}"))
        {
            return value;
        }

        return new SequenceRecord(Text("Name") ?? "", Text("Sequence") ?? "", Text("Quality"), Text("Comment"));

        string? Text(string property) => flat.Properties[property]?.Value as string;
    }
}
