using System.Collections;
using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>
/// Lets a <see cref="SelectionScheme"/> parameter, or an array of them, take scheme text, a scheme that a job or
/// remoting has flattened, and anything with a Scheme property, such as metrics or an index.
/// </summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field)]
internal sealed class SchemeTransformationAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData)
    {
        try
        {
            if (Unwrap(inputData) is not IList items)
            {
                return Convert(inputData);
            }

            object?[] schemes = [.. items.Cast<object?>().Select(Convert)];
            return schemes.Length == 1 ? schemes[0] : schemes;
        }
        catch (SyncmersException problem)
        {
            throw new ArgumentTransformationMetadataException(problem.Message, problem);
        }
    }

    /// <summary>The scheme that a value stands for, or else the value itself, for PowerShell to refuse.</summary>
    private static object? Convert(object? value) =>
        value is null ? null : AsScheme(value) ?? AsScheme(PSObject.AsPSObject(value).Properties["Scheme"]?.Value) ?? value;

    private static SelectionScheme? AsScheme(object? value) => Unwrap(value) switch
    {
        SelectionScheme scheme => scheme,
        string text => SelectionScheme.Parse(text),
        _ when value is PSObject flat && PipedInput.IsFlattened(flat, typeof(SelectionScheme)) => SelectionScheme.Parse(flat.ToString()),
        _ => null,
    };

    private static object? Unwrap(object? value) => value is PSObject wrapper ? wrapper.BaseObject : value;
}
