namespace Syncmers.Alignment;

/// <summary>A stretch between two exact matches, to be aligned end to end. Positions are offsets into one array of bases.</summary>
internal struct Gap
{
    public int Target;
    public int Query;
    public int TargetLength;
    public int QueryLength;

    /// <summary>The length of the exact match that follows.</summary>
    public int MatchesAfter;

    /// <summary>How many diagonals are searched, centred between those of the two corners.</summary>
    public int BandWidth;

    /// <summary>The result: these matches, then the edits, which are stored last first.</summary>
    public int LeadingMatches;
    public int FirstEdit;
    public int EditCount;

    /// <summary>How many of the band's diagonals lie below that of the first corner.</summary>
    public readonly int BandOffset => (BandWidth - 1 - (QueryLength - TargetLength)) >> 1;
}
