using System.Management.Automation;
using System.Management.Automation.Host;
using Syncmers.Views;

namespace Syncmers.Binding;

/// <summary>What the Show cmdlets take from the host: the window's width and the colours of $PSStyle.</summary>
/// <param name="width">The columns that the user asked for, or 0.</param>
internal sealed class ViewStyle(PSCmdlet cmdlet, int width)
{
    public const int LeastWidth = 40;
    public const int MostWidth = 1_000_000;

    private const int WidthWithoutWindow = 100;

    public int Columns =>
        width > 0 ? width : WindowWidth() is >= LeastWidth and int window ? window - 1 : WidthWithoutWindow;

    public Palette Palette => field ??= IsPlain
        ? new Palette()
        : new Palette(
            Style("Bold"),
            Style("Foreground", "BrightBlack"),
            Style("Foreground", "BrightRed"),
            Style("Foreground", "Yellow"),
            Style("Foreground", "BrightGreen"),
            Style("Reset"));

    // PowerShell strips colours on their way to a file, but not when its own standard output is redirected.
    private bool IsPlain =>
        Style("OutputRendering") is "PlainText" || (Style("OutputRendering") is "Host" && Console.IsOutputRedirected);

    private int? WindowWidth()
    {
        try
        {
            return cmdlet.Host.UI?.RawUI?.WindowSize.Width;
        }
        catch (Exception problem) when (problem is HostException or NotImplementedException)
        {
            return null;
        }
    }

    // The reference assembly predates PSStyle, so its members are found by name.
    private string Style(params string[] members)
    {
        object? value = cmdlet.GetVariableValue("PSStyle");
        foreach (string member in members)
        {
            value = value is null ? null : PSObject.AsPSObject(value).Properties[member]?.Value;
        }

        return value?.ToString() ?? "";
    }
}
