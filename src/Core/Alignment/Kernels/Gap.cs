using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>A stretch between two exact matches, to be aligned end to end. Positions are offsets into one array of bases.</summary>
internal struct Gap
{
    private const int LeastRoom = 8;

    public int Target;
    public int Query;
    public int TargetLength;
    public int QueryLength;

    /// <summary>The length of the exact match that follows.</summary>
    public int MatchesAfter;

    /// <summary>How many diagonals are searched, centred between those of the two corners.</summary>
    public int BandWidth;

    /// <summary>Whether the bases match on many diagonals, so that only the whole band can tell the best path.</summary>
    public bool IsInRepeat;

    /// <summary>The result: these matches, then the edits, which are stored last first.</summary>
    public int LeadingMatches;
    public int FirstEdit;
    public int EditCount;

    /// <summary>How many of the band's diagonals lie below that of the first corner.</summary>
    public readonly int BandOffset => (BandWidth - 1 - (QueryLength - TargetLength)) >> 1;

    /// <summary>A gap with the usual band. Indels make the path a random walk between the corners, which strays by the root of its length.</summary>
    [MethodImpl(Jit.Inline)]
    public static Gap Between(int target, int query, int targetLength, int queryLength)
    {
        int shorter = Branchless.Min(targetLength, queryLength);
        int shift = Branchless.Abs(targetLength - queryLength);

        // If sequencing errors explain the shift, the path lies between the corners' diagonals half-way, and those count towards its room.
        int room = LeastRoom + (int)((0.8f * MathF.Sqrt(shorter)) + (0.02f * shorter));
        int band = shift + Branchless.Max(LeastRoom, room - ((shift >> 1) & ((shift - room) >> 31)));
        return new Gap { Target = target, Query = query, TargetLength = targetLength, QueryLength = queryLength, BandWidth = band };
    }

    public readonly unsafe bool HasUnknown(byte* bases) =>
        new ReadOnlySpan<byte>(bases + Target, TargetLength).Contains(Scoring.UnknownTarget) || new ReadOnlySpan<byte>(bases + Query, QueryLength).Contains(Scoring.UnknownQuery);
}
