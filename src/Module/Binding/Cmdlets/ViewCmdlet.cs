using System.Management.Automation;
using System.Management.Automation.Host;
using Syncmers.Views;

namespace Syncmers.Binding;

/// <summary>What the Show cmdlets share: the window's width and the colours of $PSStyle.</summary>
public abstract class ViewCmdlet : SyncmersCmdlet
{
    private const int WidthWithoutWindow = 100;

    private protected ViewCmdlet()
    {
    }

    /// <summary>The columns to wrap at; by default those of the window.</summary>
    [Parameter]
    [ValidateRange(40, 1_000_000)]
    public int Width { get; set; }

    private protected int Columns
    {
        get
        {
            try
            {
                return Width > 0 ? Width : Host.UI?.RawUI?.WindowSize.Width is >= 40 and int window ? window - 1 : WidthWithoutWindow;
            }
            catch (Exception problem) when (problem is HostException or NotImplementedException)
            {
                return WidthWithoutWindow;
            }
        }
    }

    // PowerShell strips colours on their way to a file, but not when its own standard output is redirected.
    private protected Palette Palette => field ??= Style("OutputRendering") is "PlainText" || (Style("OutputRendering") is "Host" && Console.IsOutputRedirected)
        ? new Palette()
        : new Palette(
            Style("Bold"), Style("Foreground", "BrightBlack"), Style("Foreground", "BrightRed"), Style("Foreground", "Yellow"), Style("Foreground", "BrightGreen"), Style("Reset"));

    // The reference assembly predates PSStyle, so its members are found by name.
    private string Style(params string[] members) =>
        members.Aggregate(GetVariableValue("PSStyle"), (object? owner, string name) => owner is null ? null : PSObject.AsPSObject(owner).Properties[name]?.Value)?.ToString() ?? "";
}
