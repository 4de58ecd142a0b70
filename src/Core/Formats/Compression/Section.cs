namespace Syncmers.Formats;

/// <summary>A stretch of bytes of one kind, which starts where the one before it ends.</summary>
/// <param name="Repeats">Whether it is worth searching for copies of earlier bytes, or only for runs of one byte.</param>
internal readonly record struct Section(int End, bool Repeats);
