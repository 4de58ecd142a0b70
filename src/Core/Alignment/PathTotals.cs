namespace Syncmers.Alignment;

/// <summary>What an alignment holds, in bases, with its number of gaps and its score.</summary>
internal readonly record struct PathTotals(int Matches, int Mismatches, int Inserted, int Deleted, int Gaps, int Score)
{
    public int EditDistance => Mismatches + Inserted + Deleted;

    public int Columns => Matches + EditDistance;

    public int QueryLength => Matches + Mismatches + Inserted;

    public int TargetLength => Matches + Mismatches + Deleted;

    /// <summary>Differences per column, with each gap counted as one column.</summary>
    public float Divergence => (float)(Mismatches + Gaps) / (Matches + Mismatches + Gaps);
}
