namespace Syncmers;

/// <summary>A problem that the user can mend: bad input, or settings that contradict each other.</summary>
public sealed class SyncmersException : Exception
{
    internal SyncmersException(string errorId, string message, string? path = null, Exception? cause = null)
        : base(message, cause)
    {
        ErrorId = errorId;
        Path = path;
    }

    /// <summary>A stable name for the kind of problem, such as <c>MalformedInput</c>.</summary>
    public string ErrorId { get; }

    /// <summary>The file at fault, if there is one.</summary>
    public string? Path { get; }

    internal static SyncmersException OutOfMemory(string what, Exception cause) =>
        new("OutOfMemory", $"{what} {Hardware.AddressSpace.Advice}", null, cause);

    /// <summary>Damaged input. <paramref name="place"/> names the record or line.</summary>
    internal static SyncmersException Malformed(string path, string place, string cause, Exception? inner = null) =>
        new("MalformedInput", $"'{path}', {place}: {cause}", path, inner);
}
