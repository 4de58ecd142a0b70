namespace Syncmers.Seeding;

/// <summary>A half-open stretch of a sequence.</summary>
internal readonly record struct Interval(int Start, int End)
{
    public int Length => End - Start;

    public int Overlap(Interval other) => Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start));

    /// <summary>Whether the two share more than half of the shorter, and so explain the same bases.</summary>
    public bool Rivals(Interval other) => 2L * Overlap(other) > Math.Min(Length, other.Length);

    /// <summary>The same bases, counted along the other strand if <paramref name="reverse"/> is set.</summary>
    public Interval Mirrored(bool reverse, int sequenceLength) => reverse ? new(sequenceLength - End, sequenceLength - Start) : this;
}
