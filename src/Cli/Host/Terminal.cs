using System.Text.RegularExpressions;
using Syncmers.Runs;

namespace Syncmers.Cli;

/// <summary>
/// All that the command says. Messages go to standard error, one line each, and progress only to a screen.
/// </summary>
/// <param name="output">Stands in for standard output.</param>
/// <param name="error">Stands in for standard error.</param>
/// <param name="isScreen">Stands in for whether that is a screen.</param>
internal sealed partial class Terminal(
    TextWriter? output = null, TextWriter? error = null, bool? isScreen = null) : IRunHost
{
    private const int WarningLevel = 2;
    private const int ProgressLevel = 3;
    private const int DetailLevel = 4;

    /// <summary>A line that wrapped could not be written over.</summary>
    private const int MostColumns = 79;

    private int shownLength;

    /// <summary>As minimap2's -v counts it. Errors are always told.</summary>
    public int Verbosity { get; set; } = ProgressLevel;

    /// <summary>
    /// Whether records go to standard output, where a line of progress would get among them on a screen.
    /// </summary>
    public bool RecordsGoToOutput { get; set; }

    // The console is left alone until there is something to say, since opening it takes a good part of a small run.
    private TextWriter Error => error ?? Console.Error;

    private bool ShowsProgress => Verbosity >= ProgressLevel
        && (isScreen ??= !Console.IsErrorRedirected && (!RecordsGoToOutput || Console.IsOutputRedirected));

    public void Print(string text) => (output ?? Console.Out).WriteLine(text);

    public void Fail(string message) => Say(message);

    public void Warn(string message)
    {
        if (Verbosity >= WarningLevel)
        {
            Say($"warning: {message}");
        }
    }

    public void Explain(string message)
    {
        if (Verbosity >= DetailLevel)
        {
            Say(message);
        }
    }

    public Meter StartMeter(string activity, string unit) => new LineMeter(this, activity, unit);

    /// <summary>The command always writes to a file or a pipe, whose writer guards the inputs.</summary>
    public void NoteInputs(IReadOnlyList<string> files)
    {
    }

    /// <summary>Rewrites the line of progress. Empty text clears it.</summary>
    public void ShowProgress(string text)
    {
        if (text.Length > 0 || shownLength > 0)
        {
            text = text[..Math.Min(text.Length, MostColumns)];
            Error.Write($"\r{text.PadRight(shownLength)}\r");
            shownLength = text.Length;
        }
    }

    /// <summary>Core's messages name the parameters of cmdlets.</summary>
    private static string InOwnWords(Match name) => name.Value switch
    {
        "-Preset" => "-x",
        "-Scheme" => "-k, -w and -H",
        "-Index" => "the reference",
        "-ReadGroup" => "-R",
        "-MaxIntronLength" => "-G",
        "-Junction" => "--junc-bed",
        "-ThreadCount" => "-t",
        "-MaxOverlapCount" => "Find-ReadOverlap -MaxOverlapCount, in PowerShell,",
        "Find-ReadOverlap" => "-x ava-ont or ava-pb",
        _ => name.Value,
    };

    /// <summary>A parameter or a cmdlet, or else the user's text in quotes, which must stay as it is.</summary>
    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)|(?<!\S)(Find)?-[A-Z]\w+")]
    private static partial Regex Names();

    [GeneratedRegex(@"\p{Cc}+")]
    private static partial Regex Controls();

    private void Say(string message)
    {
        ShowProgress("");
        Error.WriteLine($"syncmers: {Names().Replace(Controls().Replace(message, " "), InOwnWords)}");
    }

    private sealed class LineMeter(Terminal terminal, string activity, string unit) : Meter(unit)
    {
        protected override bool IsVisible => terminal.ShowsProgress;

        protected override void Show(string status, int? percent, int? secondsLeft) =>
            terminal.ShowProgress(
                $"{activity}: {status}" + (percent is null ? "" : $", {percent}%, {secondsLeft} s left"));

        protected override void Hide() => terminal.ShowProgress("");
    }
}
