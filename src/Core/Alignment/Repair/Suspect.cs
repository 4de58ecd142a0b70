using System.Runtime.CompilerServices;
using Syncmers.Hardware;

namespace Syncmers.Alignment;

/// <summary>Why a stretch of a path is suspect. A later cause needs the more thorough realignment.</summary>
internal enum Cause
{
    /// <summary>The score falls, or the stretch has not been aligned yet.</summary>
    Fall,

    /// <summary>It has a gap in a repeat.</summary>
    Repeat,

    /// <summary>That repeat goes on further than the stretch can afford to.</summary>
    LongRepeat,
}

/// <summary>The edits of a path from First up to End, which may not be the best.</summary>
internal readonly record struct Suspect(int First, int End, Cause Cause) : IComparable<Suspect>
{
    /// <summary>Some edits, with those that lie within so many bases before and after them.</summary>
    [MethodImpl(Jit.Hot)]
    public static Suspect Around(ReadOnlySpan<Edit> path, int first, int end, int before, int after, Cause cause)
    {
        for (; first > 1; first--)
        {
            int matches = path[first - 1].Matches;
            before -= matches + 1;
            if (before < 0 && matches > 0)
            {
                break;
            }
        }

        for (; end < path.Length; end++)
        {
            int matches = path[end - 1].Matches;
            after -= matches + 1;
            if (after < 0 && matches > 0)
            {
                break;
            }
        }

        return new Suspect(first, end, cause);
    }

    public int CompareTo(Suspect other) => First - other.First;
}
