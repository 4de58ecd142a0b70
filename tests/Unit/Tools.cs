namespace Syncmers.Tests;

/// <summary>A fact that needs outside programs. Without one of them it is skipped, or fails in CI.</summary>
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(params string[] tools) => Skip = Tools.ReasonToSkip(Names = tools);

    public IReadOnlyList<string> Names { get; }
}

/// <summary>A theory that needs outside programs. Without one of them it is skipped, or fails in CI.</summary>
public sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(params string[] tools) => Skip = Tools.ReasonToSkip(Names = tools);

    public IReadOnlyList<string> Names { get; }
}

internal static class Tools
{
    public static string? ReasonToSkip(IEnumerable<string> tools) =>
        Environment.GetEnvironmentVariable("CI") != "true" && tools.FirstOrDefault(tool => !IsInstalled(tool)) is { } missing
            ? $"It needs {missing}, which is not installed."
            : null;

    private static bool IsInstalled(string tool) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Join(folder, OperatingSystem.IsWindows() ? tool + ".exe" : tool)));
}
