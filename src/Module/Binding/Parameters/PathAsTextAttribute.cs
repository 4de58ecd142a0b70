using System.Collections;
using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>
/// Turns files, and strings that PowerShell has wrapped, into plain strings. Of two parameters at one position,
/// PowerShell takes the one that needs no conversion. So a path always goes to the one that takes strings, whether
/// it was typed or came from Join-Path or Get-Item.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PathAsTextAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) => Plain(inputData);

    private static object? Plain(object? value) => (value is PSObject wrapper ? wrapper.BaseObject : value) switch
    {
        string text => text,
        FileSystemInfo file => file.FullName,
        PathInfo location => location.ProviderPath,
        IList items => items.Cast<object?>().Select(Plain).ToArray(),
        _ => value,
    };
}
