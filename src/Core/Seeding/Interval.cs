namespace Syncmers.Seeding;

/// <summary>A half-open stretch of a sequence.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public int Overlap(Interval other) => Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start));

    /// <summary>The bases between the two. It is negative if they overlap.</summary>
    public int DistanceTo(Interval other) => Math.Max(other.Start - End, Start - other.End);

    /// <summary>The shortest stretch that holds both.</summary>
    public Interval Spanning(Interval other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    /// <summary>Whether the two share more than half of the shorter, and so explain the same bases.</summary>
    public bool Rivals(Interval other) => 2L * Overlap(other) > Math.Min(Length, other.Length);

    /// <summary>The same bases, counted along the other strand if <paramref name="reverse"/> is set.</summary>
    public Interval Mirrored(bool reverse, int sequenceLength) =>
        reverse ? new(sequenceLength - End, sequenceLength - Start) : this;
}
