using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>What an alignment may lose in score to reach the start, and the end, of its strand of the read.</summary>
internal readonly record struct EndBonuses(int Start, int End)
{
    /// <summary>The bonus goes to each end of a stretch that is an end of the read.</summary>
    public static EndBonuses For(Interval stretch, int readLength, int bonus) =>
        new(stretch.Start == 0 ? bonus : 0, stretch.End == readLength ? bonus : 0);
}
