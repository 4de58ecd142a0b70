using System.Management.Automation;

namespace Syncmers.Binding;

internal static class ErrorRecords
{
    /// <summary>The record for a problem that the user can mend, or null for anything else.</summary>
    public static ErrorRecord? From(Exception exception) => exception switch
    {
        SyncmersException problem => new(problem, problem.ErrorId, CategoryOf(problem), problem.Path),
        FileNotFoundException missing => new(missing, "FileNotFound", ErrorCategory.ObjectNotFound, missing.FileName),
        DirectoryNotFoundException => new(exception, "FileNotFound", ErrorCategory.ObjectNotFound, null),
        UnauthorizedAccessException => new(exception, "AccessDenied", ErrorCategory.PermissionDenied, null),
        IOException => new(exception, "InputOutputFailed", ErrorCategory.ResourceUnavailable, null),
        ObjectDisposedException disposed => new(disposed, "Disposed", ErrorCategory.InvalidOperation, disposed.ObjectName),
        OutOfMemoryException => From(SyncmersException.OutOfMemory("The memory has run out.", exception)),
        _ => null,
    };

    private static ErrorCategory CategoryOf(SyncmersException problem) => problem.ErrorId switch
    {
        "FileNotFound" => ErrorCategory.ObjectNotFound,
        "FileExists" => ErrorCategory.ResourceExists,
        "WriteFailed" => ErrorCategory.WriteError,
        "MalformedInput" => ErrorCategory.InvalidData,
        _ => ErrorCategory.InvalidArgument,
    };
}
