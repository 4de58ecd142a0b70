namespace Syncmers.Evaluation;

/// <summary>A 0-based, half-open part of a named sequence whose whole length is <paramref name="Length"/>.</summary>
internal readonly record struct Stretch(string Name, int Length, int Start, int End)
{
    public int Size => End - Start;

    /// <summary>As a user types it, counted from 1.</summary>
    public string Region => FormattableString.Invariant($"{Name}:{Start + 1:N0}-{End:N0}");

    /// <summary>The bases between the two, or less than none if they overlap.</summary>
    public int DistanceTo(Stretch other) => Math.Max(Start, other.Start) - Math.Min(End, other.End);
}
