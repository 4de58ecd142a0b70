using System.Management.Automation;

namespace Syncmers.Binding;

/// <summary>Tells apart the things that may be piped in as sequences: records, files and paths.</summary>
internal static class PipedInput
{
    public static bool IsFlattened(PSObject value, Type type) => value.TypeNames.Contains($"Deserialized.{type.FullName}");

    /// <summary>The record, also from any object with a Name and a Sequence; else null.</summary>
    public static SequenceRecord? Record(PSObject value) => value.BaseObject switch
    {
        SequenceRecord record => record,
        string or FileSystemInfo => null,
        _ when Text(value, "Sequence") is { } bases && Text(value, "Name") is { } name =>
            new SequenceRecord(name, bases, Text(value, "Quality") is { Length: > 0 } quality ? quality : null, Text(value, "Comment")),
        _ => null,
    };

    /// <summary>Typed bases, which are named sequence1, sequence2 and so on.</summary>
    public static SequenceRecord Typed(string text, int number)
    {
        try
        {
            return new SequenceRecord($"sequence{number}", text);
        }
        catch (SyncmersException problem) when (text.AsSpan().ContainsAny("./\\"))
        {
            throw new SyncmersException(problem.ErrorId, $"{problem.Message} To read a file, name it with -Path.", cause: problem);
        }
    }

    /// <summary>The files that a file object or a path with wildcards names; else null.</summary>
    public static List<string>? Files(PSCmdlet cmdlet, PSObject value) => Entries(cmdlet, value)?.ConvertAll(Paths.RefuseFolder);

    /// <summary>Like <see cref="Files"/>, with folders too.</summary>
    public static List<string>? Entries(PSCmdlet cmdlet, PSObject value) => value.BaseObject switch
    {
        FileSystemInfo file => cmdlet.InputEntries(null, [file.FullName]),
        PathInfo location => cmdlet.InputEntries(null, [location.ProviderPath]),
        string pattern => cmdlet.InputEntries([pattern], null),
        _ => (Text(value, "PSPath") ?? Text(value, "FullName")) is { } path ? cmdlet.InputEntries(null, [path]) : null,
    };

    /// <summary>For a parameter left untyped: PowerShell would skip an object that does not bind, and the output would look complete without it.</summary>
    public static ReadAlignment Alignment(PSObject value) => value.BaseObject as ReadAlignment ?? throw new SyncmersException(
        "NotAnAlignment",
        $"Expected a ReadAlignment from Invoke-ReadMap or Import-Alignment, but got a {value.TypeNames[0]}. Copies made by Select-Object -Property, jobs or CSV files lack the read's bases.");

    /// <summary>The value itself, or the items of a collection that was passed as an argument.</summary>
    public static IEnumerable<PSObject> Items(PSObject value) =>
        value.BaseObject is System.Collections.IList items ? items.OfType<object>().Select(PSObject.AsPSObject) : [value];

    public static SyncmersException Unusable(PSObject value, string wanted) =>
        new("UnusableInput", $"The input must be {wanted}, not a {value.TypeNames[0]}.");

    private static string? Text(PSObject value, string property) => value.Properties[property]?.Value switch
    {
        PSObject { BaseObject: string text } => text,
        var other => other as string,
    };
}
