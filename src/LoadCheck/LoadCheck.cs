using System.Management.Automation;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Syncmers;

/// <summary>
/// Explains a module that was compiled ahead of time for another platform, of which .NET says only that its format is
/// incorrect. This assembly is never compiled that way, so it loads anywhere, and PowerShell loads it first.
/// </summary>
public sealed class LoadCheck : IModuleAssemblyInitializer
{
    public void OnImport()
    {
        string folder = Path.GetDirectoryName(typeof(LoadCheck).Assembly.Location)!;
        try
        {
            Assembly.LoadFrom(Path.Join(folder, "Syncmers.Module.dll"));
        }
        catch (BadImageFormatException)
        {
            throw new PlatformNotSupportedException(
                $"The Syncmers in '{folder}' was built for another operating system or processor than this "
                + $"{RuntimeInformation.RuntimeIdentifier}, or is damaged. Build it again on this machine, or run "
                + "'dotnet pwsh build.ps1 Install -Portable' for a build that runs on every platform.");
        }
    }
}
