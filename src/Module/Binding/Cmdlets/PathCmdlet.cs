using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>The parameters of a cmdlet whose files are named in one parameter set, beside others that take piped objects.</summary>
public abstract class PathCmdlet : SyncmersCmdlet
{
    private protected PathCmdlet()
    {
    }

    /// <summary>PowerShell reads only the attributes of an override, so one can give another position or aliases.</summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public virtual string[]? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }
}
