using System.Collections;
using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>Rebuilds sequence records that a job or remoting has flattened, and passes anything else on unchanged.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class FlatRecordTransformationAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        (inputData is PSObject wrapper ? wrapper.BaseObject : inputData) is IList items ? items.Cast<object?>().Select(Rebuild).ToArray() : Rebuild(inputData);

    private static object? Rebuild(object? value) =>
        value is PSObject flat && PipedInput.IsFlattened(flat, typeof(SequenceRecord)) ? PipedInput.Record(flat) : value;
}
