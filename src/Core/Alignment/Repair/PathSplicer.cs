using System.Runtime.CompilerServices;
using Syncmers.Hardware;
using Syncmers.Seeding;

namespace Syncmers.Alignment;

/// <summary>
/// Makes a new version of a path, in which some stretches, given from left to right, have other edits.
/// </summary>
internal sealed unsafe class PathSplicer
{
    private readonly EditScript spliced = new();
    private SectionPath path;
    private byte* bases;

    // The edits of the old path that are dealt with, and the bases at which the last one's matches start.
    private int done;
    private byte* target;
    private byte* query;

    [MethodImpl(Jit.Inline)]
    public void Start(in ChainSection section, in SectionPath old, byte* staged)
    {
        path = old;
        bases = staged;
        done = 0;
        target = bases + section.TargetOrigin + old.TargetStart;
        query = bases + section.QueryOrigin + old.QueryStart;
    }

    /// <param name="script">Holds the old path.</param>
    /// <param name="edits">The edits whose differences, and the matches between them, are replaced.</param>
    /// <param name="gap">The bases of those.</param>
    [MethodImpl(Jit.Hot)]
    public void Replace(EditScript script, Interval edits, in Gap gap, ReadOnlySpan<Edit> replacement)
    {
        if (done == 0)
        {
            spliced.Restart();
        }

        spliced.Add(path.In(script)[Math.Max(0, done - 1)..edits.Start], target, query);
        spliced.Add(replacement, bases + gap.Target, bases + gap.Query);
        target = bases + gap.Target + gap.TargetLength;
        query = bases + gap.Query + gap.QueryLength;
        done = edits.End;
    }

    /// <summary>
    /// Appends the new path to the script and returns it, or returns the old one if nothing was replaced.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public SectionPath Finish(EditScript script)
    {
        if (done == 0)
        {
            return path;
        }

        spliced.Add(path.In(script)[(done - 1)..], target, query);
        SectionPath result = path with { FirstEdit = script.Edits.Count, EditCount = spliced.Edits.Count };
        script.Edits.Add(spliced.Current);
        return result;
    }
}
