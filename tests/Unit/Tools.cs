namespace Syncmers.Tests;

/// <summary>A fact that needs programs of Unix. Without one of them it is skipped, or in CI on Unix fails.</summary>
public sealed class ToolFactAttribute : FactAttribute
{
    public ToolFactAttribute(params string[] tools) => Skip = Tools.ReasonToSkip(Names = tools);

    public IReadOnlyList<string> Names { get; }
}

/// <summary>A theory that needs programs of Unix. Without one of them it is skipped, or in CI on Unix fails.</summary>
public sealed class ToolTheoryAttribute : TheoryAttribute
{
    public ToolTheoryAttribute(params string[] tools) => Skip = Tools.ReasonToSkip(Names = tools);

    public IReadOnlyList<string> Names { get; }
}

/// <summary>A fact about links, pipes or permissions as Unix has them.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = Tools.ReasonToSkip([]);
}

internal static class Tools
{
    public static string? ReasonToSkip(IEnumerable<string> tools) =>
        OperatingSystem.IsWindows() ? "It needs Unix."
        : Environment.GetEnvironmentVariable("CI") == "true" ? null
        : tools.FirstOrDefault(tool => !IsInstalled(tool)) is { } missing
            ? $"It needs {missing}, which is not installed."
        : null;

    private static bool IsInstalled(string tool) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Join(folder, tool)));
}
